// How a time limit is shared between finding multipliers and the factorisation that proves them.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>

#include "bqpgap/control.hpp"
#include "linalg/elimination.hpp"

namespace bqpgap {

/// What one core of the last decade reaches in a large Cholesky factorisation. On a slower one the
/// proof may run out of time, which costs strength and never validity.
inline constexpr double cholesky_flops = 30e9;

inline double proof_seconds(const Elimination& plan, const Control& control) {
    return std::pow(plan.tail(), 3) / 3 / (cholesky_flops * control.threads());
}

/// A plan for the factorisation, if there is one that leaves some of the time for other work.
inline std::optional<Elimination> plan_proof(const SparseSymmetric& C, Control& control) {
    constexpr double proof_share = 0.7, planning_share = 0.3;
    const double seconds = std::max(control.remaining(), 0.0);
    const double flops = proof_share * seconds * cholesky_flops * control.threads();
    Control part(control, planning_share * seconds, 1);
    return plan_elimination(C, std::cbrt(3 * flops), part);
}

}  // namespace bqpgap
