#include "engines/elimination/neighbourhood.hpp"

#include <algorithm>
#include <numeric>

#include "engines/elimination/tables.hpp"

namespace bqpgap::elimination {
namespace {

/// The best flips of the vertices of `free`, in that order. Nothing if it is stopped.
std::optional<Flips> best_flips(const Graph& graph, const Weights& weights, int lane_bytes,
                                const Order& free, Random& random, Control& control, double& cost) {
    // The fixed vertices merge into the last one. Only the arcs to later vertices are ever read.
    const int fixed = static_cast<int>(free.size());
    std::vector<int> numbers(graph.size(), fixed);
    for (int k = 0; k < fixed; ++k) numbers[free[k]] = k;
    Graph part;
    Weights part_weights;
    const auto add_arc = [&](int head, Wide weight) {
        part.heads.push_back(head);
        part_weights.of_arc.push_back(weight);
    };
    for (const int v : free) {
        Wide field = 0;
        for (int arc = graph.starts[v]; arc < graph.starts[v + 1]; ++arc) {
            const int head = numbers[graph.heads[arc]];
            if (head == fixed)
                field += weights.of_arc[arc];
            else if (head > numbers[v])
                add_arc(head, weights.of_arc[arc]);
        }
        if (field != 0) add_arc(fixed, field);
        part.starts.push_back(static_cast<int>(part.heads.size()));
    }
    part.starts.push_back(part.starts.back());
    Order order(part.size());
    std::iota(order.begin(), order.end(), 0);
    const BucketTree tree = bucket_tree(part, std::move(order)).value();
    const Schedule schedule = make_schedule(part, part_weights, tree, lane_bytes);
    cost += tree.cost(lane_bytes);

    Tables tables(schedule, Tables::least_memory(schedule) + tuning::kept_bytes, control);
    if (!tables.minimum()) return std::nullopt;
    const std::optional<Flips> best =
        tables.trace([&](Wide regret) { return regret == 0 && random() % 2 == 0; });
    if (!best) return std::nullopt;
    Flips flips(graph.size());
    for (int k = 0; k < fixed; ++k) flips[free[k]] = (*best)[k] ^ best->back();
    return flips;
}

}  // namespace

Flips descend(const Graph& graph, Weights weights, Random& random, Control& control, double& cost) {
    // One vertex can always stay fixed, and the one with the most neighbours frees the most.
    int hub = 0;
    for (int v = 0; v < graph.size(); ++v)
        if (graph.degree(v) > graph.degree(hub)) hub = v;
    std::vector<bool> is_hub(graph.size());
    is_hub[hub] = true;
    const Graph others = isolate(graph, is_hub);
    Weights coarse = rounded_to(4, graph, weights, hub);
    const int lane_bytes = lane_bytes_for(graph, coarse, hub);
    Flips total(graph.size());
    for (bool gained = true; gained;) {
        Order free = greedy_subgraph(others, tuning::neighbourhood_width, random, control, cost);
        std::erase(free, hub);
        const std::optional<Flips> flips =
            best_flips(graph, coarse, lane_bytes, free, random, control, cost);
        if (!flips) break;
        const Wide change = cut_weight(graph, weights, *flips);
        if (change > 0) break;
        gained = change < 0 && std::ssize(free) < graph.size() - 1;
        for (int v = 0; v < graph.size(); ++v) total[v] ^= (*flips)[v];
        move_reference(graph, *flips, weights);
        move_reference(graph, *flips, coarse);
    }
    return total;
}

}  // namespace bqpgap::elimination
