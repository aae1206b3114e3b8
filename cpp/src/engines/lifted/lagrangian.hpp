// Turns any multipliers into an inequality that holds at every feasible point:
//
//     f >= w'Hw + sum of pairs_ij z_i z_j + sum of multiplier * slack - error.
//
// H is the objective less the two sums, plus multiples of z_i^2 - z_i, of the z_i z_j in conflict
// and of (Bw)_k w_i. All of those vanish, the last within the tolerance of row k.
#pragma once

#include <optional>
#include <vector>

#include "engines/lifted/cuts.hpp"

namespace bqpgap::lifted {

/// The equalities Bw = 0, and a W for which w - WBw is about the nearest point that meets them.
struct AffineSpace {
    explicit AffineSpace(const Model& model);

    Matrix B, W;
};

struct Lagrangian {
    /// Nothing if the numbers overflow. The entries of `dual` off its diagonal suggest `pairs`.
    static std::optional<Lagrangian> make(const Model& model, const AffineSpace& space,
                                          const Matrix& dual, const std::vector<Cut>& cuts);

    /// An estimate of the least w'Hw + shift * sum (z_i^2 - z_i) over the real z, which needs
    /// shift > -eigenvalues[0].
    double least_value(double shift) const;
    /// The shift at which that is greatest, and the larger one at which it has fallen to `value`.
    double best_shift() const;
    double shift_for(double value) const;

    Matrix H;      ///< Symmetric.
    Matrix pairs;  ///< Symmetric, at least 0, and infinite for a conflict.
    double error = 0;

    /// Of the block of H in z: its eigenvalues, and its last column and 1 in their basis.
    std::vector<double> eigenvalues, linear, ones;
};

/// The multiplier that a cut counts with.
inline double weight_of(const Cut& cut) { return cut.multiplier > 0 ? cut.multiplier : 0; }

}  // namespace bqpgap::lifted
