// An inequality a'x <= b stays true when it is multiplied by anything that is not negative on the
// cube. The product is quadratic, and cuts off far more of the relaxation than the row alone.
#pragma once

#include <span>
#include <vector>

#include "bqpgap/problem.hpp"
#include "sdp/constraint_map.hpp"

namespace bqpgap {

/// Σ (|slopes_i| + slopes_i x_i) + constant, which is not negative on the cube.
struct Factor {
    std::vector<double> slopes;
    double constant = 0;
};

/// About the nominal nanoseconds that the multipliers of these rows take, for n variables.
double products_cost(const std::vector<Constraint>& rows, int n);

/// The strongest products of some inequalities that the interior-point method can afford.
///
/// The best factors are 1 + sign(a_i) x_i, one for each variable of a row. Their sum with the
/// weights |a_i| is the next best, and implies the row itself.
class Products {
public:
    Products(const std::vector<Constraint>& inequalities, int n);

    const ProductRows& rows() const { return rows_; }
    /// For each inequality, the sum of its factors with these weights. Those under `least` count as
    /// 0: the method leaves a trace of a multiplier on the rows that do not bind.
    std::vector<Factor> combine(std::span<const double> weights, double least, double most) const;

private:
    std::size_t inequalities_;
    std::vector<std::size_t> owners_;  ///< The inequality of each product.
    std::vector<Factor> factors_;
    ProductRows rows_;
};

}  // namespace bqpgap
