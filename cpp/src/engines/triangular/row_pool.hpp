#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "engines/triangular/kernels/expand_ahead.hpp"
#include "runtime/aligned.hpp"

namespace bqpgap {

/// The rows of the nodes of one search with look-ahead. A row never moves while its node lives, and
/// the last one vacated is the next one used, so few of them leave the cache.
class RowPool {
public:
    explicit RowPool(int length = 0) : length_(length) {}
    RowPool(RowPool&&) = default;
    RowPool& operator=(RowPool&&) = default;

    /// A pool with one row, at place 0.
    static RowPool holding(std::span<const std::int16_t> row) {
        RowPool pool(static_cast<int>(row.size()));
        pool.add(row);
        return pool;
    }

    int length() const { return length_; }

    /// The pool as the kernels take it, with at least `count` vacancies.
    kernels::Rows& with_vacancies(int count) {
        if (rows_.vacancies >= count) return rows_;
        const int before = size_;
        size_ = std::max(2 * size_, size_ + count);
        entries_.resize(std::size_t(size_) * length_);
        vacant_.resize(size_ + kernels::widest_vector);
        rows_ = {entries_.data(), vacant_.data(), rows_.vacancies};
        for (int row = size_ - 1; row >= before; --row) vacate(row * length_);
        return rows_;
    }

    /// Copies a row in, and returns its place.
    std::int32_t add(std::span<const std::int16_t> row) {
        with_vacancies(1);
        const std::int32_t place = vacant_[--rows_.vacancies];
        std::ranges::copy(row, entries_.begin() + place);
        return place;
    }
    std::span<const std::int16_t> row(std::int32_t place) const {
        return std::span(entries_).subspan(place, length_);
    }
    void vacate(std::int32_t place) { vacant_[rows_.vacancies++] = place; }

private:
    int length_;
    int size_ = 0;
    AlignedVector<std::int16_t> entries_;
    std::vector<std::int32_t> vacant_;
    kernels::Rows rows_{};
};

}  // namespace bqpgap
