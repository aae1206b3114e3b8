#pragma once

#include <cmath>

namespace bqpgap {

/// Adds `term` to `total` and returns the exact error of doing so (Knuth's two-sum).
inline double two_sum(double& total, double term) {
    const double sum = total + term;
    const double part = sum - total;
    const double error = (total - (sum - part)) + (term - part);
    total = sum;
    return error;
}

/// A sum of doubles that carries its rounding errors along, and knows when it is exact.
class Sum {
public:
    Sum& operator+=(double term) {
        absorb(term);
        return *this;
    }

    /// Adds `term`, and returns the part that could not be carried along: nearly always 0.
    double absorb(double term) {
        const double lost = two_sum(low_, two_sum(high_, term));
        lost_ += std::abs(lost);
        return lost;
    }

    double value() const { return high_ + low_; }

    /// The exact sum is `value`, this, and all that `absorb` has returned.
    double residual() const {
        double total = high_;
        return two_sum(total, low_);
    }

    /// At least |value - the exact sum|, and 0 when no digit was lost.
    double error() const {
        // The factor covers the rounding in the sum of the errors themselves.
        return (std::abs(residual()) + lost_) * (1 + 0x1p-10);
    }

private:
    double high_ = 0;
    double low_ = 0;
    double lost_ = 0;
};

}  // namespace bqpgap
