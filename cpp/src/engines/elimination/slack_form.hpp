// A problem with short rows as one with none.
//
// Each row gets a penalty in its own variables and in a few slack variables, whose least value over
// those is 0 where the row holds, and 1 or more elsewhere. Eliminating the slack variables leaves
// just that: the row as a factor. The weight of the penalties exceeds the range of f, so a
// minimiser is feasible if any point is.
#pragma once

#include <optional>

#include "bqpgap/problem.hpp"

namespace bqpgap::elimination {

/// The slack variables come last. Nothing, if the rows are many, long or quadratic, or if the
/// weights would not be exact in a lane.
std::optional<Problem> slack_form(const Problem& problem);

}  // namespace bqpgap::elimination
