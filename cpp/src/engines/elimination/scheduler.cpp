// Lays out the tables, and writes the operations of each pass.
#include <algorithm>
#include <bit>
#include <utility>

#include "engines/elimination/schedule.hpp"
#include "runtime/assert.hpp"

namespace bqpgap::elimination {
namespace {

/// The vertex at each bit of a table, and the pinned one.
struct Layout {
    std::vector<int> vertices;
    int pinned = none;
    int pass = none;  ///< Which makes the table.

    int bit_of(int v) const {
        return static_cast<int>(std::ranges::find(vertices, v) - vertices.begin());
    }
    int bits() const { return static_cast<int>(vertices.size()); }
};

class Scheduler {
public:
    Scheduler(const Graph& graph, const Weights& weights, const BucketTree& tree, int lane_bytes,
              Blocking blocking)
        : graph_(graph),
          weights_(weights),
          tree_(tree),
          line_bits_(std::countr_zero<Index>(line_bytes / lane_bytes)),
          run_bits_(std::countr_zero(blocking.run_bytes / lane_bytes)),
          block_bits_(std::countr_zero(blocking.block_bytes / lane_bytes)),
          layouts_(graph.size()),
          bit_of_(graph.size(), none) {
        BQPGAP_ASSERT(line_bits_ <= run_bits_ && run_bits_ < block_bits_);
        BQPGAP_ASSERT(line_bits_ + 2 <= block_bits_ && block_bits_ < outer_shift);
        schedule_.vertices = graph.size();
        schedule_.lane_bytes = lane_bytes;
        schedule_.operations.reserve(2 * tree.order.size());
        schedule_.terms.reserve(graph.heads.size() / 2);
    }

    /// A chain is scheduled at its last vertex, when all that is joined to it is there.
    Schedule build() && {
        std::vector<int> chain;
        for (const int last : tree_.order) {
            const Bucket& bucket = tree_.buckets[last];
            if (bucket.width == 0) schedule_.roots.push_back(last);
            if (bucket.width == 0 || continues(last)) continue;
            chain.clear();
            for (int v = last; v != none; v = tree_.buckets[v].child) chain.push_back(v);
            std::ranges::reverse(chain);
            Layout layout{std::vector<int>(line_bits_, none),
                          latest(tree_.scope(chain[0]), tree_.buckets[chain[0]].successor)};
            for (std::span<const int> rest = chain; !rest.empty();)
                rest = rest.subspan(add_pass(rest, layout));
            layouts_[last] = std::move(layout);
        }
        return std::move(schedule_);
    }

private:
    bool continues(int v) const {
        const int parent = tree_.buckets[v].parent;
        return parent != none && tree_.buckets[parent].child == v;
    }

    int latest(std::span<const int> vertices, int excluded) const {
        return std::ranges::max(vertices, {},
                                [&](int v) { return v == excluded ? -1 : tree_.positions[v]; });
    }

    /// How many vertices of a chain one pass takes, and the bits of the table that it changes.
    struct Extent {
        int vertices = 0;
        Index changed = 0;
        int peak_bits = 0, least_bits = tuning::max_width;
    };

    Extent extent_of(std::span<const int> chain, const Layout& layout) const {
        Extent extent{0, low_bits(std::min(run_bits_, layout.bits())), layout.bits()};
        for (const int v : chain) {
            const Bucket& bucket = tree_.buckets[v];
            const Extent next{
                extent.vertices + 1,
                (extent.changed | Index{1} << layout.bit_of(v)) & low_bits(layout.bits()),
                std::max(extent.peak_bits, bucket.peak_bits()),
                std::min(extent.least_bits, bucket.width - 1)};
            const int outer_bits = next.peak_bits - block_bits_;
            const bool fits =
                outer_bits <= 0 || (outer_bits <= layout.bits() - std::popcount(next.changed) &&
                                    next.least_bits - outer_bits >= line_bits_);
            if (v == layout.pinned || next.vertices > tuning::pass_vertices) break;
            if (fits || extent.vertices == 0) extent = next;
            if (!fits) break;
        }
        return extent;
    }

    /// Takes vertices off the start of the chain, and returns how many.
    int add_pass(std::span<const int> chain, Layout& layout) {
        const Extent extent = extent_of(chain, layout);
        pass_ = {};
        pass_.input = layout.pass;
        pass_.pinned = layout.pinned;
        pass_.first_operation = static_cast<int>(schedule_.operations.size());
        choose_block(extent, layout, chain[0]);
        for (const int v : chain.first(extent.vertices)) eliminate(v);
        pass_.last_operation = static_cast<int>(schedule_.operations.size());
        pass_.is_read = tree_.buckets[chain[extent.vertices - 1]].parent != none;

        place_result(layout);
        if (extent.vertices < std::ssize(chain) && chain[extent.vertices] == layout.pinned) {
            pass_.repin = layout.bit_of(latest(layout.vertices, none));
            std::swap(layout.pinned, layout.vertices[pass_.repin]);
        }
        layout.pass = static_cast<int>(schedule_.passes.size());
        schedule_.passes.push_back(std::move(pass_));
        return extent.vertices;
    }

