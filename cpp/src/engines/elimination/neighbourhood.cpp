#include "engines/elimination/neighbourhood.hpp"

#include <algorithm>
#include <numeric>

#include "engines/elimination/tables.hpp"

namespace bqpgap::elimination {

/// A sweep that fixes the vertex farthest from a random centre whenever its frontier is too large.
/// So it winds round the centre in a band as wide as is allowed.
Order narrow_subgraph(const Graph& graph, int width, Random& random) {
    const int n = graph.size() - 1;
    std::vector<int> distances(graph.size(), none), unseen_neighbours(n), frontier;
    std::vector<bool> seen(n);
    for (int v = 0; v < n; ++v) unseen_neighbours[v] = graph.degree(v);
    const auto see = [&](int v) {
        if (seen[v]) return;
        seen[v] = true;
        frontier.push_back(v);
        for (const int u : graph.neighbours(v)) --unseen_neighbours[u];
    };
    Order order;
    const auto offset = static_cast<int>(random() % n);
    for (int k = 0; k < n; ++k) {
        if (seen[(k + offset) % n]) continue;
        for (const int seed : breadth_first(graph, (k + offset) % n, distances)) {
            for (see(seed); !frontier.empty();) {
                const auto next = std::ranges::min_element(
                    frontier, {}, [&](int v) { return std::max(unseen_neighbours[v], 1); });
                const int v = order.emplace_back(*next);
                frontier.erase(next);
                for (const int u : graph.neighbours(v)) see(u);
                while (std::ssize(frontier) > width)
                    frontier.erase(std::ranges::max_element(frontier, {},
                                                            [&](int u) { return distances[u]; }));
            }
        }
    }
    return order;
}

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
    cost += 2 * tree.cost(lane_bytes);

    Tables tables(schedule, std::max(Tables::least_memory(schedule), tuning::kept_bytes), control);
    if (!tables.minimum()) return std::nullopt;
    const std::optional<Flips> best =
        tables.trace([&](Wide regret) { return regret == 0 && random() % 2 == 0; });
    if (!best) return std::nullopt;
    Flips flips(graph.size());
    for (int k = 0; k < fixed; ++k) flips[free[k]] = (*best)[k] ^ best->back();
    return flips;
}

}  // namespace bqpgap::elimination
