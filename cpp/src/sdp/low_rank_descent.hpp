// The relaxation with X = VV' for a thin V, by over-relaxed coordinate descent on the rows of V.
#pragma once

#include <memory>
#include <vector>

#include "bqpgap/control.hpp"
#include "bqpgap/matrix.hpp"
#include "linalg/sparse.hpp"

namespace bqpgap {

class MixingRows;

struct LowRankSolution {
    /// y with (C + diag(y))V near 0. They sum to about -trace(V'CV), and prove nothing yet.
    std::vector<double> multipliers;
    Matrix factor;  ///< V, with unit rows.
    bool converged = false;
    int sweeps = 0;
};

/// The multiplications of the descent in a nominal nanosecond.
inline constexpr double descent_speed = 10;
/// The nominal nanoseconds of one sweep over the rows.
double sweep_cost(const SparseSymmetric& C);

/// Minimises trace(V'CV). Its path is the same however `run` cuts it into lengths.
class LowRankDescent {
public:
    /// It gives up once it has done `work_limit` multiplications, or sooner if `persist` is false
    /// and it is too slow to converge within those. The arguments must outlive it.
    LowRankDescent(const SparseSymmetric& C, double work_limit, bool persist, Control& control);
    ~LowRankDescent();

    /// Goes on until it has made `sweeps` in all, or has ended, or `part` stops it.
    void run(double sweeps, Control& part);
    /// Whether it has converged or given up.
    bool has_ended() const;

    Matrix factor() const;
    /// The present point, after a few sweeps that damp its overshoot.
    LowRankSolution solution();

private:
    void revise_momentum();

    std::unique_ptr<MixingRows> rows_;
    Control& control_;
    double sweep_limit_;
    bool persist_;
    bool hopeless_ = false;
    int sweeps_ = 0;
    double movement_ = infinity;
    double momentum_ = 0;
    /// The rate of convergence is measured between these sweeps, from this movement.
    int window_start_ = 0, window_end_ = 1;
    double window_movement_ = 0;
};

}  // namespace bqpgap
