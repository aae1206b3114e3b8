// Simulated annealing on a sweep. A move takes one vertex to another place. That changes each
// frontier in between by what the vertex adds to it, which is a step function of the place.
#include <algorithm>
#include <cstdlib>

#include "engines/elimination/orders.hpp"
#include "engines/elimination/tuning.hpp"

namespace bqpgap::elimination {
namespace {

class Annealer {
public:
    Annealer(const Graph& graph, Sweep& sweep)
        : graph_(graph),
          order_(sweep.order),
          frontiers_(sweep.frontiers),
          positions_(graph.size()),
          reach_(tuning::move_widths * sweep.width() + 1),
          steps_(reach_ + 2),
          moved_(reach_ + 1) {
        for (int k = 0; k < graph.size(); ++k) positions_[order_[k]] = k;
    }

    int reach() const { return reach_; }

    /// Takes the vertex at `from` to the best place in one direction, with noise on each.
    void move(int from, double temperature, Index noise) {
        const int direction = (noise & 1) != 0 ? 1 : -1;
        const int length = std::min(reach_, direction > 0 ? graph_.size() - 1 - from : from);
        int growth = find_steps(from, direction, length);
        const auto jitter = [&] {
            return temperature * 0x1p-24 * static_cast<int>(next_noise(noise) >> 40);
        };
        double change = 0, least = jitter();
        int best = 0;
        for (int d = 1; d <= length; ++d) {
            growth += steps_[d];
            // Forwards, a prefix loses the vertex. Backwards, one gains it.
            const int place = direction > 0 ? from + d - 1 : from - d;
            moved_[d] = frontier(place + direction) - direction * growth;
            change += size_of(moved_[d]) - size_of(frontiers_[place]);
            if (const double score = change + jitter(); score < least) {
                least = score;
                best = d;
            }
        }
        const int v = order_[from];
        for (int d = 1; d <= best; ++d) {
            const int to = from + direction * (d - 1);
            positions_[order_[to] = order_[to + direction]] = to;
            frontiers_[direction > 0 ? to : to - 1] = moved_[d];
        }
        order_[positions_[v] = from + direction * best] = v;
    }

private:
    static double size_of(int frontier) {
        return static_cast<double>(std::int64_t{1} << std::min(frontier, 62));
    }
    int frontier(int place) const { return place < 0 ? 0 : frontiers_[place]; }

    /// What the vertex adds to the frontier of the others up to place t is -1, plus 1 for itself
    /// and each neighbour that they have not seen by then. A move by d asks about t = from + d, or
    /// from - d - 1. Returns the value for d = 0, and leaves the changes in `steps_`.
    int find_steps(int from, int direction, int length) {
        const int v = order_[from];
        std::fill_n(steps_.begin(), length + 2, 0);
        int growth = -1;
        const auto count = [&](int u, int seen) {
            for (const int w : graph_.neighbours(u))
                if (w != v) seen = std::min(seen, positions_[w]);
            if (seen > from) ++growth;
            if ((seen > from) == (direction > 0))
                steps_[std::min(std::abs(seen - from), length + 1)] -= direction;
        };
        count(v, 2 * graph_.size());
        for (const int u : graph_.neighbours(v)) count(u, positions_[u]);
        return growth;
    }

    const Graph& graph_;
    Order& order_;
    std::vector<int>& frontiers_;
    std::vector<int> positions_;
    int reach_;
    std::vector<int> steps_, moved_;
};

}  // namespace

void anneal(const Graph& graph, Sweep& sweep, double budget, int max_rounds, Random& random,
            Control& control, double& cost) {
    const int n = graph.size();
    Annealer annealer(graph, sweep);
    double visits = n * (annealer.reach() + 10.0);
    for (int v = 0; v < n; ++v) visits += 0.5 * graph.degree(v) * graph.degree(v);
    const auto rounds =
        static_cast<int>(std::min<double>(max_rounds, budget / (tuning::visit_cost * visits)));
    for (int round = 0; round < rounds && !control.should_stop(); ++round) {
        const double left = 1 - (round + 1.0) / rounds;
        const double temperature =
            (tuning::start_temperature * left + 1e-3) * 2 * sweep.entries() / n;
        for (int k = 0; k < n; ++k) {
            const Index noise = random();
            annealer.move(static_cast<int>((noise >> 32) * n >> 32), temperature, noise);
        }
        cost += tuning::visit_cost * visits;
    }
}

}  // namespace bqpgap::elimination
