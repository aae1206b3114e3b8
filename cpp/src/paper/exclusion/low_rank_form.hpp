// The function F(x) = |W'x|^2 + 2a'x on the cube, and good points for it.
#pragma once

#include <atomic>
#include <mutex>
#include <span>
#include <vector>

#include "bqpgap/control.hpp"
#include "bqpgap/matrix.hpp"
#include "bqpgap/problem.hpp"

namespace bqpgap {

/// F, and the norms that its error bounds use. The largest entries must be of order 1, so that
/// nothing overflows and whatever underflows is far below `rounding`.
struct LowRankForm {
    LowRankForm(Matrix columns, std::vector<double> linear);

    int size() const { return W.rows(); }
    int rank() const { return W.columns(); }
    /// Whether a = 0, so that F(-x) = F(x).
    bool central() const { return linear_norm == 0; }

    /// a + Wz.
    std::vector<double> field(std::span<const double> z) const;

    Matrix W;
    std::vector<double> a;
    std::vector<double> row_norms;  ///< The 2-norms of the rows of W.
    std::vector<double> extents;    ///< At least the 1-norms of its columns, so at least |W'x|.
    double linear_norm = 0;         ///< The 1-norm of a.
    double magnitude = 0;           ///< |extents|^2 + 2|a|_1: from max F to (rank + 1) max F.
    double rounding = 0;            ///< At least the error of computing F(x) in any order.
};

/// The signs of `values`, with 1 for 0.
Point signs_of(std::span<const double> values);

/// The best point met so far. Every member may be called from any thread.
class BestPoint {
public:
    /// Starts by climbing from sign(a).
    explicit BestPoint(const LowRankForm& form);

    /// Improves x until no flip helps, and keeps it if it is the best.
    void climb(Point x);
    /// Climbs from `starts` random directions, the same ones every time.
    void explore(int starts, Control& control);

    /// Within `rounding` of F at `point`, and at most `rounding` below F at any point given.
    double value() const { return value_.load(std::memory_order_relaxed); }
    Point point() const;

private:
    const LowRankForm& form_;
    mutable std::mutex mutex_;
    std::atomic<double> value_ = -infinity;
    Point point_;
};

/// What a search for the maximum of F proved.
struct UpperBound {
    double upper = infinity;
    bool finished = false;  ///< Whether `upper` is the best value but for rounding.
};

}  // namespace bqpgap
