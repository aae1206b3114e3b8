#pragma once

#include "engines/cycles/relaxation.hpp"

namespace bqpgap::cycles {

/// Where to split, with the side that z leans to first.
Relation choose_branch(const Relaxation& lp);

}  // namespace bqpgap::cycles
