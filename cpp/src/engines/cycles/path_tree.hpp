#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "engines/cycles/relaxation.hpp"

namespace bqpgap::cycles {

/// Dijkstra's search as separation.hpp describes it, with its memory kept from one to the next.
class PathTree {
public:
    /// An edge that closes a violated cycle.
    struct Closing {
        float length;
        int u, v;
    };

    explicit PathTree(const Relaxation& lp);

    /// Grows the tree from sources with known signs. Returns the closing edges, the shortest first.
    const std::vector<Closing>& grow(std::span<const Literal> sources);
    /// Appends the path from a vertex of the tree to its source, both included.
    void trace(int v, std::vector<int>& path) const;
    /// Keeps later searches away from a vertex.
    void remove(int v);

    /// Arcs looked at so far.
    double scanned() const { return scanned_; }

private:
    struct Label {
        float distance;
        int parent;
        int branch;  ///< The last vertex before the source, or the source itself if it is a group.
        signed char sign;
        bool settled;
    };
    struct Step {
        int head;
        float z;
    };

    void settle(int u, bool group);

    std::vector<int> starts_;
    std::vector<Step> steps_;
    std::vector<Label> labels_;
    std::vector<int> touched_;
    std::vector<std::uint64_t> heap_;  ///< The bits of a distance, and then a vertex.
    std::vector<Closing> closings_;
    double scanned_ = 0;
};

}  // namespace bqpgap::cycles
