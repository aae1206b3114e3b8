#pragma once

#include <algorithm>
#include <vector>

namespace bqpgap {

/// The vertices of each maximal subgraph without a cut vertex. A block shares no vertex with those
/// before it, except perhaps its last. The search starts at `first`, which is last in its blocks.
///
/// It is the depth-first search of Hopcroft and Tarjan, on a stack of its own since it can be n
/// deep. `neighbour(v, k)` is the k-th of the `degree(v)` neighbours of v.
template <class Degree, class Neighbour>
std::vector<std::vector<int>> find_blocks(int vertices, int first, Degree degree,
                                          Neighbour neighbour) {
    std::vector<std::vector<int>> result;
    std::vector<int> entered(vertices), lowest(vertices), next_edge(vertices);
    std::vector<int> path, open;
    int clock = 0;
    const auto enter = [&](int v) {
        entered[v] = lowest[v] = ++clock;
        path.push_back(v);
        open.push_back(v);
    };
    for (int k = vertices; k >= 0; --k) {
        if (const int start = k == vertices ? first : k; entered[start] == 0) enter(start);
        while (!path.empty()) {
            const int v = path.back();
            for (const int end = degree(v); next_edge[v] < end && path.back() == v;) {
                const int next = neighbour(v, next_edge[v]++);
                if (entered[next] == 0) enter(next);
                lowest[v] = std::min(lowest[v], entered[next]);
            }
            if (path.back() != v) continue;
            path.pop_back();
            if (path.empty()) break;
            const int parent = path.back();
            lowest[parent] = std::min(lowest[parent], lowest[v]);
            if (lowest[v] < entered[parent]) continue;
            const auto begin = std::find(open.rbegin(), open.rend(), v).base() - 1;
            std::vector<int>& block = result.emplace_back(begin, open.end());
            open.erase(begin, open.end());
            std::ranges::sort(block);
            block.push_back(parent);
        }
    }
    std::ranges::reverse(result);
    return result;
}

}  // namespace bqpgap
