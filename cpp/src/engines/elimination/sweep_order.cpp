#include <algorithm>
#include <cmath>
#include <numeric>

#include "engines/elimination/orders.hpp"
#include "engines/elimination/tuning.hpp"

namespace bqpgap::elimination {
namespace {

/// Lazy random walks damp all but the slowest mode, which runs along the graph.
void smooth(const Graph& graph, const std::vector<int>& component, int rounds,
            std::vector<double>& keys, std::vector<double>& scratch) {
    for (int round = 0; round < rounds && component.size() > 2; ++round) {
        for (const int v : component) {
            double sum = keys[v];
            for (const int u : graph.neighbours(v)) sum += keys[u];
            scratch[v] = sum / (graph.degree(v) + 1);
        }
        for (const int v : component) keys[v] = scratch[v];
    }
}

/// The vertices from one end of each component to the other.
Order end_to_end(const Graph& graph, int smoothing, Random& random) {
    const int n = graph.size();
    std::vector<int> from_any(n, none), from_start(n, none), from_end(n, none);
    std::vector<double> keys(n), scratch(n);
    const double pull = random() % 2 == 0 ? 1 : std::uniform_real_distribution()(random);
    Order order;
    const auto offset = static_cast<int>(random() % n);
    for (int k = 0; k < n; ++k) {
        const int seed = (k + offset) % n;
        if (from_any[seed] != none) continue;
        const int start = breadth_first(graph, seed, from_any).back();
        std::vector<int> component = breadth_first(graph, start, from_start);
        breadth_first(graph, component.back(), from_end);
        for (const int v : component) keys[v] = from_start[v] - pull * from_end[v];
        smooth(graph, component, smoothing, keys, scratch);
        std::ranges::stable_sort(component, {}, [&](int v) { return keys[v]; });
        order.insert(order.end(), component.begin(), component.end());
    }
    return order;
}

/// A sweep in the making, which knows what each vertex would add to the frontier.
class SweepBuilder {
public:
    explicit SweepBuilder(const Graph& graph)
        : graph_(graph), states_(graph.size(), unseen), growths_(graph.size()) {
        for (int v = 0; v < graph.size(); ++v) growths_[v] = graph.degree(v);
    }

    bool is_done(int v) const { return states_[v] == done; }
    int growth(int v) const { return growths_[v]; }

    /// Also eliminates each vertex that then shrinks the frontier, which is never a mistake.
    void eliminate(int first) {
        for (pending_ = {first}; !pending_.empty();) {
            const int v = pending_.back();
            pending_.pop_back();
            if (is_done(v)) continue;
            frontier_ += growths_[v];
            see(v);
            states_[v] = done;
            for (const int u : graph_.neighbours(v)) see(u);
            sweep.order.push_back(v);
            sweep.frontiers.push_back(frontier_);
        }
    }

    Sweep sweep;

private:
    enum State : char { unseen, in_frontier, done };

    void see(int v) {
        if (states_[v] != unseen) return;
        states_[v] = in_frontier;
        lower(v);
        for (const int u : graph_.neighbours(v)) lower(u);
    }
    void lower(int v) {
        if (--growths_[v] < 0) pending_.push_back(v);
    }

    const Graph& graph_;
    std::vector<State> states_;
    std::vector<int> growths_, pending_;
    int frontier_ = 0;
};

}  // namespace

std::vector<int> breadth_first(const Graph& graph, int source, std::vector<int>& distances) {
    std::vector<int> reached = {source};
    distances[source] = 0;
    for (std::size_t k = 0; k < reached.size(); ++k)
        for (const int u : graph.neighbours(reached[k]))
            if (distances[u] == none) {
                distances[u] = distances[reached[k]] + 1;
                reached.push_back(u);
            }
    return reached;
}

Graph isolate(const Graph& graph, const std::vector<bool>& marked) {
    Graph rest;
    for (int v = 0; v < graph.size(); ++v) {
        for (const int u : graph.neighbours(v))
            if (!marked[v] && !marked[u]) rest.heads.push_back(u);
        rest.starts.push_back(static_cast<int>(rest.heads.size()));
    }
    return rest;
}

int Sweep::width() const { return std::ranges::max(frontiers); }

double Sweep::entries() const {
    double total = 0;
    for (const int frontier : frontiers) total += power_of_two(std::min(frontier, 63)) / 2;
    return total;
}

Sweep sweep_order(const Graph& graph, int smoothing, int window, Random& random, double& cost) {
    const Order guide = end_to_end(graph, smoothing, random);
    const int n = graph.size();
    SweepBuilder builder(graph);
    for (int first = 0; first < n;) {
        int best = guide[first];
        for (int k = first + 1; k < std::min(n, first + window); ++k)
            if (!builder.is_done(guide[k]) && builder.growth(guide[k]) < builder.growth(best))
                best = guide[k];
        builder.eliminate(best);
        while (first < n && builder.is_done(guide[first])) ++first;
    }
    const auto arcs = static_cast<double>(graph.heads.size());
    cost += tuning::visit_cost * (arcs * (8 + smoothing / 3.0) + n * (40 + window / 2.0));
    return std::move(builder.sweep);
}

}  // namespace bqpgap::elimination
