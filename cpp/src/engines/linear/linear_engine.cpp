#include "engines/linear/linear_engine.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "engines/linear/relaxation.hpp"
#include "engines/linear/tuning.hpp"
#include "heuristics/local_search.hpp"
#include "linalg/rounding.hpp"
#include "lp/highs.hpp"
#include "model/propagation.hpp"

namespace bqpgap::linear {
namespace {

/// The given rows that had a multiplier.
struct ActiveRows : WarmStart {
    std::size_t bytes() const override { return sizeof(int) * rows.size(); }
    std::vector<int> rows;
};

bool has_highs() {
    void* model = highs().create();
    if (model != nullptr) highs().destroy(model);
    return model != nullptr;
}

double row_entries(const Problem& problem) {
    return double(problem.size()) * double(problem.constraints().size());
}

/// Those of the products, and the given ones that were active before, or all if they are few.
std::vector<int> first_rows(const Linearisation& form, const WarmStart* start) {
    const bool few = form.given_rows <= 2 * std::ssize(form.costs);
    std::vector<int> rows;
    if (start != nullptr && !few) rows = static_cast<const ActiveRows&>(*start).rows;
    for (int r = few ? 0 : form.given_rows; r < std::ssize(form.rows); ++r) rows.push_back(r);
    return rows;
}

/// The free variable that is furthest from both its values, weighted by the prices that it meets.
int branching_variable(const Linearisation& form, const Solved& solved, const Point& fixed) {
    std::vector<double> prices(form.costs.size());
    for (std::size_t r = 0; r < form.rows.size(); ++r)
        for (std::size_t k = 0; k < form.rows[r].columns.size(); ++k)
            prices[form.rows[r].columns[k]] +=
                solved.multipliers[r] * std::abs(form.rows[r].coefficients[k]);
    int best = -1;
    std::pair<double, double> best_score;
    for (int i = 0; i < std::ssize(fixed); ++i) {
        const double distance = std::max(0.0, 1 - std::abs(solved.values[i]));
        const std::pair score(distance * (prices[i] + std::abs(form.costs[i])), distance);
        if (fixed[i] != 0 || (best >= 0 && score <= best_score)) continue;
        best = i;
        best_score = score;
    }
    return best;
}

class LinearEngine : public Engine {
public:
    double least_budget(const Job& job) override {
        if (!available_) available_ = has_highs();
        return *available_ ? tuning::call_cost + tuning::entry_cost * row_entries(job.rest())
                           : infinity;
    }

    Outcome work(const Job& job, Control& control) override {
        const Problem& rest = job.rest();
        const int n = rest.size();
        Outcome outcome{.cost = tuning::entry_cost * row_entries(rest)};
        Point fixed(n);
        if (!propagate(rest, fixed, control)) return {.bound = infinity, .cost = outcome.cost};

        const Linearisation form(rest, fixed);
        const Solved solved = solve_lp(form, first_rows(form, job.start), job.budget, control);
        const DualBound proof = form.prove(solved.multipliers);
        outcome.bound = proof.bound;
        outcome.cost += solved.cost;
        if (proof.bound < job.target.cutoff() && !solved.cut_short)
            outcome.cost += round(job, solved, control);
        const double cutoff = job.target.cutoff();
        if (proof.bound >= cutoff) return outcome;

        const std::vector<int> firsts = job.restriction.representatives();
        for (int k = 0; k < std::ssize(form.costs); ++k) {
            const double reduced = proof.reduced_costs[k];
            int sign = form.fixed[k];
            if (add_down(proof.bound, 2 * std::abs(reduced)) >= cutoff) sign = reduced > 0 ? -1 : 1;
            if (sign == 0) continue;
            outcome.implied.push_back(
                {firsts[form.pairs[k].first], firsts[form.pairs[k].second], sign});
            if (k < n) fixed[k] = static_cast<std::int8_t>(sign);
        }
        if (const int i = branching_variable(form, solved, fixed);
            i >= 0 && !solved.cut_short && !control.should_stop())
            outcome.branch = Relation{firsts[i], firsts[n], solved.values[i] > 0 ? 1 : -1};

        auto active = std::make_shared<ActiveRows>();
        for (int r = 0; r < form.given_rows; ++r)
            if (solved.multipliers[r] > 0) active->rows.push_back(r);
        outcome.start = std::move(active);
        return outcome;
    }

private:
    /// Offers the nearest point, now and then mended by local search. Returns the cost.
    double round(const Job& job, const Solved& solved, Control& control) {
        const Problem& rest = job.rest();
        Point x(rest.size());
        for (int i = 0; i < rest.size(); ++i) x[i] = solved.values[i] > 0 ? 1 : -1;
        job.target.found(job.restriction.lift(x));
        if (roundings_++ % tuning::nodes_per_local_search != 0) return 0;
        const int moves = tuning::moves_per_variable * rest.size();
        if (const auto mended = tabu_search(rest, std::move(x), moves, roundings_, control))
            job.target.found(job.restriction.lift(*mended));
        return tuning::move_cost_per_variable * moves * rest.size();
    }

    std::optional<bool> available_;
    std::uint64_t roundings_ = 0;
};

}  // namespace

std::unique_ptr<Engine> make_engine(const Problem& problem) {
    const bool suits =
        !problem.constraints().empty() && problem.size() <= tuning::most_variables &&
        row_entries(problem) <= tuning::most_row_entries &&
        double(problem.nonzeros()) <= 2 * tuning::most_products_per_variable * problem.size();
    return suits ? std::make_unique<LinearEngine>() : nullptr;
}

}  // namespace bqpgap::linear
