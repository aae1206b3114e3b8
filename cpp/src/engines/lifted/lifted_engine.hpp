// The engine for problems with rows: the doubly nonnegative relaxation, and a search on its
// multipliers. docs/lifted.md has the method.
#pragma once

#include "engines/engine.hpp"

namespace bqpgap::lifted {

/// For tests.
struct Options {
    bool heuristics = true;
    /// Scales the cost up to which a node is searched and not split.
    double search_limit = 1;
};

/// It makes no engine for a problem with no constraints.
EngineKind kind(Options options = {});

}  // namespace bqpgap::lifted
