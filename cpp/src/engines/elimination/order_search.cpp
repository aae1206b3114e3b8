#include <algorithm>
#include <array>
#include <utility>

#include "engines/elimination/orders.hpp"
#include "engines/elimination/tuning.hpp"
#include "runtime/parallel.hpp"

namespace bqpgap::elimination {
namespace {

/// Vertices with so many neighbours that they hide the shape of the graph, as the constant often
/// has. A sweep leaves them for the end.
std::vector<bool> hubs_of(const Graph& graph) {
    const double mean = static_cast<double>(graph.heads.size()) / graph.size();
    std::vector<bool> hubs(graph.size());
    for (int v = 0; v < graph.size(); ++v) hubs[v] = graph.degree(v) > 4 * mean + 4;
    return hubs;
}

struct SweepRecipe {
    Course course;
    int smoothing, window;
};

/// The attempts take these in turn. The first three suit most lattices.
constexpr std::array<SweepRecipe, 7> sweep_recipes = {{{Course::end_to_end, 30, 60},
                                                       {Course::along_side, 3, 150},
                                                       {Course::along_side, 30, 100},
                                                       {Course::end_to_end, 150, 30},
                                                       {Course::along_side, 0, 60},
                                                       {Course::end_to_end, 3, 150},
                                                       {Course::along_side, 10, 300}}};

/// `to_beat` is the entries of the best order so far.
Order swept_order(const Graph& graph, int attempt, double entry_cost, double to_beat, double budget,
                  Random& random, Control& control, double& cost) {
    const SweepRecipe recipe = sweep_recipes[attempt % sweep_recipes.size()];
    const std::vector<bool> hubs = hubs_of(graph);
    const Graph rest = isolate(graph, hubs);
    // Smoothing cannot carry far in a large graph, and would be most of the cost.
    const int smoothing = std::min(recipe.smoothing, 1 + 300'000 / graph.size());
    Sweep sweep = sweep_order(rest, guide_order(rest, recipe.course, smoothing, random, cost),
                              recipe.window, cost);
    if (sweep.width() <= tuning::max_width + 4 && sweep.entries() < 8 * to_beat) {
        const double worth =
            tuning::order_share / 3 * entry_cost * std::min(sweep.entries(), to_beat);
        anneal(rest, sweep, std::min(worth, budget), 8 * (attempt + 1), random, control, cost);
    }
    std::stable_partition(sweep.order.begin(), sweep.order.end(), [&](int v) { return !hubs[v]; });
    return std::move(sweep.order);
}

std::optional<Order> attempt_order(const Graph& graph, int attempt,
                                   const std::optional<BucketTree>& best, int lane_bytes,
                                   double budget, Control& control, double& cost) {
    Random random(attempt);
    if (attempt == 0 || (attempt % 8 == 4 && (best || graph.size() <= tuning::small_graph))) {
        const Greedy rule = attempt == 0 ? Greedy::least_degree : Greedy::least_fill;
        const int limit = std::min(best ? best->width + 1 : tuning::max_width, tuning::max_width);
        return greedy_order(graph, rule, limit, random, control, cost);
    }
    return swept_order(graph, attempt - 1, tuning::byte_cost * lane_bytes,
                       best ? best->entries() : infinity, budget, random, control, cost);
}

}  // namespace

bool OrderSearch::is_promising(int lane_bytes) const {
    if (!best) return attempts < tuning::first_attempts;
    const double overhead = tuning::vertex_cost * static_cast<double>(best->order.size());
    // The first sweep often gains so much on least degree that it gets a larger share.
    const double share = attempts < 2 ? 1 : tuning::order_share;
    return spent < share * (best->cost(lane_bytes) - overhead) &&
           attempts < tuning::order_patience * std::max(last_gain, tuning::first_attempts);
}

void OrderSearch::offer(const Graph& graph, Order order, int lane_bytes) {
    std::optional<BucketTree> tree = bucket_tree(graph, std::move(order));
    spent += tuning::visit_cost *
             static_cast<double>(graph.heads.size() + (tree ? tree->scopes.size() : 0));
    if (!tree) return;
    const double cost = tree->cost(lane_bytes), to_beat = best ? best->cost(lane_bytes) : infinity;
    if (cost < 0.7 * to_beat) last_gain = attempts;
    if (cost < to_beat) best = std::move(tree);
}

void OrderSearch::advance(const Graph& graph, int lane_bytes, double budget, Control& control) {
    const bool is_small = graph.size() <= tuning::small_graph;
    const auto is_due = [&, end = spent + budget] {
        // A forecast from fewer attempts can be off by orders of magnitude.
        if (attempts < 3 && is_small) return true;
        if (attempts >= tuning::first_attempts && best &&
            best->cost(lane_bytes) > tuning::order_reach * budget)
            return false;
        return spent < end;
    };
    while (is_due() && is_promising(lane_bytes) && !control.should_stop()) {
        // An attempt on a small graph is over before a thread would have started.
        const int count = is_small ? 1 : std::min<int>(control.threads(), sweep_recipes.size());
        std::vector<std::optional<Order>> orders(count);
        std::vector<double> costs(count);
        run_parallel(control, count, [&](int k) {
            orders[k] =
                attempt_order(graph, attempts + k, best, lane_bytes, budget, control, costs[k]);
        });
        spent += std::ranges::max(costs);
        for (std::optional<Order>& order : orders) {
            ++attempts;
            if (order) offer(graph, std::move(*order), lane_bytes);
        }
    }
}

}  // namespace bqpgap::elimination
