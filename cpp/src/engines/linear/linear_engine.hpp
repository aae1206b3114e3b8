// Branch and bound on the LP, for a nearly linear objective with rows.
#pragma once

#include "engines/engine.hpp"

namespace bqpgap::linear {

std::unique_ptr<Engine> make_engine(const Problem& problem);

}  // namespace bqpgap::linear
