#pragma once

#include "bqpgap/control.hpp"
#include "engines/cycles/relaxation.hpp"
#include "lp/linear_program.hpp"

namespace bqpgap::cycles {

/// A relaxation's copy in HiGHS, for the LPs on which the proximal method stalls. While it is in
/// use, the relaxation may only gain rows.
class Simplex {
public:
    explicit Simplex(const Graph& graph);

    /// Works until the LP is solved or `budget` is spent, and returns the cost. Only an optimal
    /// pair replaces the z and the multipliers of `lp`.
    double solve(Relaxation& lp, double budget, Control& control);
    LinearProgram::Ending ending() const { return ending_; }

private:
    double unit_;  ///< HiGHS sees the weights in this unit.
    double iterations_left_;
    LinearProgram program_;
    LinearProgram::Ending ending_ = LinearProgram::Ending::optimal;
};

}  // namespace bqpgap::cycles
