#include "engines/cycles/path_tree.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <functional>

#include "engines/cycles/tuning.hpp"

namespace bqpgap::cycles {
namespace {

/// No path of a violated cycle is this long, and no cycle through a removed vertex is violated.
constexpr float unreached = 1, removed = 4;

}  // namespace

PathTree::PathTree(const Relaxation& lp)
    : starts_(1), labels_(lp.graph.vertex_count(), {unreached, -1, -1, 1, false}) {
    for (int v = 0; v < lp.graph.vertex_count(); ++v) {
        for (const Arc& arc : lp.graph.arcs(v))
            steps_.push_back({arc.head, static_cast<float>(lp.z[arc.edge])});
        starts_.push_back(static_cast<int>(steps_.size()));
    }
}

const std::vector<PathTree::Closing>& PathTree::grow(std::span<const Literal> sources) {
    for (const int v : touched_)
        if (labels_[v].distance != removed) labels_[v] = {unreached, -1, -1, 1, false};
    touched_.clear();
    heap_.clear();
    closings_.clear();
    for (const auto [v, sign] : sources) {
        labels_[v] = {0, -1, v, static_cast<signed char>(sign), false};
        touched_.push_back(v);
    }
    const bool group = sources.size() > 1;
    for (const Literal& source : sources) settle(source.index, group);

    while (!heap_.empty()) {
        std::ranges::pop_heap(heap_, std::greater());
        const auto u = static_cast<int>(heap_.back() & 0xffffffff);
        heap_.pop_back();
        if (!labels_[u].settled) settle(u, group);
    }
    std::ranges::sort(closings_, {}, &Closing::length);
    return closings_;
}

void PathTree::settle(int u, bool group) {
    labels_[u].settled = true;
    const Label from = labels_[u];
    const bool own_branches = from.parent < 0 && !group;
    const auto hop = static_cast<float>(tuning::hop_length);
    const auto longest = static_cast<float>(2 - tuning::least_violation);
    scanned_ += starts_[u + 1] - starts_[u];
    for (int k = starts_[u]; k < starts_[u + 1]; ++k) {
        const auto [v, z] = steps_[k];
        Label& to = labels_[v];
        if (to.settled) {
            const float length =
                from.distance + to.distance + 1 + z * static_cast<float>(from.sign * to.sign);
            if (length < longest && v != from.parent && (group || to.branch != from.branch))
                closings_.push_back({length, u, v});
            continue;
        }
        const float distance = from.distance + (1 - std::abs(z)) + hop;
        if (distance >= to.distance) continue;
        if (to.distance == unreached) touched_.push_back(v);
        to = {distance, u, own_branches ? v : from.branch,
              static_cast<signed char>(z < 0 ? -from.sign : from.sign), false};
        heap_.push_back(std::uint64_t{std::bit_cast<std::uint32_t>(distance)} << 32 | v);
        std::ranges::push_heap(heap_, std::greater());
    }
}

void PathTree::trace(int v, std::vector<int>& path) const {
    for (; v >= 0; v = labels_[v].parent) path.push_back(v);
}

void PathTree::remove(int v) { labels_[v] = {removed, -1, -1, 1, true}; }

}  // namespace bqpgap::cycles
