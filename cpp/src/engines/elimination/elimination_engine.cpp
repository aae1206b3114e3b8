#include "engines/elimination/elimination_engine.hpp"

#include <algorithm>
#include <climits>
#include <cmath>
#include <new>
#include <utility>

#include "engines/elimination/closing.hpp"
#include "engines/elimination/improver.hpp"
#include "engines/elimination/row_engine.hpp"

namespace bqpgap::elimination {
namespace {

struct Learnt : WarmStart {
    /// The best order, of a member of each class. Empty if there is none.
    Order order;
    OrderSearch search;   ///< Without its tree.
    int searched_at = 0;  ///< The number of free variables when that search began.
    int free_count = 0;
    /// The first one that has not failed. It holds only for the same number of free variables.
    Method method = Method::rounded;

    std::size_t bytes() const override { return sizeof *this + order.size() * sizeof(int); }
};

/// Each class is eliminated where the last of its members was.
Order inherited_order(const Order& order, const Restriction& restriction) {
    Order rest;
    std::vector<bool> placed(restriction.free_count() + 1);
    for (auto member = order.rbegin(); member != order.rend(); ++member) {
        const int v = restriction.literal(*member).index;
        if (!placed[v]) rest.push_back(v);
        placed[v] = true;
    }
    std::ranges::reverse(rest);
    return rest;
}

double reading_cost(const Problem& rest) {
    return tuning::edge_cost * (rest.size() + static_cast<double>(rest.nonzeros()) / 2);
}

/// The other engines get their turns until they have spent a share of the forecast. They have one
/// thread, so the forecast is that of the time, and not of the work.
double speedup(const BucketTree& tree, int lane_bytes, const Control& control) {
    const double mean_bytes = lane_bytes * tree.entries() / static_cast<double>(tree.order.size());
    return std::clamp<double>(mean_bytes / (tuning::blocks_per_thread * tuning::block_bytes), 1,
                              std::min(control.threads(), tuning::most_speedup));
}

class EliminationEngine : public Engine {
public:
    explicit EliminationEngine(const Settings& settings) : settings_(settings) {}

    double least_budget(const Job& job) override {
        const bool too_wide = is_too_wide(job.restriction.free_count());
        if (too_wide && !may_improve(job.rest())) return infinity;
        const Problem& rest = job.rest();
        const int width = degeneracy(rest);
        if (width > tuning::max_width) return infinity;
        return reading_cost(rest) + tuning::vertex_cost * rest.size() +
               tuning::byte_cost * power_of_two(width);
    }

    Outcome work(const Job& job, Control& control) override {
        Outcome outcome{.bound = job.bound, .cost = reading_cost(job.rest())};
        Subproblem subproblem(job);
        const auto learnt = std::make_shared<Learnt>();
        const std::optional<BucketTree> tree = find_order(subproblem, *learnt, control, outcome);
        try {
            improve(subproblem, tree, control, outcome);
            if (tree) close(subproblem, *tree, *learnt, control, outcome);
        } catch (const std::bad_alloc&) {
            // The job comes again, and then splits.
            if ((settings_.memory_cap /= 4) < tuning::block_bytes) throw;
        }
        outcome.start = learnt;
        return outcome;
    }

private:
    bool is_too_wide(int free_count) const { return free_count > tuning::retry_share * too_wide_; }

    bool may_improve(const Problem& rest) const {
        return settings_.improves && improver_.is_promising(rest);
    }

    static int lanes_of(const Subproblem& subproblem) {
        const Graph& graph = subproblem.graph();
        return lane_bytes_for(graph, subproblem.weights(), graph.size() - 1);
    }

