// Where cycles leave a wide gap, as on graphs made of small bicliques, the rows are joined by the
// semidefinite relaxation, on a graph that stays sparse.
#pragma once

#include <cstddef>
#include <utility>
#include <vector>

#include "engines/cycles/embedding.hpp"
#include "engines/cycles/relaxation.hpp"
#include "engines/cycles/rounding.hpp"
#include "engines/engine.hpp"

namespace bqpgap::cycles {

/// Where the work on a node stands.
struct SemidefiniteState : WarmStart {
    /// Starts afresh on the graph of an LP.
    explicit SemidefiniteState(const Relaxation& from)
        : lp{from.restriction, from.graph, {}, from.z}, vectors(from.graph.vertex_count()) {}
    SemidefiniteState(Relaxation relaxation, Embedding embedding)
        : lp(std::move(relaxation)), vectors(std::move(embedding)) {}
    std::size_t bytes() const override { return lp.bytes() + vectors.bytes(); }

    Relaxation lp;
    Embedding vectors;
    /// The best proven bound after each proof at this node.
    std::vector<double> bounds;
    int rounds = 0;
    int next_proof = 0;        ///< The round after which it is due.
    double search_credit = 0;  ///< What the next frontier search may cost.
    bool at_root = true;
    bool branched = false;
};

/// `start` is from a node that contains the job's. The outcome's is a SemidefiniteState.
Outcome work_semidefinite(const Job& job, const SemidefiniteState& start, Rounding& rounding,
                          Control& control);

}  // namespace bqpgap::cycles
