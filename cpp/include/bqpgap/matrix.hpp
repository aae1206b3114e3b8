#pragma once

#include <cstddef>
#include <vector>

namespace bqpgap {

/// A dense matrix of doubles, stored by columns as LAPACK wants it.
class Matrix {
public:
    Matrix() = default;
    Matrix(int rows, int columns)
        : rows_(rows), columns_(columns), data_(static_cast<std::size_t>(rows) * columns) {}

    int rows() const { return rows_; }
    int columns() const { return columns_; }

    double& operator()(int i, int j) { return column(j)[i]; }
    double operator()(int i, int j) const { return column(j)[i]; }

    double* column(int j) { return data() + static_cast<std::size_t>(j) * rows_; }
    const double* column(int j) const { return data() + static_cast<std::size_t>(j) * rows_; }

    double* data() { return data_.data(); }
    const double* data() const { return data_.data(); }

    auto begin() { return data_.begin(); }
    auto end() { return data_.end(); }
    auto begin() const { return data_.begin(); }
    auto end() const { return data_.end(); }

private:
    int rows_ = 0;
    int columns_ = 0;
    std::vector<double> data_;
};

}  // namespace bqpgap
