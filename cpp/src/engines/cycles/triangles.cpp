#include "engines/cycles/triangles.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>
#include <vector>

#include "engines/cycles/cycle.hpp"
#include "engines/cycles/pentagons.hpp"
#include "engines/cycles/tuning.hpp"

namespace bqpgap::cycles {
namespace {

struct Wedge {
    float violation;
    int apex;
    Edge base;
};

/// For each arc from `apex`, the most violated triangle with one of the arcs before it. Returns the
/// number of triangles looked at.
int find_wedges(int apex, std::span<const Arc> arcs, const Embedding& vectors, Isa isa,
                std::vector<Wedge>& wedges) {
    const int degree = static_cast<int>(arcs.size());
    std::vector<float> sides(degree), bases(degree);
    vectors.read(apex, arcs, sides.data(), isa);
    int looked_at = 0;
    for (int i = 1; i < degree; ++i) {
        const int first = std::max(0, i - tuning::hub_degree), count = i - first;
        vectors.read(arcs[i].head, arcs.subspan(first, count), bases.data(), isa);
        for (int k = 0; k < count; ++k) {
            const float a = sides[i], b = sides[first + k];
            bases[k] = std::max(std::abs(a + b) - bases[k], std::abs(a - b) + bases[k]) - 1;
        }
        const auto worst = std::max_element(bases.begin(), bases.begin() + count);
        if (*worst > tuning::least_violation)
            wedges.push_back(
                {*worst, apex, {arcs[first + (worst - bases.begin())].head, arcs[i].head}});
        looked_at += count;
    }
    return looked_at;
}

}  // namespace

double separate_triangles(Relaxation& lp, const Problem& rest, const Embedding& vectors, int round,
                          Control& control) {
    double cost = 0;
    std::vector<Wedge> chosen, wedges;
    std::vector<Edge> sides;
    for (int apex = 0; apex < lp.graph.vertex_count() && !control.should_stop(); ++apex) {
        wedges.clear();
        cost += tuning::wedge_cost *
                find_wedges(apex, lp.graph.arcs(apex), vectors, control.isa(), wedges);
        std::ranges::sort(wedges, std::greater(), &Wedge::violation);
        if (std::ssize(wedges) > tuning::triangles_per_vertex)
            wedges.resize(tuning::triangles_per_vertex);
        for (const Wedge& wedge : wedges) {
            chosen.push_back(wedge);
            sides.push_back(wedge.base);
            for (const int v : {wedge.base.u, wedge.base.v})
                sides.push_back({std::min(apex, v), std::max(apex, v)});
        }
    }

    std::vector<Pentagon> pentagons;
    if (round >= tuning::first_pentagon_round)
        pentagons = violated_pentagons(lp.graph, vectors, round, cost, control);
    for (const Pentagon& pentagon : pentagons) list_edges(pentagon, sides);

    lp = lp.contract(lp.restriction, rest, std::move(sides));
    std::vector<float> z(lp.z.size());
    vectors.read(lp.graph, z, control.isa());
    lp.z.assign(z.begin(), z.end());
    CycleRows rows(lp, lp.rows);
    std::vector<int> triangle;
    for (const Wedge& wedge : chosen) rows.add(triangle = {wedge.apex, wedge.base.u, wedge.base.v});
    for (const Pentagon& pentagon : pentagons) add_row(pentagon, lp);
    return cost + tuning::build_cost * lp.graph.edge_count();
}

}  // namespace bqpgap::cycles
