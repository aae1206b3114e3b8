#include <algorithm>
#include <array>
#include <utility>

#include "engines/elimination/orders.hpp"
#include "engines/elimination/tuning.hpp"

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

/// `effort` is what the annealing may cost, and `to_beat` the entries of the best order so far.
Order swept_order(const Graph& graph, int attempt, double effort, double to_beat, Random& random,
                  Control& control, double& cost) {
    constexpr std::array smoothings = {30, 0, 150, 8};
    constexpr std::array windows = {40, 8, 100, 20, 1};
    const std::vector<bool> hubs = hubs_of(graph);
    const Graph rest = isolate(graph, hubs);
    // Smoothing cannot carry far in a large graph, and would be most of the cost.
    const int smoothing = std::min(smoothings[attempt % 4], 1 + 1'000'000 / graph.size());
    Sweep sweep = sweep_order(rest, smoothing, windows[attempt % 5], random, cost);
    if (sweep.width() <= tuning::max_width + 4 && sweep.entries() < 64 * to_beat) {
        // A short run shows whether a long one is worth it.
        const double before = cost;
        anneal(rest, sweep, 4, random, control, cost);
        const double rounds = std::min(4 * effort / (cost - before + 1), 8.0 * attempt);
        if (rounds > 4 && sweep.entries() < 3 * to_beat)
            anneal(rest, sweep, static_cast<int>(rounds), random, control, cost);
    }
    std::ranges::stable_partition(sweep.order, [&](int v) { return !hubs[v]; });
    return std::move(sweep.order);
}

}  // namespace

bool OrderSearch::is_promising(int lane_bytes) const {
    if (!best) return attempts < tuning::first_attempts;
    const double overhead = tuning::vertex_cost * static_cast<double>(best->order.size());
    return spent < tuning::order_share * (best->cost(lane_bytes) - overhead) &&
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
    for (const double end = spent + budget;
         spent < end && is_promising(lane_bytes) && !control.should_stop();) {
        const int attempt = attempts++;
        Random random(attempt);
        if (attempt == 0 || attempt % 8 == 3) {
            const Greedy rule = attempt == 0 ? Greedy::least_degree : Greedy::least_fill;
            const int limit =
                std::min(best ? best->width + 1 : tuning::max_width, tuning::max_width);
            if (auto order = greedy_order(graph, rule, limit, random, control, spent))
                offer(graph, std::move(*order), lane_bytes);
        } else {
            const double worth = best ? tuning::order_share * best->cost(lane_bytes) / 4 : infinity;
            const double to_beat = best ? best->entries() : infinity;
            offer(graph,
                  swept_order(graph, attempt - 1, std::min(worth, budget), to_beat, random, control,
                              spent),
                  lane_bytes);
        }
    }
}

}  // namespace bqpgap::elimination
