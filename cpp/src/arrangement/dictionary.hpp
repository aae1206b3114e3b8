#pragma once

#include <cstddef>

#include "kernels/arrangement.hpp"
#include "runtime/aligned.hpp"

namespace bqpgap::arrangement {

using kernels::Ball;

constexpr int round_up_to(int count, int block) { return (count + block - 1) / block * block; }
constexpr int sign_of(double value) { return (value > 0) - (value < 0); }

/// A dictionary as in the simplex method: each row is one plane's function, written in the
/// current variables. Column 0 is the constant term. Every entry has the right sign, 0 included.
class Dictionary {
public:
    Dictionary() = default;
    Dictionary(int rows, int columns)
        : rows_(rows),
          columns_(columns),
          stride_(round_up_to(rows, kernels::row_block)),
          data_(2 * stride_ * columns) {}

    int rows() const { return rows_; }
    int columns() const { return columns_; }

    double& operator()(int i, int j) { return column(j).values[i]; }
    double operator()(int i, int j) const { return column(j).values[i]; }
    Ball ball(int i, int j) const { return {column(j).values[i], column(j).radii[i]}; }
    void set(int i, int j, Ball entry) {
        column(j).values[i] = entry.value;
        column(j).radii[i] = entry.radius;
    }

    kernels::Balls<double> column(int j) {
        double* values = data_.data() + 2 * stride_ * j;
        return {values, values + stride_};
    }
    kernels::Balls<const double> column(int j) const {
        const double* values = data_.data() + 2 * stride_ * j;
        return {values, values + stride_};
    }

    /// In whole arithmetic, the positive number that every entry is to be divided by.
    double denominator = 1;

private:
    int rows_ = 0;
    int columns_ = 0;
    std::size_t stride_ = 0;
    AlignedVector<double> data_;
};

/// The exchange that makes the function of `row` the variable of `column`.
struct Pivot {
    int row = 0;
    int column = 0;
    bool operator==(const Pivot&) const = default;
};

}  // namespace bqpgap::arrangement
