// From the tables back to a point.
//
// Once its scope has values, one value of a vertex is best, and the other costs a regret more. The
// weight of any point is the minimum plus the regrets that it takes.
#pragma once

#include <cstddef>
#include <functional>

#include "engines/elimination/memory.hpp"
#include "engines/elimination/schedule.hpp"

namespace bqpgap::elimination {

/// Is told the regret at the next vertex, and says whether to take it. Null takes none.
using Deviate = std::function<bool(Wide regret)>;

/// One block of a pass, as it was before each minimisation, back to back.
struct Record {
    Buffer blocks;
    Index outer = 0;
};

std::size_t record_bytes(const Schedule& schedule, const Pass& pass);
/// The block of the pass that these flips of its last scope lie in.
Index outer_index(const Pass& pass, const Flips& flips);
/// Sets the flips of the vertices that the pass eliminates, last first.
void trace_pass(const Schedule& schedule, const Pass& pass, const Record& record,
                const Deviate& deviate, Flips& flips);
/// If the last scope of the pass is as in the reference, or all flipped, this gives the vertices
/// that it eliminates the same flip. That is best if the pass did not lower entry 0.
bool follow_reference(const Schedule& schedule, const Pass& pass, Flips& flips);

}  // namespace bqpgap::elimination
