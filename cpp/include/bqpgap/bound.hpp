// The SDP bound, improved by a search over the cube in the lowest eigenvectors of Q + diag(λ).
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "bqpgap/control.hpp"
#include "bqpgap/low_rank.hpp"
#include "bqpgap/matrix.hpp"
#include "bqpgap/problem.hpp"

namespace bqpgap {

/// What an outside SDP solver found. None of it is trusted.
struct SdpAnswer {
    /// One for each variable, for the Q with a zero diagonal. Empty if the solver has none.
    std::vector<double> multipliers;
    /// As in BoundResult. It may be empty.
    Matrix factor;
    /// False when the time ran out first.
    bool finished = true;
};

/// Solves the SDP of a problem that has no constraints.
using SdpSolver = std::function<SdpAnswer(const Problem&, Control&)>;

struct BoundOptions {
    /// The number of eigenvectors to search in, from 0 to n - 1. The default is the nullity.
    std::optional<int> level = std::nullopt;
    Method method = Method::automatic;
    /// Any λ, for Q with the diagonal that it was given with. No SDP is solved then.
    std::optional<std::vector<double>> multipliers = std::nullopt;
    /// Replaces the built-in method. It runs in the caller's floating-point mode.
    SdpSolver sdp = nullptr;
};

struct BoundResult {
    /// `optimal` when no point is better than `x`, in exact arithmetic.
    Status status = Status::bounded;
    double bound = -infinity;      ///< Proven, and never below `sdp_bound`.
    double sdp_bound = -infinity;  ///< Proven and finite.
    std::optional<Point> x;        ///< The best feasible point found.
    double value = infinity;

    std::vector<double> multipliers;  ///< λ, for Q with the diagonal that it was given with.
    int nullity = 0;
    int level = 0;
    double eigenvalue = 0;  ///< The one after the first `level`, or 0 if it was not computed.
    double distance = 0;    ///< δ, or an under-estimate if its search did not finish.
    /// The eigenvalues of Q + diag(λ), rising. A large problem has only the lowest, or none.
    std::vector<double> spectrum;
    /// V with the SDP's primal solution near VV'. It has n + 1 rows, the last for the constant 1,
    /// or n rows when c = 0. Empty when no SDP was solved.
    Matrix factor;
};

/// A proven lower bound and a good point, however early `control` stops the work.
/// Throws std::invalid_argument for a level out of range or multipliers that do not fit.
BoundResult bound(const Problem& problem, const BoundOptions& options, Control& control);

}  // namespace bqpgap
