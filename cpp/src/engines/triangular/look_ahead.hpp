// The look-ahead of the triangular search: what the free variables of a node must still cost.
//
// With F the free variables, the entries of Ly that are not yet fixed have the squared length
// (y - ŷ)'M_FF(y - ŷ), where ŷ is the minimiser over the reals. For a diagonal D with
// 0 <= D <= M_FF that is at least Σ d_i (1 - |ŷ_i|)², the distance from ŷ to the cube with weights.
// D depends on the level alone, and ŷ moves along one direction for each level.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "bqpgap/control.hpp"
#include "engines/triangular/kernels/expand_ahead.hpp"
#include "linalg/ordered_cholesky.hpp"
#include "runtime/aligned.hpp"

namespace bqpgap {

/// A guess at a good look-ahead. Any guess is safe, since LookAhead proves what it uses.
struct LookAheadPlan {
    std::vector<int> order;
    /// For each depth, the d of each variable once that depth is fixed. Where it is empty, those of
    /// the depth before still hold, since their M_FF has this one inside it.
    std::vector<std::vector<double>> weights;
};

class LookAhead {
public:
    /// `factor` is that of M in the order of the plan, and a node's sum counts in `unit`².
    /// `entry_roundoff` is the error in a node's entry of Ly, over the 1-norm of that row of L.
    /// Nothing, if L is too badly conditioned for 16 bits or `control` stops the work.
    static std::optional<LookAhead> make(const Matrix& M, const OrderedCholesky& factor,
                                         const LookAheadPlan& plan, double unit,
                                         double entry_roundoff, Control& control);

    const kernels::Ahead& level(int depth) const { return levels_[depth]; }
    /// The most by which the root of a look-ahead at this depth can be too large, in `unit`.
    float error(int depth) const { return errors_[depth]; }
    /// The row of the one node at depth 1.
    std::span<const std::int16_t> root() const { return root_; }

    LookAhead(LookAhead&&) = default;
    LookAhead& operator=(LookAhead&&) = default;

private:
    explicit LookAhead(int levels);
    std::int16_t* table(int depth, int kind);
    void set_slopes(int depth, std::span<const double> slopes);
    void set_weights(int depth, std::span<const double> weights);

    std::vector<std::int16_t> root_;
    AlignedVector<std::int16_t> tables_;
    std::vector<kernels::Ahead> levels_;  ///< They point into `tables_`.
    std::vector<float> errors_;
};

}  // namespace bqpgap
