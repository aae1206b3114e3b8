#pragma once

#include <cstdint>
#include <functional>

#include "bqpgap/control.hpp"
#include "engines/triangular/form.hpp"

namespace bqpgap {

/// What a search is looking for. With several threads, both are called from all of them.
struct Target {
    /// The search finds every point with f(x) below this. It may fall, and must never rise.
    std::function<double()> cutoff;
    /// Gets those points, and some more that float32 cannot tell from them.
    std::function<void(const Point&)> found;
};

struct SearchOutcome {
    bool finished =
        false;  ///< Otherwise the budget or the Control ended it, and it proves nothing.
    std::int64_t nodes = 0;
    double cost = 0;  ///< In the nominal nanoseconds of `TriangularForm::node_cost`.
};

/// Searches depth first, a batch of nodes at a time, on the threads of `control`.
SearchOutcome triangular_search(const TriangularForm& form, const Target& target, double budget,
                                Control& control);

}  // namespace bqpgap
