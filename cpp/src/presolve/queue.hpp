#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <optional>
#include <queue>
#include <vector>

#include "presolve/graph.hpp"

namespace bqpgap {

/// The vertices that the rules have yet to look at, at first all of them.
///
/// Low degrees go first, so that a hub is not scanned again for each neighbour that it loses. The
/// very first are those with at most two neighbours beside the root: removing them keeps a
/// series-parallel graph so, which removing any vertex of degree 3 does not.
class ReductionQueue {
public:
    explicit ReductionQueue(ReductionGraph& graph) : graph_(graph), levels_(graph.size(), idle) {
        for (int v = 0; v < graph.size(); ++v) push(v);
    }

    void push(int v) {
        if (const int now = level(v); now < levels_[v]) queues_[levels_[v] = now].push(v);
    }

    std::optional<int> pop() {
        for (int current = 0; current < idle; ++current) {
            while (!queues_[current].empty()) {
                const int v = queues_[current].front();
                queues_[current].pop();
                if (levels_[v] != current) continue;
                levels_[v] = idle;
                if (level(v) <= current) return v;
                push(v);
            }
        }
        return std::nullopt;
    }

private:
    static constexpr int idle = 32;

    int level(int v) {
        const unsigned degree = graph_.degree(v);
        const auto leads_to_root = [&](const auto& edge) { return graph_.is_root(edge.to); };
        if (degree <= 2 || (degree == 3 && std::ranges::any_of(graph_.edges(v), leads_to_root)))
            return 0;
        return static_cast<int>(std::bit_width(degree));
    }

    ReductionGraph& graph_;
    std::vector<int> levels_;  ///< The queue that each vertex is in; its other entries are stale.
    std::array<std::queue<int>, idle> queues_;
};

}  // namespace bqpgap
