// An orthonormal basis of a span, with a proof of how near it is.
#pragma once

#include <span>
#include <vector>

#include "bqpgap/matrix.hpp"

namespace bqpgap {

/// At least the 2-norm of Q'Q - I.
double orthogonality_defect(const Matrix& Q);

/// A matrix, and at least the Frobenius norm of its error.
struct Inexact {
    Matrix value;
    double error = 0;
};

/// The span of the columns of V, but for those that are within rounding of the span of the rest.
class SpanBasis {
public:
    /// What it proves holds for all columns, and all x in `offset`, that are within a relative
    /// `data_error` of those given.
    explicit SpanBasis(const Matrix& V, double data_error = 0);

    /// Q, with as many columns as the span has dimensions.
    const Matrix& vectors() const { return vectors_; }
    /// At least the 2-norm of QQ' - P, where P is the exact projector onto the span.
    double tilt() const { return tilt_; }

    /// x - QQ'x.
    std::vector<double> residual(std::vector<double> x) const;
    /// A column nearly orthogonal to the span, and within its error of x + span. The error is a
    /// few roundings of that column, even if x is far longer.
    Inexact offset(std::span<const double> x) const;

private:
    Matrix columns_;       ///< Those of V, each times a power of two.
    Matrix coefficients_;  ///< Q is about `columns_` times this.
    Matrix vectors_;
    double data_error_;
    double tilt_ = 0;
};

}  // namespace bqpgap
