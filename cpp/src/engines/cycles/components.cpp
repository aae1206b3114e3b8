#include "engines/cycles/components.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <random>
#include <utility>

#include "engines/cycles/forest.hpp"
#include "engines/cycles/tuning.hpp"
#include "runtime/assert.hpp"

namespace bqpgap::cycles {

Components::Components(const Relaxation& lp, int round) : starts_(1) {
    const auto is_integral = [&](int e) { return std::abs(lp.z[e]) >= 1 - tuning::integral_slack; };
    const int n = lp.graph.vertex_count();
    SignedForest forest(n);
    for (int e = 0; e < lp.graph.edge_count(); ++e)
        if (is_integral(e)) forest.join(lp.graph.edge(e).u, lp.graph.edge(e).v, sign_of(lp.z[e]));
    std::vector<std::vector<Literal>> members(n);
    std::vector<std::size_t> arcs(n);
    std::vector<int> order, signs;
    for (int v = 0; v < n; ++v) {
        const auto [root, sign] = forest.root(v);
        signs.push_back(sign);
        members[root].push_back({v, sign});
        arcs[root] += lp.graph.arcs(v).size();
        if (root == v) order.push_back(v);
    }
    std::shuffle(order.begin(), order.end(), std::minstd_rand(round + 1));
    std::ranges::stable_sort(order, std::greater(), [&](int root) { return arcs[root]; });
    for (const int root : order) sorted_.push_back(std::move(members[root]));

    for (int v = 0; v < n; ++v) {
        for (const Arc& arc : lp.graph.arcs(v))
            if (is_integral(arc.edge) && signs[v] * signs[arc.head] == sign_of(lp.z[arc.edge]))
                heads_.push_back(arc.head);
        starts_.push_back(static_cast<int>(heads_.size()));
    }
}

Connector::Connector(const Components& components) : components_(components) {
    for (Search& search : searches_) {
        search.previous.assign(components.vertex_count(), -1);
        search.queue.resize(components.vertex_count());
    }
}

void Connector::connect(int from, int to, std::vector<int>& path) {
    const auto restart = [](Search& search, int source) {
        for (int k = 0; k < search.tail; ++k) search.previous[search.queue[k]] = -1;
        search.queue[0] = search.previous[source] = source;
        search.head = 0;
        search.tail = 1;
    };
    auto& [forward, backward] = searches_;
    restart(forward, from);
    restart(backward, to);
    int middle = -1;
    while (middle < 0)
        middle = forward.tail - forward.head <= backward.tail - backward.head
                     ? advance(forward, backward)
                     : advance(backward, forward);

    const auto first = std::ssize(path);
    for (int v = middle; v != from; v = forward.previous[v]) path.push_back(v);
    std::reverse(path.begin() + first, path.end());
    for (int v = middle; v != to;) path.push_back(v = backward.previous[v]);
    path.pop_back();
}

int Connector::advance(Search& search, const Search& other) {
    BQPGAP_ASSERT(search.head < search.tail);
    for (const int end = search.tail; search.head < end; ++search.head) {
        const int u = search.queue[search.head];
        const std::span<const int> neighbours = components_.inner_neighbours(u);
        scanned_ += static_cast<double>(neighbours.size());
        for (const int v : neighbours) {
            if (search.previous[v] >= 0) continue;
            search.previous[v] = u;
            search.queue[search.tail++] = v;
            if (other.previous[v] >= 0) return v;
        }
    }
    return -1;
}

}  // namespace bqpgap::cycles
