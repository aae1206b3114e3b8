#include "sdp/pieces.hpp"

#include "runtime/stop_poller.hpp"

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
    for (int next = 0, root = 0; order.size() < C.order(); ++next) {
        while (order.size() == next) visit(root++);
        if (const auto row = C.neighbours(order[next]); row.size() < hub_degree)
            for (const int j : row) visit(j);
    }
    return order;
}

void reserve_entries(SparseSymmetric& graph, std::size_t entries) {
    graph.columns.reserve(entries);
    graph.values.reserve(entries);
}

}  // namespace

std::optional<Bisection> bisect(const SparseSymmetric& C, Control& control) {
    StopPoller poller(control);
    if (poller.stops_after(std::ssize(C.values))) return std::nullopt;
    const int n = C.order();
    const std::vector<int> order = breadth_first_order(C);
    std::vector<int> side(n), position(n);
    for (int k = n / 2; k < n; ++k) side[order[k]] = 1;

    Bisection split;
    std::array<std::size_t, 2> kept = {};
    for (int i = 0; i < n; ++i) {
        for (const int j : C.neighbours(i)) kept[side[i]] += side[j] == side[i] ? 1 : 0;
        std::vector<int>& vertices = split.halves[side[i]].vertices;
        position[i] = static_cast<int>(vertices.size());
        vertices.push_back(i);
    }
    for (const int half : {0, 1}) reserve_entries(split.halves[half].graph, kept[half]);
    reserve_entries(split.crossing, C.values.size() - kept[0] - kept[1]);
    for (int i = 0; i < n; ++i) {
        if (poller.stops_after(20 + 10 * std::ssize(C.neighbours(i)))) return std::nullopt;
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
