#pragma once

#include <optional>
#include <vector>

#include "bqpgap/control.hpp"
#include "bqpgap/matrix.hpp"

namespace bqpgap {

/// y'My = sum over d of (sum over j <= d of U(j, d) y[order[j]])^2, but for rounding.
struct OrderedCholesky {
    Matrix U;
    std::vector<int> order;
};

/// Eliminates the smallest pivot first and puts it last in the order, which leaves the large ones
/// early. Nothing, if M is not positive definite or `control` stops it. M is stored whole.
/// If an order is `given`, it is kept instead.
std::optional<OrderedCholesky> ordered_cholesky(const Matrix& M, Control& control,
                                                const std::vector<int>& given = {});

}  // namespace bqpgap
