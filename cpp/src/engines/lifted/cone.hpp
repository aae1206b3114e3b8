// The face of the semidefinite cone that the equalities leave: V R V' with R semidefinite, where
// the columns of V span the w that satisfy them.
#pragma once

#include <optional>

#include "engines/lifted/model.hpp"
#include "linalg/dense.hpp"

namespace bqpgap::lifted {

/// The nominal nanoseconds of an eigendecomposition.
inline double eigen_cost(double order) { return 2e3 + (0.2 * order + 60) * order * order; }

/// B, with a row for each equality and Bw = 0.
Matrix equality_matrix(const Model& model);

/// A projection needs an eigendecomposition. Near a matrix that has one, the projection is a linear
/// map to first order (Daleckii and Krein), which costs four thin products instead.
class Cone {
public:
    /// For w = (z, unit).
    Cone(const Model& model, double unit);

    /// Replaces the lower triangle of X by that of the nearest point. Returns the cost.
    double project(Matrix& X);
    /// The same to first order, about the matrix that `project` was last given. It uses the
    /// threads of `control`.
    double project_linearly(Matrix& X, Control& control) const;

private:
    /// The lower triangle of what this range of the positive eigenvalues adds to that.
    Matrix linear_term(const Matrix& X, int first, int end) const;

    std::optional<Matrix> face_;  ///< V, with orthonormal columns, if there are equalities.
    Eigenpairs last_;             ///< On the face, with the vectors in the terms of w.
    int rank_ = 0;                ///< How many of those are positive.
};

}  // namespace bqpgap::lifted
