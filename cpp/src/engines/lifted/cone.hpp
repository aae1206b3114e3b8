// The face of the semidefinite cone that the equalities leave: V R V' with R semidefinite, where
// the columns of V span the w that satisfy them.
#pragma once

#include "engines/lifted/model.hpp"

namespace bqpgap::lifted {

/// The nominal nanoseconds of an eigendecomposition.
inline double eigen_cost(double order) { return 2e3 + (0.2 * order + 60) * order * order; }

/// B, with a row for each equality and Bw = 0.
Matrix equality_matrix(const Model& model);

class Cone {
public:
    /// For w = (z, unit).
    Cone(const Model& model, double unit);

    /// Replaces the lower triangle of X by that of the nearest point. Returns the cost.
    double project(Matrix& X) const;

private:
    Matrix normals_;  ///< Orthonormal columns that span the rows of B.
};

}  // namespace bqpgap::lifted
