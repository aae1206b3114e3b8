// Exact arithmetic on sums of doubles (Shewchuk, "Adaptive precision floating-point arithmetic").
#pragma once

#include <vector>

#include "bqpgap/sum.hpp"

namespace bqpgap {

/// A sum of doubles that never rounds. Two doubles hold it unless the terms differ in size by more
/// than about 2^50, so as a rule it allocates nothing and costs as much as a Sum.
class Exact {
public:
    Exact(double value = 0) : high_(value) {}

    Exact& operator+=(double term) {
        if (const double lost = two_sum(low_, two_sum(high_, term)); lost != 0) grow(rest_, lost);
        return *this;
    }
    Exact& operator+=(const Exact& other) { return add(other, 1); }
    Exact& operator-=(const Exact& other) { return add(other, -1); }
    /// Adds `other` times a sign or a power of two. `other` is not this.
    Exact& add(const Exact& other, double factor) {
        other.for_each_part([&](double part) { *this += factor * part; });
        return *this;
    }
    /// Exact unless a product is nonzero and below 2^-969.
    Exact times(double factor) const;

    /// -1, 0 or 1.
    int sign() const {
        const double leading = rest_.empty() ? high_ + low_ : expansion().back();
        return (leading > 0) - (leading < 0);
    }
    /// Right to about one rounding.
    double value() const { return rest_.empty() ? high_ + low_ : distil(); }
    /// The nearest doubles that are not above it, and not below it.
    double lower() const;
    double upper() const { return -Exact().add(*this, -1).lower(); }

    /// Calls `visit` with nonzero doubles that add up to it.
    template <class Visit>
    void for_each_part(Visit visit) const {
        if (high_ != 0) visit(high_);
        if (low_ != 0) visit(low_);
        for (const double part : rest_) visit(part);
    }

    friend Exact operator+(Exact a, const Exact& b) { return a += b; }
    friend Exact operator-(Exact a, const Exact& b) { return a -= b; }
    friend bool operator<(const Exact& a, const Exact& b) { return (a - b).sign() < 0; }

private:
    /// Adds to an expansion: doubles in rising order whose digits do not overlap.
    static void grow(std::vector<double>& parts, double term);
    /// All of it as one expansion, which is {0} for 0.
    std::vector<double> expansion() const;
    double distil() const;

    double high_ = 0;
    double low_ = 0;
    std::vector<double> rest_;  ///< An expansion.
};

/// The nearest whole number, or the next to it where that is a close call.
Exact nearest_integer(const Exact& number);

}  // namespace bqpgap
