#pragma once

#include "bindings.hpp"
#include "tree/strategy.hpp"

namespace bqpgap::python {

/// Searches here for `local_budget` nominal nanoseconds, and hands what is left to `coordinate`.
/// That runs on a thread of its own, so Ctrl-C arrives through the Control, as in any search, and
/// never as an exception in the middle of its bookkeeping.
Explorer explore_with(py::handle coordinate, double local_budget);

void bind_cluster(py::module_ module);

}  // namespace bqpgap::python
