#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "bqpgap/problem.hpp"
#include "runtime/stop_poller.hpp"

namespace bqpgap {

/// field_i = sum_j Q_ij x_j + c_i, so that flipping x_i lowers f by 4 times its gain, x_i *
/// field_i.
using Fields = std::vector<std::int64_t>;

/// The objective scaled by a power of two and rounded to 61 bits, which loses nothing of integer
/// data. Sums of these coefficients are exact, so a long walk does not drift.
class Landscape {
public:
    /// `problem` must outlive it. `poller` may stop the work.
    explicit Landscape(const Problem& problem, StopPoller* poller = nullptr);

    int size() const { return problem_.size(); }
    std::span<const int> neighbours(int i) const { return problem_.neighbours(i); }
    const std::int64_t* couplings(int i) const { return couplings_.data() + starts_[i]; }
    std::int64_t linear(int i) const { return linear_[i]; }

    Fields fields(const Point& x) const;
    /// f(x) less its constant.
    std::int64_t value(const Point& x, const Fields& fields) const;
    /// Flips x_i and brings the fields up to date.
    void flip(int i, Point& x, Fields& fields) const;
    /// Flips in x each connected set of variables that lowers its value, among those where it
    /// differs from `other` and those where it agrees. Returns the change of the value.
    std::int64_t cross(Point& x, const Point& other) const;
    /// No field is larger in absolute value.
    std::int64_t largest_field() const { return largest_field_; }

private:
    const Problem& problem_;
    std::vector<std::size_t> starts_;
    std::vector<std::int64_t> couplings_;
    std::vector<std::int64_t> linear_;
    std::int64_t largest_field_ = 0;
};

}  // namespace bqpgap
