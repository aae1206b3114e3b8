// A share of the graph for each thread. Any split is valid. A compact one wastes less work.
#pragma once

#include <vector>

#include "bqpgap/control.hpp"
#include "engines/cycles/relaxation.hpp"

namespace bqpgap::cycles {

/// The number of threads that an LP of this size can keep busy.
int team_size(const Relaxation& lp, const Control& control);

/// Runs of a breadth-first order of the vertices, with about equal numbers of nonzeros.
class Regions {
public:
    /// `lp` outlives them.
    Regions(const Relaxation& lp, int count);

    int count() const { return count_; }
    int of_vertex(int v) const { return regions_[v]; }
    int of_edge(Edge edge) const { return regions_[lesser_end(edge)]; }
    int of_row(const Row& row) const { return of_edge(first_edge(row)); }

private:
    /// The one with fewer arcs, since a hub is everywhere.
    int lesser_end(Edge edge) const;
    Edge first_edge(const Row& row) const;

    const Relaxation& lp_;
    int count_;
    std::vector<int> regions_;
};

}  // namespace bqpgap::cycles
