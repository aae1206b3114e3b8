#include <algorithm>
#include <functional>
#include <queue>
#include <utility>

#include "engines/elimination/orders.hpp"
#include "engines/elimination/tuning.hpp"

namespace bqpgap::elimination {
namespace {

/// The graph as elimination fills it in. A hub's list is never read or kept up, so that a step
/// costs the same however many neighbours it has. The hubs are left for the end.
class FilledGraph {
public:
    explicit FilledGraph(const Graph& graph)
        : lists_(graph.size()), is_hub_(graph.size()), marks_(graph.size()) {
        for (int v = 0; v < graph.size(); ++v) {
            is_hub_[v] = graph.degree(v) > std::max(hub_degree, graph.size() / 16);
            if (!is_hub_[v])
                lists_[v].assign(graph.neighbours(v).begin(), graph.neighbours(v).end());
        }
    }

    bool is_hub(int v) const { return is_hub_[v]; }
    int degree(int v) const { return static_cast<int>(lists_[v].size()); }
    const std::vector<int>& neighbours(int v) const { return lists_[v]; }
    double visits() const { return static_cast<double>(visits_); }

    /// Twice the number of edges that eliminating v would add, but for those of hubs.
    int fill(int v) {
        mark(lists_[v]);
        int missing = 0;
        for (const int u : lists_[v]) {
            if (is_hub_[u]) continue;
            missing += degree(v) - 1;
            for (const int w : lists_[u]) missing -= marks_[w] == stamp_ ? 1 : 0;
            visits_ += degree(u) / 3;
        }
        return missing;
    }

    void eliminate(int v) {
        for (const int u : lists_[v]) {
            if (is_hub_[u]) continue;
            std::erase(lists_[u], v);
            mark(lists_[u]);
            for (const int w : lists_[v])
                if (w != u && marks_[w] != stamp_) lists_[u].push_back(w);
            visits_ += degree(v) + 20;  // With its place in the queue.
        }
    }

private:
    static constexpr int hub_degree = 4 * tuning::max_width;

    void mark(const std::vector<int>& vertices) {
        ++stamp_;
        for (const int v : vertices) marks_[v] = stamp_;
        visits_ += vertices.size();
    }

    std::vector<std::vector<int>> lists_;
    std::vector<bool> is_hub_;
    std::vector<Index> marks_;
    Index stamp_ = 0, visits_ = 0;
};

}  // namespace

std::optional<Order> greedy_order(const Graph& graph, Greedy rule, int max_width, Random& random,
                                  Control& control, double& cost) {
    const int n = graph.size();
    FilledGraph filled(graph);
    // The score is in the high half of a key, and the low half breaks ties. 0 is no key.
    std::vector<Index> keys(n);
    using Entry = std::pair<Index, int>;
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
    const auto rate = [&](int v) {
        keys[v] = 0;
        if (filled.is_hub(v) || filled.degree(v) > max_width) return;
        const Index score =
            filled.degree(v) + (rule == Greedy::least_fill ? 8 * filled.fill(v) : 0);
        queue.emplace(keys[v] = (score + 1) << 32 | random() >> 32, v);
    };
    for (int v = 0; v < n; ++v) rate(v);

    Order order;
    while (!queue.empty()) {
        const auto [key, v] = queue.top();
        queue.pop();
        if (key != keys[v]) continue;
        if (order.size() % 256 == 255 && control.should_stop()) break;
        keys[v] = 0;
        order.push_back(v);
        filled.eliminate(v);
        for (const int u : filled.neighbours(v)) rate(u);
    }
    for (int v = 0; v < n; ++v)
        if (filled.is_hub(v)) order.push_back(v);
    cost += tuning::visit_cost * (filled.visits() + 40.0 * n);
    if (std::ssize(order) < n) return std::nullopt;
    return order;
}

}  // namespace bqpgap::elimination
