#include "engines/cycles/proof.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "engines/cycles/forest.hpp"
#include "linalg/rounding.hpp"

namespace bqpgap::cycles {
namespace {

/// Low enough for no sum to overflow.
double usable(double multiplier) { return multiplier > 0 && multiplier < 1e280 ? multiplier : 0; }

/// A power of two so large that no partial sum of b'y or of A'y reaches 2^53 times it. A and b are
/// whole, so once y is rounded down to its multiples, all those sums and products are exact.
double quantum_of(const Rows& rows) {
    double total = 0;
    for (const Row& row : rows) {
        double largest = std::abs(row.side);
        for (const Entry& entry : rows.entries(row))
            largest = std::max<double>(largest, std::abs(entry.coefficient));
        total += largest * usable(row.multiplier);
    }
    // total < 2 * binary_scale(total), and another factor of 2 covers the rounding in total.
    return std::max(binary_scale(total) * 0x1p-51, std::numeric_limits<double>::min());
}

}  // namespace

Proof prove(const Relaxation& lp) {
    const double quantum = quantum_of(lp.rows);
    std::vector<double> costs(lp.graph.edge_count()), multipliers;
    double sides = 0;
    for (const Row& row : lp.rows) {
        const double multiplier = std::floor(usable(row.multiplier) / quantum) * quantum;
        multipliers.push_back(multiplier);
        if (multiplier == 0) continue;
        sides += multiplier * row.side;
        for (const auto [edge, coefficient] : lp.rows.entries(row))
            costs[edge] += multiplier * coefficient;
    }

    Sum bound;
    bound += lp.graph.constant();
    bound += -sides;
    for (int e = 0; e < lp.graph.edge_count(); ++e) {
        // The rounded sum of two doubles has the sign of the exact one.
        const double weight = lp.graph.weights()[e], sign = sign_of(weight + costs[e]);
        bound += -sign * weight;
        bound += -sign * costs[e];
        costs[e] += weight;
    }
    return {add_down(bound.value(), -add_up(bound.error(), lp.graph.uncertainty())),
            std::move(costs), std::move(multipliers)};
}

std::vector<Entry> Proof::fixings(const Graph& graph, double cutoff) const {
    // A reduced cost that was rounded to more than this is at least this.
    const double needed = round_up(add_up(cutoff, -bound) / 2);
    std::vector<Entry> values;
    SignedForest forest(graph.vertex_count());
    for (int e = 0; e < graph.edge_count(); ++e) {
        const int sign = -sign_of(reduced_costs[e]);
        if (std::abs(reduced_costs[e]) > needed &&
            forest.join(graph.edge(e).u, graph.edge(e).v, sign))
            values.push_back({e, static_cast<float>(sign)});
    }
    return values;
}

}  // namespace bqpgap::cycles
