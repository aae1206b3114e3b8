#pragma once

#include "bqpgap/problem.hpp"

namespace bqpgap {

/// The values that f can take, as far as their common step tells: each is within `slack` of
/// anchor + k * step for a whole k. Without a step, both members return their argument.
class Attainable {
public:
    explicit Attainable(const Problem& problem);

    /// No value of f is at least `bound` and below the result.
    double raise(double bound) const;
    /// A bound, as low as the step allows, that `raise` takes to `cutoff` or above.
    double threshold(double cutoff) const;

private:
    double anchor_ = 0;
    double step_ = 0;
    double slack_ = 0;
};

}  // namespace bqpgap
