#pragma once

#include <span>

#include "bqpgap/control.hpp"
#include "bqpgap/matrix.hpp"
#include "bqpgap/problem.hpp"

namespace bqpgap {

/// How the maximum of a low-rank form is found. `sphere` and `box` only estimate it, safely.
enum class Method { automatic, enumerate, exclude, triangular, sphere, box };

struct LowRankMaximum {
    double value = 0;  ///< At `x`.
    double upper = 0;  ///< Proven and finite, rounding included, however early the search stopped.
    Point x;
    bool exact = false;    ///< Whether `upper` is `value` but for rounding.
    bool stopped = false;  ///< Whether the Control cut the search short.
};

/// The maximum of |W'x|^2 + 2a'x over {-1, 1}^n. W has n rows, and any number of columns.
LowRankMaximum maximize_low_rank(const Matrix& W, std::span<const double> a, Method method,
                                 Control& control);

struct Distance {
    double value = 0;  ///< From `x` to the affine set.
    double lower = 0;  ///< Proven, rounding included, however early the search stopped.
    Point x;
    bool exact = false;    ///< Whether the squares of `lower` and `value` agree but for rounding.
    bool stopped = false;  ///< Whether the Control cut the search short.
    int rank = 0;          ///< The dimension of the affine set.
};

/// The distance from {-1, 1}^n to x0 + span(V). The columns of V may have any lengths and angles.
/// One that is a combination of the others to within rounding counts as exactly that.
Distance distance(const Matrix& V, std::span<const double> x0, Method method, Control& control);

}  // namespace bqpgap
