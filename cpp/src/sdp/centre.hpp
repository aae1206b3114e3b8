#pragma once

#include <vector>

#include "bqpgap/control.hpp"
#include "bqpgap/matrix.hpp"

namespace bqpgap {

/// Moves rough `multipliers` to where M = C + diag(multipliers) suits a triangular search for the
/// points with y'Cy below `cutoff`, which has the radius R = cutoff + sum(multipliers).
///
/// The tree shrinks as R falls and as det M rises, so the best place is on the central path, at a
/// barrier weight of `share` R / n. If the search is to stop short of R, `reach` takes its place.
/// The method ends early once R <= 0. It returns false only if `control` stopped it before M was
/// positive definite. C has a zero diagonal, and `roughness` is a guess of the multipliers'
/// relative error.
bool centre(const Matrix& C, std::vector<double>& multipliers, double roughness, double cutoff,
            double reach, double share, Control& control);

}  // namespace bqpgap
