// The proof. With the variables in some order, at every feasible point
//
//     f >= base + sum over k of (row k of `squares` times w)^2 + the Lagrangian's two sums,
//
// where row k involves only the first k + 1 variables and the constant. Every term but the base is
// at least 0. The squares come from a Cholesky factor, whose product is formed again and compared
// with the matrix, so nothing rests on the accuracy of a factorisation.
#pragma once

#include <optional>
#include <vector>

#include "engines/lifted/lagrangian.hpp"

namespace bqpgap::lifted {

struct Certificate {
    /// Nothing if the matrix with this shift has no Cholesky factor.
    static std::optional<Certificate> make(const Lagrangian& form, double shift,
                                           std::vector<int> order);

    /// 1 or -1 for each z_i that is 1 or 0 at all feasible points below `cutoff`, and else 0. Where
    /// no point is left, either may be given.
    Point forced(double cutoff) const;

    std::vector<int> order;
    /// n rows. Column p is for the variable order[p], and column n for the constant.
    Matrix squares;
    /// It also allows for the rounding in a running sum for each row, and in its square.
    double base = 0;
};

/// An order in which the first variables have little freedom, and each block is in one piece.
std::vector<int> search_order(const Model& model, const Lagrangian& form, double shift);

}  // namespace bqpgap::lifted
