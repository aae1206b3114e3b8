// Multipliers for the triangle inequalities, found fast and roughly. Nothing here is a proof:
// any multipliers that are not negative are valid, and TriangularForm proves what they give.
#pragma once

#include <vector>

#include "bqpgap/control.hpp"
#include "bqpgap/matrix.hpp"
#include "bqpgap/problem.hpp"
#include "model/dense_form.hpp"
#include "model/restriction.hpp"
#include "model/triangle.hpp"
#include "runtime/aligned.hpp"

namespace bqpgap {

/// A primal-dual iteration on the SDP with triangle inequalities. The primal point is VV', with
/// unit rows of low rank. One step is a sweep of coordinate descent on V, and a projected gradient
/// step on the multipliers at the extrapolated slacks, as in Chambolle and Pock's method.
class TriangleDual {
public:
    TriangleDual() = default;
    /// Starts from random vectors, for a matrix C of this order.
    explicit TriangleDual(int order);

    /// Everything in it, for storing.
    struct State {
        int order, rank;
        std::vector<float> rows;
        std::vector<Triangle> triangles;
        double unit;
    };
    State state() const { return {order_, rank_, {rows_.begin(), rows_.end()}, triangles_, unit_}; }
    /// Throws std::invalid_argument for a state that no TriangleDual has.
    explicit TriangleDual(const State& state);

    bool empty() const { return order_ == 0; }
    std::size_t bytes() const;

    /// The warm start for the problem that `step` makes of this one's.
    TriangleDual restricted(const Restriction& step) const;

    /// Takes `steps` steps, and looks for violated triangles every few of them.
    void improve(const Matrix& C, int steps, Control& control);
    void drop_triangles() { triangles_.clear(); }

    /// Scales the triangles' multipliers by `weight`, and fits the diagonal ones to the result by
    /// `sweeps` sweeps. V keeps the fit only if there are no triangles that it belongs to.
    Multipliers multipliers(const Matrix& C, double weight, int sweeps, Control& control);

    /// V, for rounding.
    Matrix factor() const;

private:
    int order_ = 0;
    int rank_ = 0;
    AlignedVector<float> rows_;
    /// Their multipliers are in units of `unit_`, which keeps data of any scale within float32.
    std::vector<Triangle> triangles_;
    double unit_ = 0;
};

}  // namespace bqpgap
