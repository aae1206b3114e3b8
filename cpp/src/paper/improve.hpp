#pragma once

#include "bqpgap/bound.hpp"
#include "paper/bracket.hpp"

namespace bqpgap {

/// Solves the SDP of `relaxed` and improves on it. `relaxed` has no constraints, and is nowhere
/// above the problem of `bracket` on its feasible points.
///
/// Bounds and points go to `bracket`, and the result has no point. Its status is `bounded` unless
/// time cut the work short. Multipliers, in and out, are for the Q with a zero diagonal.
BoundResult improve_sdp_bound(const Problem& relaxed, const BoundOptions& options, Bracket& bracket,
                              Control& control);

}  // namespace bqpgap
