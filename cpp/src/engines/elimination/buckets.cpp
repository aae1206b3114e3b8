#include "engines/elimination/buckets.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "engines/elimination/tuning.hpp"

namespace bqpgap::elimination {
namespace {

/// Gives the table of v to its parent, whose list of children has the widest first.
void link_to_parent(BucketTree& tree, int v) {
    Bucket& bucket = tree.buckets[v];
    bucket.parent = std::ranges::min(tree.scope(v), {}, [&](int u) { return tree.positions[u]; });
    int* link = &tree.buckets[bucket.parent].child;
    if (*link != none && tree.buckets[*link].width > bucket.width)
        link = &tree.buckets[*link].sibling;
    bucket.sibling = std::exchange(*link, v);
}

}  // namespace

std::optional<BucketTree> bucket_tree(const Graph& graph, Order order) {
    const int n = graph.size();
    BucketTree tree{std::move(order), std::vector<int>(n), std::vector<Bucket>(n), {}};
    for (int k = 0; k < n; ++k) tree.positions[tree.order[k]] = k;
    std::vector<int> seen_by(n, none);
    for (const int v : tree.order) {
        Bucket& bucket = tree.buckets[v];
        bucket.first = static_cast<int>(tree.scopes.size());
        seen_by[v] = v;
        const auto add = [&](int u) {
            if (std::exchange(seen_by[u], v) == v) return false;
            tree.scopes.push_back(u);
            ++bucket.width;
            return true;
        };
        for (int child = bucket.child; child != none; child = tree.buckets[child].sibling)
            for (int k = 0; k < tree.buckets[child].width; ++k) add(tree.scope(child)[k]);
        for (const int u : graph.neighbours(v))
            if (tree.positions[u] > tree.positions[v] && add(u) && bucket.successor == none)
                bucket.successor = u;
        if (bucket.width > tuning::max_width) return std::nullopt;
        tree.width = std::max(tree.width, bucket.width);
        if (bucket.width > 1)
            link_to_parent(tree, v);
        else
            bucket.successor = none;  // The one neighbour is pinned, and needs no bit.
    }
    return tree;
}

double BucketTree::entries() const {
    double total = 0;
    for (const Bucket& bucket : buckets) total += power_of_two(bucket.peak_bits());
    return total;
}

double BucketTree::cost(int lane_bytes) const {
    // Comparing lanes of 64 bits takes two instructions, and those of 128 are not vectors at all.
    const double entry_cost = tuning::byte_cost * lane_bytes * std::max(1.0, lane_bytes / 6.0);
    double total = 0;
    for (const Bucket& bucket : buckets) {
        const double size = power_of_two(bucket.peak_bits());
        total += tuning::vertex_cost + entry_cost * size;
        if (bucket.child == none) continue;
        const Bucket* child = &buckets[bucket.child];
        total += entry_cost * (size - power_of_two(child->width - 1));  // To grow to that size.
        // A join collects a vector for each value of the shared bits, in each block.
        const double blocks = std::max(1.0, size * lane_bytes / tuning::block_bytes);
        while (child->sibling != none) {
            child = &buckets[child->sibling];
            const double lookups = blocks * power_of_two(child->width) * 16 / lane_bytes;
            total += entry_cost * size + tuning::lookup_cost * std::min(size, lookups);
        }
    }
    return total;
}

Split choose_split(const BucketTree& tree, int excess_bits) {
    const int n = static_cast<int>(tree.order.size());
    std::vector<double> sizes(n);
    for (int v = 0; v < n; ++v) sizes[v] = power_of_two(tree.buckets[v].width);
    const double total = std::accumulate(sizes.begin(), sizes.end(), 0.0);
    const double allowed = power_of_two(std::max(tree.width - excess_bits, 1));
    std::vector<bool> tied(n);
    const auto holds = [&](int v, int u) { return std::ranges::count(tree.scope(v), u) > 0; };
    // The vertex that is in the most entries of the tables that are too large and hold `partner`.
    const auto busiest = [&](int partner) {
        std::vector<double> loads(n);
        for (int v = 0; v < n; ++v)
            if (sizes[v] > allowed && (partner == none || holds(v, partner)))
                for (const int u : tree.scope(v))
                    if (u != partner && !tied[u]) loads[u] += sizes[v];
        const auto most = std::ranges::max_element(loads);
        return *most > 0 ? static_cast<int>(most - loads.begin()) : none;
    };
    Split split;
    int splits = 0;
    for (; splits < tuning::max_width; ++splits) {
        const int first = busiest(none), second = first == none ? none : busiest(first);
        if (second == none) break;
        if (splits == 0) split = {first, second};
        tied[second] = true;
        for (int v = 0; v < n; ++v)
            if (holds(v, first) && holds(v, second)) sizes[v] /= 2;
    }
    split.cost_factor =
        std::ldexp(std::accumulate(sizes.begin(), sizes.end(), 0.0) / total, splits);
    return split;
}

}  // namespace bqpgap::elimination
