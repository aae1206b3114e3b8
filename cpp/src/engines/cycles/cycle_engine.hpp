// Branch and cut on cycle inequalities, for sparse graphs. docs/cycles.md has the method.
#pragma once

#include <memory>

#include "engines/engine.hpp"

namespace bqpgap::cycles {

/// Null for a problem that is dense or has constraints.
std::unique_ptr<Engine> make_engine(const Problem& problem);

}  // namespace bqpgap::cycles
