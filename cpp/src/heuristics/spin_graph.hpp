#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "heuristics/landscape.hpp"

namespace bqpgap {

/// A problem as annealing sees it: a graph with small integer weights, which may be rounded.
///
/// The constant 1 is one more spin, so that no term is linear, and a variable that was fixed to
/// break the symmetry can move again. Spins are in order of falling degree, which lets the
/// processor foresee the length of each row.
class SpinGraph {
public:
    struct Arc {
        int head;
        std::int32_t weight;
    };

    /// `poller` may stop the work.
    SpinGraph(const Landscape& landscape, StopPoller& poller);

    int size() const { return static_cast<int>(spins_.size()); }
    std::size_t arc_count() const { return arcs_.size(); }
    std::span<const Arc> arcs(int spin) const {
        return {arcs_.data() + starts_[spin], arcs_.data() + starts_[spin + 1]};
    }
    /// The spin of each variable, and last that of the constant.
    const std::vector<int>& spins() const { return spins_; }

    /// Whether it is best kept as a matrix.
    bool is_dense() const { return dense_; }
    /// Signed integers of this size hold each weight, and the sum of the sizes of a row: of most
    /// rows, or twice over of all if it is dense. 32 bits hold that of any row.
    int lane_bytes() const { return lane_bytes_; }

private:
    std::vector<int> spins_;
    std::vector<std::size_t> starts_ = {0};
    std::vector<Arc> arcs_;
    bool dense_ = false;
    int lane_bytes_ = 4;
};

}  // namespace bqpgap
