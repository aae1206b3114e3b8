// The parts of the graph in which the LP has made up its mind, and short paths within them.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "engines/cycles/relaxation.hpp"

namespace bqpgap::cycles {

/// The components of the integral edges.
class Components {
public:
    /// Those with the most arcs come first. The work may run out early, so equal ones take turns.
    Components(const Relaxation& lp, int round);

    auto begin() const { return sorted_.begin(); }
    auto end() const { return sorted_.end(); }

    int vertex_count() const { return static_cast<int>(starts_.size()) - 1; }
    /// The heads of the arcs from v that are integral and agree with the signs of its component.
    std::span<const int> inner_neighbours(int v) const {
        return {heads_.data() + starts_[v], heads_.data() + starts_[v + 1]};
    }

private:
    std::vector<std::vector<Literal>> sorted_;
    std::vector<int> starts_, heads_;
};

/// Breadth-first search from both ends, with its memory kept from one to the next.
class Connector {
public:
    /// `components` outlives it.
    explicit Connector(const Components& components);

    /// Appends the fewest vertices that lead from one vertex to another of its component, without
    /// those two.
    void connect(int from, int to, std::vector<int>& path);

    /// Arcs looked at so far.
    double scanned() const { return scanned_; }

private:
    struct Search {
        std::vector<int> previous;  ///< -1 for a vertex that it has not reached.
        std::vector<int> queue;
        int head = 0, tail = 0;
    };

    /// Takes `search` one level further. Returns a vertex that `other` has reached too, or -1.
    int advance(Search& search, const Search& other);

    const Components& components_;
    std::array<Search, 2> searches_;
    double scanned_ = 0;
};

}  // namespace bqpgap::cycles
