#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "bqpgap/problem.hpp"

namespace bqpgap {

/// The objective scaled by a power of two and rounded to 61 bits, which loses nothing of integer
/// data. Sums of these coefficients are exact, so a long walk does not drift.
///
/// With field_i = sum_j Q_ij x_j + c_i, flipping x_i lowers f / 4 by its gain, x_i * field_i.
class Landscape {
public:
    /// `problem` must outlive it.
    explicit Landscape(const Problem& problem);

    int size() const { return problem_.size(); }
    std::span<const int> neighbours(int i) const { return problem_.neighbours(i); }
    const std::int64_t* couplings(int i) const { return couplings_.data() + starts_[i]; }

    std::vector<std::int64_t> fields(const Point& x) const;
    /// Flips x_i and brings the fields up to date.
    void flip(int i, Point& x, std::vector<std::int64_t>& fields) const;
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
