// Multipliers for the inequalities of odd cliques. As in triangle_dual.hpp nothing here is a proof,
// and the iteration is the same. This one is for long work on one large problem: so many rows raise
// the rank of the optimum, and a factor of too small a rank stalls well short of it.
#pragma once

#include <random>
#include <vector>

#include "bqpgap/control.hpp"
#include "bqpgap/matrix.hpp"
#include "kernels/unit_vectors.hpp"
#include "model/triangle.hpp"
#include "runtime/aligned.hpp"

namespace bqpgap {

class CliqueDual {
public:
    /// C has a zero diagonal, and a larger order than any clique's size. It must outlive this.
    explicit CliqueDual(const Matrix& C);

    /// Takes so many steps, each `pace` times as long as usual. Returns their nominal cost.
    double improve(int steps, float pace, Control& control);
    double step_cost() const;

    /// Scales the cliques' multipliers by `weight`, and fits the diagonal ones to the result.
    Multipliers multipliers(float weight, Control& control);

private:
    kernels::UnitVectors vectors(AlignedVector<float>& rows) const;
    void set_objective(float weight);
    void subtract(const Clique& clique, float multiplier);
    void sweep(AlignedVector<float>& rows, float momentum, Isa isa);
    void separate(float pace, Control& control);

    const Matrix& C_;
    int n_, stride_;
    double unit_;
    /// C / unit with the slacks taken off, the factor V, and VV'.
    AlignedVector<float> objective_, rows_, X_;
    std::vector<float> diagonal_;
    std::vector<Clique> cliques_;
    std::vector<float> lengths_, slacks_;  ///< For each clique: of its step, and at the last one.
    std::minstd_rand random_;
};

}  // namespace bqpgap
