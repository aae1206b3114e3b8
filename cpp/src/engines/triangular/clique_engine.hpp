#pragma once

#include <memory>

#include "engines/engine.hpp"

namespace bqpgap::triangular {

/// Raises the bound of a dense problem that is too large for a proof by branching. It adds the
/// inequalities of odd cliques to the SDP, and follows each round with a truncated search.
std::unique_ptr<Engine> make_clique_engine(const Problem& problem);

}  // namespace bqpgap::triangular
