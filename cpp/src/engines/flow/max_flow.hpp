// Boykov and Kolmogorov's maximum flow (IEEE TPAMI 26, 2004). One search tree grows from the source
// and one from the sink. Where they touch, flow is pushed, and the nodes that a saturated arc cuts
// off, the orphans, look for new parents. So the trees are repaired and never built again.
//
// Boost.Graph's version cannot be stopped, and takes twice the instructions on an image.
#pragma once

#include <algorithm>
#include <cstdint>
#include <deque>
#include <functional>
#include <limits>
#include <vector>

#include "engines/flow/network.hpp"
#include "engines/flow/tuning.hpp"

namespace bqpgap::flow {

template <class Capacity>
class MaxFlow {
public:
    explicit MaxFlow(Network<Capacity>& network) : network_(network), nodes_(network.size()) {}

    /// Leaves the residual capacities of a flow in the network, and returns whether that flow is
    /// maximum. It is, unless `should_stop` returned true.
    bool run(const std::function<bool()>& should_stop) {
        push_along_single_arcs();
        for (int u = 0; u < network_.size(); ++u) plant(u);
        for (std::int64_t next_poll = 0; !active_.empty() || !orphans_.empty();) {
            if (steps_ >= next_poll) {
                if (should_stop()) return false;
                next_poll = steps_ + tuning::steps_between_polls;
            }
            if (!orphans_.empty()) {
                adopt(orphans_.front());
                orphans_.pop_front();
            } else if (const int u = active_.front(); nodes_[u].tree == no_tree || !grow(u)) {
                nodes_[u].active = false;
                active_.pop_front();
            }
        }
        return true;
    }

    /// After a maximum flow these nodes are the source's side of a minimum cut.
    bool is_reached(int u) const { return nodes_[u].tree == source; }
    /// Arcs looked at.
    std::int64_t steps() const { return steps_; }

private:
    using Arc = typename Network<Capacity>::Arc;

    /// Tree t can grow along an arc whose residual[t] is positive.
    static constexpr std::int8_t source = 0, sink = 1, no_tree = 2;
    static constexpr int terminal = -1, orphaned = -2;
    static constexpr int unrooted = std::numeric_limits<int>::max();

    struct Node {
        int parent = orphaned;
        int arc = 0;       ///< To the parent.
        int distance = 0;  ///< To the terminal, as it was at augmentation number `stamp`.
        std::int8_t tree = no_tree;
        bool active = false;
        std::int64_t stamp = 0;
    };

    /// Takes `amount` from residual[direction].
    void push(Arc& arc, int direction, const Capacity& amount) {
        arc.residual[direction] -= amount;
        arc.residual[1 - direction] += amount;
        network_.arcs[arc.reverse].residual = {arc.residual[1], arc.residual[0]};
    }

    Capacity terminal_residual(int u, int tree) const {
        return tree == source ? network_.excess[u] : Capacity(0) - network_.excess[u];
    }

    /// Most of the flow in an image takes such paths, and they need no trees.
    void push_along_single_arcs() {
        auto& excess = network_.excess;
        for (int u = 0; u < network_.size(); ++u)
            for (int a = network_.starts[u]; a < network_.starts[u + 1] && is_positive(excess[u]);
                 ++a) {
                Arc& arc = network_.arcs[a];
                const Capacity deficit = terminal_residual(arc.head, sink);
                if (!is_positive(deficit)) continue;
                const Capacity amount = std::min(std::min(excess[u], deficit), arc.residual[0]);
                push(arc, 0, amount);
                excess[u] -= amount;
                excess[arc.head] += amount;
            }
    }

    void plant(int u) {
        for (const std::int8_t tree : {source, sink})
            if (is_positive(terminal_residual(u, tree))) {
                nodes_[u] = {.parent = terminal, .distance = 1, .tree = tree};
                activate(u);
            }
    }

    void activate(int u) {
        if (!nodes_[u].active) active_.push_back(u);
        nodes_[u].active = true;
    }

    void orphan(int u) {
        nodes_[u].parent = orphaned;
        orphans_.push_back(u);
    }

