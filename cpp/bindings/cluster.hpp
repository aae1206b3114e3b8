#pragma once

#include "bindings.hpp"
#include "tree/strategy.hpp"

namespace bqpgap::python {

/// Searches here for `local_budget` nominal nanoseconds and until the root is split, or not at all
/// if that is negative, and hands the tree to `coordinate`. That runs on a thread of its own, so
/// Ctrl-C arrives through the Control, as in any search, and never as an exception in the middle of
/// its bookkeeping. If it returns early, `whole` is interrupted.
Explorer explore_with(py::handle coordinate, double local_budget, Control& whole);

std::vector<EngineKind> engines_named(const std::vector<std::string>& names);

void bind_cluster(py::module_ module);

}  // namespace bqpgap::python
