#pragma once

#include <cmath>

namespace bqpgap {

/// A sum of doubles that carries its rounding errors along, and knows when it is exact.
class Sum {
public:
    Sum& operator+=(double term) {
        lost_ += std::abs(add(low_, add(high_, term)));
        return *this;
    }

    double value() const { return high_ + low_; }

    /// At least |value - the exact sum|, and 0 when no digit was lost.
    double error() const {
        double total = high_;
        // The factor covers the rounding in the sum of the errors themselves.
        return (std::abs(add(total, low_)) + lost_) * (1 + 0x1p-10);
    }

private:
    /// Adds `term` to `total` and returns the exact error of doing so (Knuth's two-sum).
    static double add(double& total, double term) {
        const double sum = total + term;
        const double part = sum - total;
        const double error = (total - (sum - part)) + (term - part);
        total = sum;
        return error;
    }

    double high_ = 0;
    double low_ = 0;
    double lost_ = 0;
};

}  // namespace bqpgap
