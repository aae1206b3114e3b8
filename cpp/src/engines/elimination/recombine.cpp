#include "engines/elimination/recombine.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "engines/elimination/neighbourhood.hpp"
#include "engines/elimination/tuning.hpp"

namespace bqpgap::elimination {
namespace {

struct Clusters {
    std::vector<int> of_vertex;
    std::vector<int> members, starts;  ///< Those of one cluster after those of another.

    int count() const { return static_cast<int>(starts.size()) - 1; }
};

/// The connected sets of vertices with equal signatures.
Clusters clusters_of(const Graph& graph, const std::vector<Index>& signatures) {
    Clusters clusters{std::vector<int>(graph.size(), none), {}, {0}};
    const auto add = [&](int v) {
        clusters.of_vertex[v] = clusters.count();
        clusters.members.push_back(v);
    };
    for (int seed = 0; seed < graph.size(); ++seed) {
        if (clusters.of_vertex[seed] != none) continue;
        add(seed);
        for (std::size_t k = clusters.starts.back(); k < clusters.members.size(); ++k)
            for (const int u : graph.neighbours(clusters.members[k]))
                if (clusters.of_vertex[u] == none && signatures[u] == signatures[seed]) add(u);
        clusters.starts.push_back(static_cast<int>(clusters.members.size()));
    }
    return clusters;
}

/// The graph of the clusters, with `base` as its reference.
WeightedGraph contract(const Graph& graph, const Weights& weights, const Flips& base,
                       const Clusters& clusters) {
    WeightedGraph small;
    std::vector<int> arc_to(clusters.count(), none);
    for (int c = 0; c < clusters.count(); ++c) {
        for (int k = clusters.starts[c]; k < clusters.starts[c + 1]; ++k) {
            const int v = clusters.members[k];
            for (int arc = graph.starts[v]; arc < graph.starts[v + 1]; ++arc) {
                const int u = graph.heads[arc], head = clusters.of_vertex[u];
                if (head == c) continue;
                if (arc_to[head] < small.graph.starts.back()) {
                    arc_to[head] = static_cast<int>(small.graph.heads.size());
                    small.graph.heads.push_back(head);
                    small.weights.of_arc.push_back(0);
                }
                const Wide weight = weights.of_arc[arc];
                small.weights.of_arc[arc_to[head]] += base[u] == base[v] ? weight : -weight;
            }
        }
        small.graph.starts.push_back(static_cast<int>(small.graph.heads.size()));
    }
    return small;
}

}  // namespace

Flips annealed_point(const Graph& graph, const Weights& weights, Random& random, Control& control,
                     double& cost) {
    const int n = graph.size();
    const std::vector<float> couplings(weights.of_arc.begin(), weights.of_arc.end());
    // Flipping v adds signs[v] * fields[v] to the weight.
    std::vector<float> signs(n, 1), fields(n);
    double scale = 0;
    for (int v = 0; v < n; ++v) {
        double squares = 0;
        for (int arc = graph.starts[v]; arc < graph.starts[v + 1]; ++arc) {
            fields[v] += couplings[arc];
            squares += static_cast<double>(couplings[arc]) * couplings[arc];
        }
        scale += std::sqrt(squares) / n;
    }
    const auto flip = [&](int v) {
        const float change = 2 * (signs[v] = -signs[v]);
        for (int arc = graph.starts[v]; arc < graph.starts[v + 1]; ++arc)
            fields[graph.heads[arc]] += change * couplings[arc];
    };
    for (int v = 0; v < n; ++v)
        if (random() % 2 == 0) flip(v);
    // Metropolis takes a rise that is below the temperature times an exponential variate.
    std::array<float, 256> variates;
    for (std::size_t k = 0; k < variates.size(); ++k)
        variates[k] = -std::log((static_cast<float>(k) + 0.5F) / variates.size());
    Index noise = random();
    for (int left = tuning::annealing_sweeps - 1; left >= 0 && !control.should_stop(); --left) {
        const auto temperature =
            static_cast<float>(scale * tuning::hottest * left / tuning::annealing_sweeps);
        for (int v = 0; v < n; ++v)
            if (signs[v] * fields[v] < temperature * variates[next_noise(noise) >> 56]) flip(v);
    }
    cost += tuning::annealing_sweeps *
            (tuning::visit_cost * n + 0.5 * static_cast<double>(couplings.size()));
    Flips flips(n);
    for (int v = 0; v < n; ++v) flips[v] = signs[v] < 0 ? 1 : 0;
    return flips;
}

Flips recombine(const Graph& graph, const Weights& weights, std::span<const Flips> points,
                Random& random, Control& control, double& cost) {
    Flips base = *std::ranges::min_element(
        points, {}, [&](const Flips& point) { return cut_weight(graph, weights, point); });
    std::vector<Index> signatures(graph.size());
    for (const Flips& point : points)
        for (int v = 0; v < graph.size(); ++v)
            signatures[v] = 2 * signatures[v] + (point[v] ^ base[v]);
    const Clusters clusters = clusters_of(graph, signatures);
    const WeightedGraph small = contract(graph, weights, base, clusters);
    cost += tuning::visit_cost * static_cast<double>(graph.heads.size() * (4 + points.size()));

    const Flips moves = descend(small.graph, small.weights, random, control, cost);
    for (int v = 0; v < graph.size(); ++v) base[v] ^= moves[clusters.of_vertex[v]];
    return base;
}

}  // namespace bqpgap::elimination
