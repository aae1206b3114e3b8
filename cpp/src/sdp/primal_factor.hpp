#pragma once

#include "bqpgap/control.hpp"
#include "bqpgap/matrix.hpp"

namespace bqpgap {

/// A thin V with unit rows and VV' near X, which is semidefinite with a unit diagonal. It is empty
/// if `control` stops the work on a large X.
Matrix primal_factor(const Matrix& X, Control& control);

}  // namespace bqpgap
