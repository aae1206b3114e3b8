#include <algorithm>
#include <utility>

#include "engines/elimination/orders.hpp"
#include "engines/elimination/tuning.hpp"

namespace bqpgap::elimination {
namespace {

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

int Sweep::width() const { return std::ranges::max(frontiers); }

double Sweep::entries() const {
    double total = 0;
    for (const int frontier : frontiers) total += power_of_two(std::min(frontier, 63)) / 2;
    return total;
}

Sweep sweep_order(const Graph& graph, const Order& guide, int window, double& cost) {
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
    cost += tuning::visit_cost * (3 * arcs + n * (10 + window / 2.0));
    return std::move(builder.sweep);
}

}  // namespace bqpgap::elimination
