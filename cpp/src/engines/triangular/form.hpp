// The identity behind the triangular search.
//
// With y = ±(x, 1), multipliers λ on the diagonal and γ >= 0 on triangle inequalities,
//
//     f(x) = base + |Ly|² + Σ γ slack(y),   where L'L = C + diag(λ) - Σ γ (slack - 1),
//
// and base = constant - Σλ - Σγ. L is triangular, so fixing the variables in order fixes the
// entries of Ly and the slacks in order. None is negative, so their running sum never falls, and a
// node whose sum reaches cutoff - base has no completion below the cutoff. look_ahead.hpp adds a
// bound on the entries that are still to come.
#pragma once

#include <optional>
#include <vector>

#include "bqpgap/control.hpp"
#include "bqpgap/problem.hpp"
#include "engines/triangular/kernels/expand.hpp"
#include "engines/triangular/look_ahead.hpp"
#include "linalg/ordered_cholesky.hpp"
#include "model/triangle.hpp"
#include "runtime/aligned.hpp"

namespace bqpgap {

class TriangularForm {
public:
    /// Nothing, if the multipliers leave the matrix indefinite or `control` stops the work.
    /// C is `homogeneous_matrix(problem)`. Constraints are ignored. With a `plan` the search
    /// looks ahead.
    static std::optional<TriangularForm> make(const Problem& problem, const Matrix& C,
                                              const Multipliers& multipliers, Control& control,
                                              const LookAheadPlan* plan = nullptr);

    /// A proven lower bound on f, with every rounding error of the factorisation taken off.
    double base() const { return base_; }

    /// Every point with f(x) < cutoff has float32 sums below this, at every level.
    float radius(double cutoff) const;

    /// The same for the sums with their look-ahead, in the children of this depth.
    float limit(float radius, int depth) const;
    /// Null if the search does not look ahead.
    const LookAhead* look_ahead() const { return look_ahead_ ? &*look_ahead_ : nullptr; }

    /// The number of levels: the variables and the constant 1.
    int levels() const { return static_cast<int>(order_.size()); }
    /// The first in the order, the constant apart.
    int first_variable() const { return order_[order_[0] == levels() - 1 ? 1 : 0]; }
    kernels::Level level(int depth) const;
    /// The nominal nanoseconds that one node takes at this depth.
    double node_cost(int depth) const { return node_costs_[depth]; }
    Isa isa() const { return isa_; }

    /// The x of a leaf, from its words.
    Point point(const std::int32_t* words, int stride) const;

private:
    void tabulate(const Matrix& U);
    void file_triangles(const Multipliers& multipliers);
    double nominal_cost(int depth) const;

    Isa isa_ = Isa::portable;
    std::vector<int> order_;
    double base_ = 0;
    /// The float32 data are L / unit, so that they are near 1 at any scale.
    double unit_ = 1;
    /// At least the length of the error in the float32 Ly.
    double entry_error_ = 0;

    std::vector<float> diagonal_;
    AlignedVector<float> tables_;
    std::vector<std::size_t> table_starts_;
    std::vector<kernels::LevelCut> cuts_;
    std::vector<int> cut_starts_;
    std::optional<LookAhead> look_ahead_;
    std::vector<double> node_costs_;
};

}  // namespace bqpgap
