#include "engines/linear/linear_engine.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "engines/linear/pseudocosts.hpp"
#include "engines/linear/relaxation.hpp"
#include "engines/linear/tuning.hpp"
#include "heuristics/annealing_share.hpp"
#include "heuristics/local_search.hpp"
#include "linalg/rounding.hpp"
#include "lp/highs.hpp"
#include "model/propagation.hpp"

namespace bqpgap::linear {
namespace {

/// The branch that made a node, from which it learns what such a branch is worth.
struct LastBranch : WarmStart {
    LastBranch(int i, double at, double before) : variable(i), value(at), bound(before) {}
    std::size_t bytes() const override { return sizeof(*this); }

    int variable;
    double value, bound;
};

bool has_highs() {
    void* model = highs().create();
    if (model != nullptr) highs().destroy(model);
    return model != nullptr;
}

double row_entries(const Problem& problem) {
    return double(problem.size()) * double(problem.constraints().size());
}

/// For each column, its value under the restriction, or 0.
Point fixed_columns(const Linearisation& form, const Restriction& restriction) {
    Point fixed;
    for (const auto& [i, j] : form.pairs) {
        const Literal a = restriction.literal(i), b = restriction.literal(j);
        fixed.push_back(static_cast<std::int8_t>(a.index == b.index ? a.sign * b.sign : 0));
    }
    return fixed;
}

/// For each column, the size of its cost and of the prices that it meets.
std::vector<double> column_prices(const Linearisation& form, const Solved& solved) {
    std::vector<double> prices;
    for (const double cost : form.costs) prices.push_back(std::abs(cost));
    for (std::size_t r = 0; r < form.rows.size(); ++r)
        for (std::size_t k = 0; solved.multipliers[r] > 0 && k < form.rows[r].columns.size(); ++k)
            prices[form.rows[r].columns[k]] +=
                solved.multipliers[r] * std::abs(form.rows[r].coefficients[k]);
    return prices;
}

class LinearEngine : public Engine {
public:
    explicit LinearEngine(const Problem& problem)
        : problem_(problem), pseudocosts_(problem.size()), annealing_(problem) {}

    double least_budget(const Job& job) override {
        if (!available_) available_ = has_highs();
        return *available_ ? tuning::call_cost + tuning::entry_cost * row_entries(job.rest())
                           : infinity;
    }

    Outcome work(const Job& job, Control& control) override {
        const int n = problem_.size();
        Outcome outcome{.cost = tuning::entry_cost * row_entries(job.rest())};
        Point forced(job.rest().size());
        if (!propagate(job.rest(), forced, control))
            return {.bound = infinity, .cost = outcome.cost};
        add_fixings(job.restriction, forced, outcome.implied);

        if (!relaxation_) relaxation_.emplace(problem_);
        const Linearisation& form = relaxation_->form();
        Point fixed = fixed_columns(form, *job.restriction.with(outcome.implied));
        const int cut_rounds =
            job.start != nullptr ? tuning::node_cut_rounds : tuning::root_cut_rounds;
        const Solved solved = relaxation_->solve(fixed, cut_rounds, job.budget, control);
        const DualBound proof = form.prove(solved.multipliers, fixed);
        outcome.bound = proof.bound;
        outcome.cost += solved.cost;
        const bool is_solved = !solved.cut_short && !control.should_stop();
        if (is_solved) learn(job, proof.bound);
        if (is_solved && proof.bound < job.target.cutoff())
            outcome.cost += round(job, solved, outcome.cost, control);
        const double cutoff = job.target.cutoff();
        if (proof.bound >= cutoff) return outcome;

        for (int k = 0; k < std::ssize(form.costs); ++k) {
            const double reduced = proof.reduced_costs[k];
            if (add_down(proof.bound, 2 * std::abs(reduced)) < cutoff) continue;
            fixed[k] = reduced > 0 ? -1 : 1;
            outcome.implied.push_back({form.pairs[k].first, form.pairs[k].second, fixed[k]});
        }
        const int i = pseudocosts_.choose(solved.values, column_prices(form, solved), fixed);
        if (i < 0 || !is_solved) return outcome;
        outcome.branch = Relation{i, n, solved.values[i] > 0 ? 1 : -1};
        outcome.start = std::make_shared<const LastBranch>(i, solved.values[i], proof.bound);
        return outcome;
    }

private:
    void learn(const Job& job, double bound) {
        const auto* last = static_cast<const LastBranch*>(job.start);
        if (last == nullptr) return;
        const auto [index, sign] = job.restriction.literal(last->variable);
        if (index == job.restriction.free_count())
            pseudocosts_.record(last->variable, last->value, sign,
                                std::min(bound, job.target.cutoff()) - last->bound);
    }

    /// Offers the nearest point, now and then mended by local search. Returns the cost.
    double round(const Job& job, const Solved& solved, double work, Control& control) {
        Point x(problem_.size());
        for (int i = 0; i < problem_.size(); ++i) x[i] = solved.values[i] > 0 ? 1 : -1;
        job.target.found(x);
        if (annealing_.suits()) {
            const auto [mended, cost] =
                annealing_.follow(work, std::move(x), tuning::warmth, control);
            if (mended) job.target.found(*mended);
            return cost;
        }
        if (roundings_++ % tuning::nodes_per_local_search != 0) return 0;
        const Problem& rest = job.rest();
        const int moves = tuning::moves_per_variable * rest.size();
        if (const auto mended =
                tabu_search(rest, job.restriction.project(x), moves, roundings_, control))
            job.target.found(job.restriction.lift(*mended));
        return tuning::move_cost_per_variable * moves * rest.size();
    }

    const Problem& problem_;
    std::optional<bool> available_;
    std::optional<Relaxation> relaxation_;
    Pseudocosts pseudocosts_;
    AnnealingShare annealing_;
    std::uint64_t roundings_ = 0;
};

}  // namespace

std::unique_ptr<Engine> make_engine(const Problem& problem) {
    const bool suits =
        !problem.constraints().empty() && problem.size() <= tuning::most_variables &&
        row_entries(problem) <= tuning::most_row_entries &&
        double(problem.nonzeros()) <= 2 * tuning::most_products_per_variable * problem.size();
    return suits ? std::make_unique<LinearEngine>(problem) : nullptr;
}

}  // namespace bqpgap::linear
