// Every cell exactly once, with no linear program and no memory of earlier cells.
//
// Tighten the sides of a cell, plane i by eps^i, and bound coordinate j below by -M^j, for a tiny
// eps and a huge M. The lexicographically lowest point of what remains is unique, and lies on a
// set B of independent planes, which we charge the cell to. Conversely B determines the cell:
//   - on a plane of B, the side is that towards which the point would rise;
//   - a plane that misses the point has the sign that it has there;
//   - any other is a combination of B. The lowest index in that relation decides its sign, and
//     the point is inside the cell exactly when that index belongs to B.
// So the cells match the sets B where each plane, taken by falling index, is the lowest of those
// that cut the flat so far in the same place (Whitney's sets with no broken circuit). They form a
// tree, which is walked depth first. Its last level is the vertices of a line, in one sweep.
#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "arrangement/flat.hpp"
#include "arrangement/line.hpp"

namespace bqpgap::arrangement {

/// Hands out subtrees to the walks that share it, first come first served.
using Tickets = std::atomic<std::int64_t>;

/// Stops at each flat of the tree, where it offers a run of cells: the flat's own, and on a line
/// one more past each vertex.
class Walk {
public:
    Walk(const Reduced& reduced, Detail detail, StopPoller& poller, Tickets* tickets = nullptr);

    /// Moves to the next run, or at first to the first. False when there is none.
    bool advance();

    int cells() const { return 1 + static_cast<int>(line_.vertices().size()); }
    const Flat& flat() const { return flat_; }

    /// Whether no other walk takes a share of the flats below this one.
    bool owns_children() const { return flat_.depth() >= shared_depth_; }
    /// Leaves out the subtree of each next row that is not `wanted`. Needs `owns_children`.
    void keep_children(std::span<const char> wanted);

    // The rest needs Detail::signs.

    /// A row that is not 0 on the flat has the sign of its start, until the cell passes its rank.
    const Line& line() const { return line_; }
    /// For each cell, the side of each plane of the flat's path: 1 or -1.
    const double* sides() const { return sides_.data(); }
    /// A row absorbed by pivot `index` has this sign times the side of that pivot's plane.
    int orientation(int index, int row) const {
        const Pivot at = flat_.path()[index];
        const double* slopes = flat_.table(index).column(at.column).values;
        return (slopes[row] > 0) == (slopes[at.row] > 0) ? 1 : -1;
    }

private:
    /// The first coordinate that moves with a slack, and the side on which it rises.
    struct Lead {
        int column;
        double side;
    };
    struct Node {
        int tried = 0;
        /// Rows not wanted, or that cut the flat where a lower one does.
        std::vector<char> settled;
        std::vector<Lead> leads;  ///< One for each plane of the path.
    };

    bool step();
    bool enter_child();
    bool is_mine();
    void find_leads();
    void find_sides();

    Detail detail_;
    Flat flat_;
    Line line_;
    std::vector<Node> nodes_;
    std::vector<double> sides_;
    bool started_ = false;

    Tickets* tickets_;
    int shared_depth_;  ///< Every walk passes all flats down to this depth, and one owns each.
    std::int64_t passed_ = 0;
    std::int64_t ticket_ = -1;
};

/// Calls `work` on each thread of `control`, with walks that meet every run once between them.
/// Throws Stopped if one of them was stopped.
void share_walk(const Reduced& reduced, Detail detail, Control& control,
                const std::function<void(Walk&)>& work);

}  // namespace bqpgap::arrangement
