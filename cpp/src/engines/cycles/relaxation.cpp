#include "engines/cycles/relaxation.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "engines/cycles/forest.hpp"
#include "runtime/assert.hpp"

namespace bqpgap::cycles {
namespace {

/// What contraction makes of an edge: `sign` times this edge, or times 1 if the edge is -1.
struct Image {
    int edge, sign;
};

/// Floats hold every whole number up to 2^24, so no sum of coefficients rounds in a row whose
/// absolute values add up to less than this. Substitution never raises that total.
constexpr double largest_row_norm = 0x1p24;

Rows substitute(const Rows& rows, const std::vector<Image>& images, int edge_count) {
    Rows result;
    std::vector<float> sums(edge_count);
    std::vector<Entry> entries;
    for (const Row& row : rows) {
        if (!(row.multiplier > 0)) continue;
        double side = row.side, old_norm = 0, norm = 0;
        for (const auto [edge, coefficient] : rows.entries(row)) {
            const float term = coefficient * static_cast<float>(images[edge].sign);
            old_norm += std::abs(term);
            if (images[edge].edge < 0)
                side -= term;
            else
                sums[images[edge].edge] += term;
        }
        entries.clear();
        for (const Entry& entry : rows.entries(row)) {
            const int edge = images[entry.edge].edge;
            if (edge < 0 || sums[edge] == 0) continue;
            norm += std::abs(sums[edge]);
            entries.push_back({edge, std::exchange(sums[edge], 0.0F)});
        }
        // Otherwise the box implies it.
        if (norm > side && old_norm < largest_row_norm) result.add(entries, side, row.multiplier);
    }
    return result;
}

}  // namespace

Relaxation Relaxation::start(const Restriction& restriction, const Problem& rest) {
    Relaxation lp{restriction, Graph(rest), {}, {}};
    for (const double weight : lp.graph.weights()) lp.z.push_back(-sign_of(weight));
    return lp;
}

bool Relaxation::contains(const Restriction& narrower) const {
    const std::vector<int> firsts = restriction.representatives();
    for (int i = 0; i < restriction.size(); ++i) {
        const auto [index, sign] = restriction.literal(i);
        const Literal own = narrower.literal(i), first = narrower.literal(firsts[index]);
        if (own.index != first.index || own.sign != sign * first.sign) return false;
    }
    return true;
}

Relaxation Relaxation::contract(const Restriction& narrower, const Problem& rest,
                                std::vector<Edge> extra) const {
    BQPGAP_ASSERT(contains(narrower));
    const Restriction step = narrower.after(restriction);
    std::vector<bool> needed(graph.edge_count());
    for (const Row& row : rows)
        if (row.multiplier > 0)
            for (const Entry& entry : rows.entries(row)) needed[entry.edge] = true;
    for (int e = 0; e < graph.edge_count(); ++e) {
        const int u = step.literal(graph.edge(e).u).index, v = step.literal(graph.edge(e).v).index;
        if (needed[e] && u != v) extra.push_back({std::min(u, v), std::max(u, v)});
    }
    Relaxation lp{narrower, Graph(rest, std::move(extra)), {}, {}};

    lp.z.resize(lp.graph.edge_count());
    std::vector<int> merged(lp.z.size());
    std::vector<Image> images;
    for (int e = 0; e < graph.edge_count(); ++e) {
        const Literal a = step.literal(graph.edge(e).u), b = step.literal(graph.edge(e).v);
        const Image image{lp.graph.find(a.index, b.index), a.sign * b.sign};
        BQPGAP_ASSERT(!needed[e] || (image.edge < 0) == (a.index == b.index));
        images.push_back(image);
        if (image.edge >= 0)
            lp.z[image.edge] += (image.sign * z[e] - lp.z[image.edge]) / ++merged[image.edge];
    }
    lp.rows = substitute(rows, images, lp.graph.edge_count());
    return lp;
}

std::vector<double> Relaxation::reduced_costs() const {
    std::vector<double> costs = graph.weights();
    for (const Row& row : rows)
        for (const auto [edge, coefficient] : rows.entries(row))
            costs[edge] += coefficient * row.multiplier;
    return costs;
}

double Relaxation::objective() const {
    return std::inner_product(z.begin(), z.end(), graph.weights().begin(), graph.constant());
}

std::vector<Relation> Relaxation::relations(const std::vector<Entry>& values) const {
    const std::vector<int> firsts = restriction.representatives();
    std::vector<Relation> result;
    for (const auto [e, sign] : values)
        result.push_back({firsts[graph.edge(e).u], firsts[graph.edge(e).v], sign_of(sign)});
    return result;
}

std::size_t Relaxation::bytes() const {
    const std::size_t for_each_edge = sizeof(Edge) + 2 * sizeof(Arc) + 2 * sizeof(double);
    return rows.bytes() + z.size() * for_each_edge +
           (restriction.codes().size() + graph.vertex_count()) * sizeof(int);
}

}  // namespace bqpgap::cycles
