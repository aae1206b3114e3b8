// ADMM for the doubly nonnegative relaxation (Oliveira, Wolkowicz and Xu 2018). It alternates
// between the semidefinite matrices on the null space of the equalities, and the polyhedron of
// the entrywise conditions and the cuts. Nothing here is a proof: see certificate.hpp.
#pragma once

#include <vector>

#include "engines/lifted/cone.hpp"
#include "engines/lifted/cuts.hpp"

namespace bqpgap::lifted {

/// All that the iteration carries. Both matrices are of order n + 1, in their lower triangles.
struct Iterate {
    Matrix primal;  ///< The relaxation of ww'.
    Matrix dual;    ///< The objective less all multipliers but those of the equalities.
    std::vector<Cut> cuts;
    double penalty = 0;

    /// The symmetric matrix of the z_i z_j, of order n.
    Matrix moments() const;
};

Iterate cold_iterate(const Model& model);

class Admm {
public:
    /// The model outlives it.
    Admm(const Model& model, Iterate start);

    /// One iteration, on the threads of `control`. Returns its cost.
    double step(Control& control);
    /// Renews the cuts. Returns its cost.
    double separate(bool triangles);

    const Iterate& iterate() const { return state_; }

private:
    /// Projects `entries_` onto the cuts, by Hildreth's method from the last multipliers.
    double enforce_cuts();
    void balance_penalty();

    const Model& model_;
    Iterate state_;
    Cone cone_;
    Matrix costs_;    ///< The coefficient of each z_i z_j.
    Matrix entries_;  ///< The z_i z_j during a projection, before they are clipped at 0.
    double reference_penalty_;
    int steps_ = 0;
};

}  // namespace bqpgap::lifted
