#include "engines/cycles/rounding.hpp"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "engines/cycles/forest.hpp"
#include "engines/cycles/tuning.hpp"
#include "heuristics/local_search.hpp"

namespace bqpgap::cycles {
namespace {

/// The point whose signs are `sign(v)` relative to that of the last vertex.
template <class Sign>
Point with_constant_one(int vertex_count, Sign sign) {
    Point x(vertex_count - 1);
    const int one = sign(vertex_count - 1);
    for (int v = 0; v + 1 < vertex_count; ++v) x[v] = static_cast<std::int8_t>(one * sign(v));
    return x;
}

/// The point of the subproblem that agrees with z on a spanning tree of the most decided edges.
/// Each z_e is first moved by up to `noise`.
Point round_on_tree(const Relaxation& lp, double noise, std::mt19937_64& random) {
    std::vector<std::pair<float, int>> order;
    for (int e = 0; e < lp.graph.edge_count(); ++e) {
        const double uniform = static_cast<double>(random() >> 11) * 0x1p-52 - 1;
        order.emplace_back(lp.z[e] + noise * uniform, e);
    }
    std::ranges::sort(order, [](auto a, auto b) { return std::abs(a.first) > std::abs(b.first); });
    SignedForest forest(lp.graph.vertex_count());
    for (const auto& [z, e] : order)
        forest.join(lp.graph.edge(e).u, lp.graph.edge(e).v, sign_of(z));
    return with_constant_one(lp.graph.vertex_count(), [&](int v) { return forest.root(v).sign; });
}

/// A point that takes the better of two in each connected region where they differ. On a large
/// sparse graph a rounding that is worse as a whole is still better somewhere.
Point recombine(const Graph& graph, Point best, const Point& other) {
    const int n = graph.vertex_count();
    best.push_back(1);
    const auto agrees = [&](int v) { return v == n - 1 || best[v] == other[v]; };
    SignedForest forest(n);
    std::vector<int> borders;
    for (int e = 0; e < graph.edge_count(); ++e) {
        const auto [u, v] = graph.edge(e);
        if (agrees(u) == agrees(v))
            forest.join(u, v, 1);
        else
            borders.push_back(e);
    }
    std::vector<int> regions(n);
    for (int v = 0; v < n; ++v) regions[v] = forest.root(v).index;

    // Regions of one kind share no edge, so all of them that gain can be flipped at once. Islands
    // within islands take one pass for each level.
    std::vector<int> flips(n, 1);
    for (const bool kind : {false, true, false, true}) {
        std::vector<double> gains(n);
        for (const int e : borders) {
            const auto [u, v] = graph.edge(e);
            const int z = best[u] * best[v] * flips[regions[u]] * flips[regions[v]];
            gains[regions[agrees(u) == kind ? u : v]] += z * graph.weights()[e];
        }
        for (int region = 0; region < n; ++region)
            if (gains[region] > 0) flips[region] *= -1;
    }
    return with_constant_one(n, [&](int v) { return best[v] * flips[regions[v]]; });
}

}  // namespace

double Rounding::spend(const Relaxation& lp, const Embedding* vectors, const Problem& rest,
                       const Target& target, bool at_least_once, Team& team, Control& control) {
    double cost = 0;
    while (std::exchange(at_least_once, false) || (cost < credit_ && !control.should_stop()))
        cost += run(lp, vectors, rest, target, team, control);
    credit_ -= cost;
    return cost;
}

double Rounding::run(const Relaxation& lp, const Embedding* vectors, const Problem& rest,
                     const Target& target, Team& team, Control& control) {
    const std::int64_t moves = std::int64_t{tuning::tabu_moves} * rest.size();
    std::vector<std::uint64_t> seeds(team.size());
    for (std::uint64_t& seed : seeds) seed = random_();
    std::vector<Point> points(team.size());
    team.run(team.size(), [&](int k) {
        std::mt19937_64 random(seeds[k]);
        const Point rounded =
            vectors ? vectors->round(random) : round_on_tree(lp, tuning::noise, random);
        points[k] = lp.restriction.lift(*tabu_search(rest, rounded, moves, random(), control));
    });
    for (const Point& x : points) {
        const std::optional<Point> best = target.best();
        target.found(best ? recombine(whole_, *best, x) : x);
        if (best) target.found(x);
    }
    const double edges = static_cast<double>(rest.nonzeros()) / 2 + whole_.edge_count();
    return tuning::move_cost * static_cast<double>(moves) + tuning::rounding_cost * edges;
}

}  // namespace bqpgap::cycles
