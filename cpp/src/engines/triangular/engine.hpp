// The engine for dense problems: plan a triangular search, run it if it is cheap, work on the
// triangles' multipliers if that is likely to pay, and otherwise branch.
#pragma once

#include "engines/engine.hpp"

namespace bqpgap::triangular {

/// For tests.
struct Options {
    bool triangles = true;
    /// Scales the cost up to which a node is searched and not split.
    double search_limit = 1;
};

EngineKind kind(Options options = {});

}  // namespace bqpgap::triangular
