// What a proof costs, in nominal nanoseconds: those of one core of the last decade. A slower core
// gets less done within a time limit, which costs strength and never validity.
#pragma once

#include <optional>

#include "bqpgap/control.hpp"
#include "linalg/elimination.hpp"

namespace bqpgap {

/// One product of C with a vector.
double product_cost(const SparseSymmetric& C);
/// All the eigenvalues of a matrix, if it is small enough to get them. Otherwise 0.
double reduction_cost(int order);
/// One factorisation by `plan`.
double factorisation_cost(const Elimination& plan, const Control& control);

struct ProofPlan {
    std::optional<Elimination> elimination;
    double cost = 0;  ///< Of looking for it.
};

/// A plan whose factorisation leaves some of `budget` for other work, if there is one.
ProofPlan plan_proof(const SparseSymmetric& C, double budget, Control& control);

}  // namespace bqpgap