    /// Adds u's neighbours to its tree. If one is in the other tree, augments and returns true.
    bool grow(int u) {
        const Node from = nodes_[u];
        for (int a = network_.starts[u], end = network_.starts[u + 1]; a < end; ++a) {
            ++steps_;
            Arc& arc = network_.arcs[a];
            if (!is_positive(arc.residual[from.tree])) continue;
            Node& to = nodes_[arc.head];
            if (to.tree == no_tree) {
                activate(arc.head);
            } else if (to.tree != from.tree) {
                augment(from.tree == source ? arc : network_.arcs[arc.reverse]);
                return true;
            } else if (to.stamp > from.stamp || to.distance <= from.distance) {
                continue;  // Up a tree, (stamp, -distance) rises, so no ancestor gets past this.
            }
            to = {u, arc.reverse, from.distance + 1, from.tree, to.active, from.stamp};
        }
        return false;
    }

    /// Saturates the path through `bridge`, which leads from the source's tree to the sink's.
    void augment(Arc& bridge) {
        ++stamp_;
        const std::array<int, 2> ends = {network_.arcs[bridge.reverse].head, bridge.head};
        Capacity amount = bridge.residual[0];
        for (const int tree : {source, sink}) {
            int u = ends[tree];
            for (; nodes_[u].parent != terminal; u = nodes_[u].parent, steps_ += 2)
                amount = std::min(amount, network_.arcs[nodes_[u].arc].residual[1 - tree]);
            amount = std::min(amount, terminal_residual(u, tree));
        }
        push(bridge, 0, amount);
        for (const int tree : {source, sink}) {
            int u = ends[tree];
            for (int parent = 0; (parent = nodes_[u].parent) != terminal; u = parent) {
                Arc& arc = network_.arcs[nodes_[u].arc];
                push(arc, 1 - tree, amount);
                if (!is_positive(arc.residual[1 - tree])) orphan(u);
            }
            network_.excess[u] += tree == source ? Capacity(0) - amount : amount;
            if (!is_positive(terminal_residual(u, tree))) orphan(u);
        }
        // An orphan below another finds no parent among its own kin, so go from the terminals down.
        std::ranges::reverse(orphans_);
    }

    /// The distance from u to its terminal. Stamps the way, which holds until the next
    /// augmentation.
    int rooted_distance(int u) {
        int top = u, distance = 0;
        for (; nodes_[top].stamp != stamp_ && nodes_[top].parent >= 0; top = nodes_[top].parent)
            ++distance;
        steps_ += distance;
        Node& known = nodes_[top];
        if (known.parent == orphaned) return unrooted;
        if (known.parent == terminal) known.distance = 1;
        known.stamp = stamp_;
        distance += known.distance;
        for (int left = distance; u != top; u = nodes_[u].parent) {
            nodes_[u].stamp = stamp_;
            nodes_[u].distance = left--;
        }
        return distance;
    }

    /// Gives the orphan u the parent that is nearest to the terminal, or takes it out of its tree.
    void adopt(int u) {
        Node& node = nodes_[u];
        const int begin = network_.starts[u], end = network_.starts[u + 1], tree = node.tree;
        steps_ += end - begin;
        int best = 0, least = unrooted;
        for (int a = begin; a < end && least > 1; ++a) {
            const Arc& arc = network_.arcs[a];
            if (!is_positive(arc.residual[1 - tree]) || nodes_[arc.head].tree != tree) continue;
            if (const int distance = rooted_distance(arc.head); distance < least) {
                least = distance;
                best = a;
            }
        }
        if (least != unrooted) {
            node = {network_.arcs[best].head, best, least + 1, node.tree, node.active, stamp_};
            return;
        }
        node.tree = no_tree;
        for (int a = begin; a < end; ++a) {
            const Arc& arc = network_.arcs[a];
            if (nodes_[arc.head].tree != tree) continue;
            if (is_positive(arc.residual[1 - tree])) activate(arc.head);
            if (nodes_[arc.head].parent == u) orphan(arc.head);
        }
    }

    Network<Capacity>& network_;
    std::vector<Node> nodes_;
    std::deque<int> active_;
    std::deque<int> orphans_;
    std::int64_t stamp_ = 0;
    std::int64_t steps_ = 0;
};

}  // namespace bqpgap::flow
