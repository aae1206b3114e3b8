#pragma once

#include <span>
#include <vector>

#include "engines/cycles/relaxation.hpp"

namespace bqpgap::cycles {

/// Turns cycles of the graph into rows. If signs s on a cycle C have the product -1, no cut agrees
/// with all of them, so the sum of s_e z_e is at most |C| - 2 (Barahona and Mahjoub).
class CycleRows {
public:
    /// The rows that `lp` lacks go to `found`.
    CycleRows(const Relaxation& lp, Rows& found)
        : lp_(lp), found_(found), positions_(lp.graph.vertex_count(), -1) {}

    /// Takes distinct vertices, each a neighbour of the next and the last of the first. Adds the
    /// most violated inequality of that cycle, or of a part that its chords cut off, if that is new
    /// and violated by enough.
    bool add(std::vector<int>& vertices);
    /// Arcs looked at so far.
    double scanned() const { return scanned_; }

private:
    /// Fills `entries_` with the most violated inequality, and returns its violation.
    double choose_signs(std::span<const int> vertices);
    /// An inequality is the sum of two on the parts that a chord makes. Keeps the more violated
    /// part, or returns false if there is no chord.
    bool split_at_chord(std::vector<int>& vertices);

    const Relaxation& lp_;
    Rows& found_;
    std::vector<int> positions_;
    std::vector<Entry> entries_;
    double scanned_ = 0;
};

}  // namespace bqpgap::cycles
