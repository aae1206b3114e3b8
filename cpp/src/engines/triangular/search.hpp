#pragma once

#include <cstdint>
#include <functional>

#include "bqpgap/control.hpp"
#include "engines/engine.hpp"
#include "engines/triangular/form.hpp"

namespace bqpgap {

struct SearchOutcome {
    bool finished =
        false;  ///< Otherwise the budget or the Control ended it, and it proves nothing.
    std::int64_t nodes = 0;
    double cost = 0;  ///< In the nominal nanoseconds of `TriangularForm::node_cost`.
};

/// Searches depth first, a batch of nodes at a time, on the threads of `control`.
SearchOutcome triangular_search(const TriangularForm& form, const Target& target, double budget,
                                Control& control);

struct TruncatedOutcome {
    double bound = -infinity;
    std::int64_t nodes = 0;
    double cost = 0;
};

/// Tries to raise a `bound` to a `goal` that is thought to cost `budget`, and settles for less if
/// it costs far more.
TruncatedOutcome truncated_search(const TriangularForm& form, const Target& target, double bound,
                                  double goal, double budget, Control& control);

}  // namespace bqpgap
