// The engine for narrow graphs: it eliminates the variables one by one, through tables over those
// that remain. It is exact, and knows its cost before it starts. See docs/elimination.md.
#pragma once

#include <memory>

#include "engines/elimination/memory.hpp"
#include "engines/elimination/schedule.hpp"
#include "engines/engine.hpp"

namespace bqpgap::elimination {

/// The tests vary these, to take small problems down the paths of large ones.
struct Settings {
    double memory_cap = default_memory_cap();
    Blocking blocking = {};
    double rounding_worth = tuning::rounding_worth;
    bool improves = true;  ///< Whether it looks for better points before it can close.
};

/// Null for a problem that is dense.
std::unique_ptr<Engine> make_engine(const Problem& problem);
std::unique_ptr<Engine> make_engine_with(const Problem& problem, const Settings& settings);

}  // namespace bqpgap::elimination