    /// The outer bits are the highest that do not change, and then new vertices of the first scope.
    void choose_block(const Extent& extent, const Layout& layout, int first) {
        int wanted = extent.peak_bits - block_bits_;
        pass_.source = {layout.bits(), low_bits(layout.bits())};
        for (int bit = layout.bits() - 1; bit >= 0 && wanted > 0; --bit)
            if ((extent.changed >> bit & 1) == 0) {
                pass_.source.block_mask ^= Index{1} << bit;
                --wanted;
            }
        pass_.inner.reserve(extent.peak_bits);
        for (int bit = 0; bit < layout.bits(); ++bit)
            ((pass_.source.block_mask >> bit & 1) != 0 ? pass_.inner : pass_.outer)
                .push_back(layout.vertices[bit]);
        for (const int u : tree_.scope(first))
            if (wanted > 0 && u != layout.pinned && u != tree_.buckets[first].successor &&
                layout.bit_of(u) == layout.bits()) {
                pass_.outer.push_back(u);
                --wanted;
            }
        pass_.peak_bits = inner_bits();
        number_bits(pass_.inner, 0);
        number_bits(pass_.outer, outer_shift);
    }

    /// Blocks that keep their size go back where they came from, so the pass can work in place.
    void place_result(Layout& layout) {
        const int bits = inner_bits() + static_cast<int>(pass_.outer.size());
        const bool same =
            bits == layout.bits() && inner_bits() == std::popcount(pass_.source.block_mask);
        pass_.result = same ? pass_.source : Placement{bits, low_bits(inner_bits())};
        layout.vertices.resize(bits);
        auto inner = pass_.inner.begin(), outer = pass_.outer.begin();
        for (int bit = 0; bit < bits; ++bit) {
            const int v = (pass_.result.block_mask >> bit & 1) != 0 ? *inner++ : *outer++;
            layout.vertices[bit] = v;
            if (v != none) bit_of_[v] = none;
        }
    }

    void eliminate(int v) {
        const Bucket& bucket = tree_.buckets[v];
        introduce(v);
        for (const int u : tree_.scope(v))
            if (u != bucket.successor) introduce(u);
        if (bucket.child != none)
            for (int c = tree_.buckets[bucket.child].sibling; c != none;
                 c = tree_.buckets[c].sibling)
                join(layouts_[c]);

        const int position = std::exchange(bit_of_[v], none);
        const bool stays = bucket.successor != none || position < line_bits_;
        Operation operation = start(stays ? Operation::exchange : Operation::forget, position, v);
        for (int arc = graph_.starts[v]; arc < graph_.starts[v + 1]; ++arc) {
            const int u = graph_.heads[arc];
            if (tree_.positions[u] < tree_.positions[v]) continue;
            const Wide weight = weights_.of_arc[arc];
            (u == bucket.successor ? operation.new_edge : operation.other_edges) += weight;
            if (bit_of_[u] != none) schedule_.terms.push_back({weight, bit_of_[u]});
        }
        finish(operation);

        if (!stays) {
            pass_.inner.erase(pass_.inner.begin() + position);
            number_bits(pass_.inner, 0);
        } else if (bucket.successor == none && inner_bits() > line_bits_) {
            finish(start(Operation::fold, position));
            put(pass_.inner.back(), position);
            pass_.inner.pop_back();
        } else {
            put(bucket.successor, position);
        }
    }

    void introduce(int v) {
        if (v == pass_.pinned || bit_of_[v] != none) return;
        const auto spare = std::ranges::find(pass_.inner, none) - pass_.inner.begin();
        if (spare == inner_bits()) {
            finish(start(Operation::duplicate));
            pass_.inner.push_back(none);
            pass_.peak_bits = std::max(pass_.peak_bits, inner_bits());
        }
        put(v, static_cast<int>(spare));
    }

    /// Flipping the vertex that the other table pins flips every bit of its index.
    void join(const Layout& other) {
        const Operation operation = start(Operation::join, 0, other.pass);
        const auto add = [&](int v, Index mask) {
            if (v != none && bit_of_[v] != none) schedule_.terms.push_back({mask, bit_of_[v]});
        };
        add(other.pinned, low_bits(other.bits()));
        for (int bit = 0; bit < other.bits(); ++bit) add(other.vertices[bit], Index{1} << bit);
        finish(operation);
    }

    Operation start(Operation::Kind kind, int position = 0, int subject = none) const {
        return {kind, inner_bits(), position, subject, static_cast<int>(schedule_.terms.size())};
    }
    void finish(Operation operation) {
        operation.last_term = static_cast<int>(schedule_.terms.size());
        schedule_.operations.push_back(operation);
    }
    void put(int v, int bit) {
        pass_.inner[bit] = v;
        if (v != none) bit_of_[v] = bit;
    }
    void number_bits(const std::vector<int>& vertices, int first) {
        for (int bit = 0; bit < std::ssize(vertices); ++bit)
            if (vertices[bit] != none) bit_of_[vertices[bit]] = first + bit;
    }
    int inner_bits() const { return static_cast<int>(pass_.inner.size()); }

    const Graph& graph_;
    const Weights& weights_;
    const BucketTree& tree_;
    int line_bits_, run_bits_, block_bits_;
    Schedule schedule_;
    std::vector<Layout> layouts_;  ///< By the last vertex of each chain.
    Pass pass_;
    std::vector<int> bit_of_;  ///< In the current pass.
};

}  // namespace

Schedule make_schedule(const Graph& graph, const Weights& weights, const BucketTree& tree,
                       int lane_bytes, Blocking blocking) {
    return Scheduler(graph, weights, tree, lane_bytes, blocking).build();
}

}  // namespace bqpgap::elimination
