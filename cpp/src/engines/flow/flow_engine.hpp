// The engine for problems that are submodular or nearly so: minimum cut and roof duality.
#pragma once

#include "engines/engine.hpp"

namespace bqpgap::flow {

std::unique_ptr<Engine> make_engine(const Problem& problem);

}  // namespace bqpgap::flow
