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

    void unlink(int from, int v) { std::erase(lists_[from], v); }
    void remove(int v) {
        for (const int u : lists_[v]) unlink(u, v);
        visits_ += 20 * lists_[v].size();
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

/// The vertices by score, with ties broken at random.
class ScoreQueue {
public:
    ScoreQueue(int n, Random& random) : keys_(n), random_(random) {}

    void set(int v, Index score) {
        heap_.emplace(keys_[v] = (score + 1) << 32 | random_() >> 32, v);
    }
    void erase(int v) { keys_[v] = 0; }
    /// The least, or `none`.
    int top() {
        while (!heap_.empty() && heap_.top().first != keys_[heap_.top().second]) heap_.pop();
        return heap_.empty() ? none : heap_.top().second;
    }

private:
    using Entry = std::pair<Index, int>;

    std::vector<Index> keys_;  ///< An entry with another key is out of date.
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> heap_;
    Random& random_;
};

}  // namespace

std::optional<Order> greedy_order(const Graph& graph, Greedy rule, int max_width, Random& random,
                                  Control& control, double& cost) {
    const int n = graph.size();
    FilledGraph filled(graph);
    ScoreQueue queue(n, random);
    const auto rate = [&](int v) {
        if (filled.is_hub(v) || filled.degree(v) > max_width) return queue.erase(v);
        queue.set(v, filled.degree(v) + (rule == Greedy::least_fill ? 8 * filled.fill(v) : 0));
    };
    for (int v = 0; v < n; ++v) rate(v);

    Order order;
    for (int v = queue.top(); v != none; v = queue.top()) {
        if (order.size() % 256 == 255 && control.should_stop()) break;
        queue.erase(order.emplace_back(v));
        filled.eliminate(v);
        for (const int u : filled.neighbours(v)) rate(u);
    }
    for (int v = 0; v < n; ++v)
        if (filled.is_hub(v)) order.push_back(v);
    cost += tuning::visit_cost * (filled.visits() + 40.0 * n);
    if (std::ssize(order) < n) return std::nullopt;
    return order;
}

Order greedy_subgraph(const Graph& graph, int width, Random& random, Control& control,
                      double& cost) {
    FilledGraph filled(graph);
    ScoreQueue queue(graph.size(), random);
    const auto rate = [&](int v) {
        if (!filled.is_hub(v)) queue.set(v, filled.degree(v));
    };
    for (int v = 0; v < graph.size(); ++v)
        if (filled.is_hub(v))
            for (const int u : graph.neighbours(v)) filled.unlink(u, v);
    for (int v = 0; v < graph.size(); ++v) rate(v);
    Order order;
    for (int v = queue.top(); v != none; v = queue.top()) {
        if (order.size() % 256 == 255 && control.should_stop()) break;
        if (filled.degree(v) <= width) {
            filled.eliminate(order.emplace_back(v));
        } else {
            v = std::ranges::max(filled.neighbours(v), {}, [&](int u) { return filled.degree(u); });
            filled.remove(v);
        }
        queue.erase(v);
        for (const int u : filled.neighbours(v)) rate(u);
    }
    cost += tuning::visit_cost * (filled.visits() + 40.0 * graph.size());
    return order;
}

}  // namespace bqpgap::elimination
