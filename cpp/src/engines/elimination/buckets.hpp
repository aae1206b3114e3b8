// What an order makes of a graph (Dechter, "Bucket elimination").
//
// Eliminating v adds its edges to the tables that mention it, and minimises over v. The new table
// is over the scope of v, and goes to the parent: the first vertex of the scope to be eliminated.
// Flipping a whole scope changes no entry. So half of a table is stored, and one over a single
// vertex is a constant and goes nowhere.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "engines/elimination/graph.hpp"

namespace bqpgap::elimination {

inline constexpr int none = -1;

struct Bucket {
    int first = 0;  ///< Where its scope starts.
    int width = 0;  ///< The size of its scope.
    int parent = none;
    /// The widest child, whose table becomes this one. The others, its siblings, are joined to it.
    int child = none;
    int sibling = none;
    /// A neighbour that is in no child's scope, and so can take the bit of the vertex.
    int successor = none;

    /// The number of bits in the index of its table just before the minimisation.
    int peak_bits() const { return successor == none ? width : width - 1; }
};

struct BucketTree {
    Order order;
    std::vector<int> positions;   ///< In the order.
    std::vector<Bucket> buckets;  ///< By vertex.
    std::vector<int> scopes;
    int width = 0;

    std::span<const int> scope(int v) const {
        return std::span(scopes).subspan(buckets[v].first, buckets[v].width);
    }
    double entries() const;
    /// In nominal nanoseconds, for one run through the tables.
    double cost(int lane_bytes) const;
};

/// Nothing if the order is wider than `tuning::max_width`.
std::optional<BucketTree> bucket_tree(const Graph& graph, Order order);

/// Two vertices that share the largest tables, so that tying one to the other halves those.
struct Split {
    int first = none, second = none;
    double cost_factor = 1;  ///< By how much all the splits that are needed raise the total cost.
};
/// For when the largest table must lose `excess_bits`. The tree has a width of 2 or more.
Split choose_split(const BucketTree& tree, int excess_bits);

inline double power_of_two(int exponent) { return static_cast<double>(Index{1} << exponent); }

}  // namespace bqpgap::elimination
