// The argument by which modellers choose a penalty, checked on f itself in exact arithmetic.
//
// Let each row count the ones in a group. Suppose that clearing a variable of a group with too many
// never raises f. Then the minimiser with the fewest ones has too many in no group. Of all the
// minimisers that have not, take one with the most ones. If it had too few in a group, some
// variable would have room in each of its groups: that is so if the groups are disjoint, or are the
// lines of a board. So if setting such a variable never raises f, this minimiser meets every row.
#pragma once

#include <vector>

#include "presolve/hidden_row.hpp"

namespace bqpgap {

/// Whether the groups are the ranks and the files of a rectangle of all n variables.
bool is_board(const std::vector<HiddenRow>& rows, int n);

/// True only if some minimiser of the unconstrained problem meets all the rows.
bool flips_enforce(const Problem& problem, const std::vector<HiddenRow>& rows, Control& control);

}  // namespace bqpgap
