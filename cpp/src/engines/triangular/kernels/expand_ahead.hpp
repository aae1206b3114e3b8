// One level of the triangular search with look-ahead. See look_ahead.hpp for the bound.
//
// Beside its sum and its bits, a node has a row of 16-bit numbers, one for each free variable:
// ŷ - 1, in units of 2^-15. They wrap around, so each is the signed distance from ŷ to the nearest
// odd number. That is at most its distance to ±1, and takes no instruction to find.
#pragma once

#include <cstdint>

#include "engines/triangular/kernels/expand.hpp"

namespace bqpgap::kernels {

/// The length of every row, and of every table beside it, is a multiple of this.
constexpr int row_padding = 32;
/// 1 in a row.
constexpr int row_unit = 1 << 15;
/// The weights of a level add up to less than this, so that a look-ahead fits 31 bits.
constexpr int weight_budget = 1 << 17;
/// The most parents in one call.
constexpr int most_ahead = 160;

/// Fixing the variable at δ from its ŷ moves the ŷ of the free ones by δ g.
struct Ahead {
    int free;     ///< The variables that the children leave free: the first of a row.
    int repeats;  ///< More than any |g|.
    const std::int16_t* slopes;  ///< g / repeats.
    const std::int16_t* up;      ///< 2g, wrapped.
    const std::int16_t* down;    ///< -2g, wrapped.
    const std::int16_t* weights;
    float scale;  ///< From the sum of weight * distance² * 2^14 to the units of a node's sum.
};

/// The rows of all nodes, and a stack of the places among them that are vacant. It holds one for
/// each parent, and has room for a vector past its end.
struct Rows {
    std::int16_t* entries;
    std::int32_t* vacant;
    int vacancies;
};

/// The children of some parents: those with +1 first, and then those with -1.
struct alignas(64) Children {
    float sums[2][most_ahead];
    float bounds[2][most_ahead];  ///< The sums with the look-ahead.
    std::int32_t rows[2][most_ahead];
};

/// Of the two children of a parent, one takes over its row, and the other gets a vacant one.
template <Isa isa>
void score_ahead(const Level& level, const Ahead& ahead, Nodes parents, Rows& rows,
                 Children& children);

/// Writes the children whose bound is below `limit` after those in `children`, and vacates the rows
/// of the others. Returns the new count.
template <Isa isa>
int expand_ahead(const Level& level, const Ahead& ahead, Nodes parents, float limit, Rows& rows,
                 Nodes children);

}  // namespace bqpgap::kernels