    std::optional<BucketTree> find_order(const Subproblem& subproblem, Learnt& learnt,
                                         Control& control, Outcome& outcome) {
        const Job& job = subproblem.job();
        const int n = learnt.free_count = learnt.searched_at = job.restriction.free_count();
        const int lane_bytes = std::min(lanes_of(subproblem), 4);
        OrderSearch& search = learnt.search;
        const auto* const start = static_cast<const Learnt*>(job.start);
        if (start != nullptr && start->free_count == n) learnt.method = start->method;
        if (start != nullptr && n > tuning::retry_share * start->searched_at) {
            search = start->search;
            learnt.searched_at = start->searched_at;
        }
        const double before = search.spent;
        if (start != nullptr && !start->order.empty()) {
            search.offer(subproblem.graph(), inherited_order(start->order, job.restriction),
                         lane_bytes);
            // The inherited order is no gain of this search, and its loss is no fault of the graph.
            search.last_gain = std::min(search.last_gain, start->search.last_gain);
            if (!search.best) search.attempts = 0;
        }
        if (search.best || !is_too_wide(n)) {
            search.advance(subproblem.graph(), lane_bytes, job.budget / 2, control);
            if (!search.best && !search.is_promising(lane_bytes) && !control.should_stop())
                too_wide_ = n;
        }
        outcome.cost += search.spent - before;
        if (search.best) {
            const std::vector<int> members = job.restriction.representatives();
            for (const int v : search.best->order) learnt.order.push_back(members[v]);
        }
        return std::exchange(search.best, std::nullopt);
    }

    /// Even if the tables will close the subproblem, an optimal reference saves their trace.
    void improve(Subproblem& subproblem, const std::optional<BucketTree>& tree, Control& control,
                 Outcome& outcome) {
        const Job& job = subproblem.job();
        if (job.target.exhaustive || !may_improve(subproblem.problem())) return;
        const double before = improver_.spent();
        const double worth =
            tree ? tuning::warm_up_share * tree->cost(lanes_of(subproblem)) - before : infinity;
        const double budget = std::min(worth, tuning::neighbourhood_share * job.budget);
        if (budget < 2 * tuning::vertex_cost * subproblem.problem().size()) return;
        improver_.improve(subproblem, budget, control);
        outcome.cost += improver_.spent() - before;
    }

    void close(const Subproblem& subproblem, const BucketTree& tree, Learnt& learnt,
               Control& control, Outcome& outcome) const {
        const Job& job = subproblem.job();
        const int lane_bytes = lanes_of(subproblem);
        const double saving = tree.cost(lane_bytes) - tree.cost(4);
        if (job.target.exhaustive)
            learnt.method = Method::listed;
        else if (learnt.method == Method::rounded && saving <= settings_.rounding_worth)
            learnt.method = Method::exact;

        for (double budget = job.budget;;) {
            Closing closing(subproblem, tree, learnt.method, settings_);
            outcome.forecast = closing.cost() / speedup(tree, lane_bytes, control);
            // Small tables fit whatever the cap, so that splitting ends.
            if (tree.width > 2 && closing.bytes() > settings_.memory_cap) {
                const int excess = std::ilogb(closing.bytes() / settings_.memory_cap) + 1;
                const Split split = choose_split(tree, excess);
                outcome.forecast *= split.cost_factor;
                if (outcome.forecast <= budget) outcome.branch = relation_of(subproblem, split);
                return;
            }
            if (outcome.forecast > budget) return;
            closing.run(settings_.memory_cap, control, outcome);
            budget -= outcome.forecast;
            if (outcome.bound == infinity) outcome.forecast = 0;
            if (outcome.bound == infinity || control.should_stop()) return;
            learnt.method = learnt.method == Method::rounded ? Method::exact : Method::listed;
        }
    }

    /// The side that the reference is on.
    static Relation relation_of(const Subproblem& subproblem, const Split& split) {
        const std::vector<int> members = subproblem.job().restriction.representatives();
        const Point& x = subproblem.reference();
        const auto [i, j] = std::minmax(split.first, split.second);
        return {members[i], members[j], x[i] * (j < std::ssize(x) ? x[j] : 1)};
    }

    Settings settings_;
    Improver improver_;
    int too_wide_ = INT_MAX;  ///< The fewest free variables for which no order was found.
};

}  // namespace

std::unique_ptr<Engine> make_engine_with(const Problem& problem, const Settings& settings) {
    // The degeneracy is at least half the mean degree, which costs nothing to find.
    if (problem.nonzeros() > std::size_t{2} * tuning::max_width * problem.size() ||
        degeneracy(problem) > tuning::max_width)
        return nullptr;
    if (problem.is_constrained()) return make_row_engine(problem, settings);
    return std::make_unique<EliminationEngine>(settings);
}

std::unique_ptr<Engine> make_engine(const Problem& problem) {
    return make_engine_with(problem, {});
}

}  // namespace bqpgap::elimination
