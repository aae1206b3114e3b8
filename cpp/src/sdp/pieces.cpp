#include "sdp/pieces.hpp"

namespace bqpgap {
namespace {

/// The search does not go through a hub, such as the constant 1, as that would scatter the order.
std::vector<int> breadth_first_order(const SparseSymmetric& C) {
    const std::size_t hub_degree = 8 * (C.columns.size() / C.order() + 1);
    std::vector<int> order;
    std::vector<bool> seen(C.order());
    const auto visit = [&](int i) {
        if (!seen[i]) order.push_back(i);
        seen[i] = true;
    };
    for (int next = 0, root = 0; next < C.order(); ++next) {
        while (order.size() == next) visit(root++);
        if (const auto row = C.neighbours(order[next]); row.size() < hub_degree)
            for (const int j : row) visit(j);
    }
    return order;
}

}  // namespace

Bisection bisect(const SparseSymmetric& C) {
    const int n = C.order();
    const std::vector<int> order = breadth_first_order(C);
    std::vector<int> side(n), position(n);
    for (int k = n / 2; k < n; ++k) side[order[k]] = 1;

    Bisection split;
    for (int i = 0; i < n; ++i) {
        std::vector<int>& vertices = split.halves[side[i]].vertices;
        position[i] = static_cast<int>(vertices.size());
        vertices.push_back(i);
    }
    for (int i = 0; i < n; ++i) {
        SparseSymmetric& own = split.halves[side[i]].graph;
        for (std::size_t k = C.starts[i]; k < C.starts[i + 1]; ++k) {
            const int j = C.columns[k];
            const bool inside = side[j] == side[i];
            SparseSymmetric& graph = inside ? own : split.crossing;
            graph.columns.push_back(inside ? position[j] : j);
            graph.values.push_back(C.values[k]);
        }
        own.starts.push_back(own.values.size());
        split.crossing.starts.push_back(split.crossing.values.size());
    }
    return split;
}

}  // namespace bqpgap
