// Heuristics for the order of elimination. Each adds its nominal nanoseconds to `cost`.
#pragma once

#include <optional>
#include <random>

#include "bqpgap/control.hpp"
#include "engines/elimination/buckets.hpp"

namespace bqpgap::elimination {

using Random = std::mt19937_64;

/// For inner loops, where Random would be most of the cost. Only the high bits are any good.
inline Index next_noise(Index& state) { return state = state * 6364136223846793005U + 1; }

/// Between two vertices that are far apart, or from one of them to a third. In a grid those are a
/// diagonal and a side, and which has the smaller cuts depends on the grid.
enum class Course { end_to_end, along_side };

/// The vertices along each component, by differences of distances that are averaged `smoothing`
/// times towards the Fiedler vector. It is only a guide for a sweep.
Order guide_order(const Graph& graph, Course course, int smoothing, Random& random, double& cost);

enum class Greedy { least_degree, least_fill };

/// For graphs that branch like trees. Nothing once it is wider than `max_width`, or stopped.
std::optional<Order> greedy_order(const Graph& graph, Greedy rule, int max_width, Random& random,
                                  Control& control, double& cost);
/// By least degree, for a random induced subgraph: it leaves out what would exceed `width`.
Order greedy_subgraph(const Graph& graph, int width, Random& random, Control& control,
                      double& cost);

/// An order for one table that moves along the graph. Its scope is the frontier: the vertices that
/// are not eliminated and have a neighbour that is.
struct Sweep {
    Order order;
    std::vector<int> frontiers;  ///< The size after each vertex.

    int width() const;
    double entries() const;
};

/// Of the next `window` vertices of the guide it takes the one that leaves the least frontier.
Sweep sweep_order(const Graph& graph, const Order& guide, int window, double& cost);
/// Lowers the entries by simulated annealing. A round has a move for each vertex.
void anneal(const Graph& graph, Sweep& sweep, double budget, int max_rounds, Random& random,
            Control& control, double& cost);

/// The number of edges from `source`, for the vertices that it reaches and that are still `none`.
/// Returns those, nearest first.
std::vector<int> breadth_first(const Graph& graph, int source, std::vector<int>& distances);
/// The same vertices, with no edge at those that are marked.
Graph isolate(const Graph& graph, const std::vector<bool>& marked);

/// The search over all these heuristics, which can be taken up again.
struct OrderSearch {
    std::optional<BucketTree> best;
    int attempts = 0;
    int last_gain = 0;  ///< The number of attempts when the cost last fell by much.
    double spent = 0;

    /// Whether another attempt is likely to pay.
    bool is_promising(int lane_bytes) const;
    /// Makes attempts while they are promising, until about `budget` is spent.
    void advance(const Graph& graph, int lane_bytes, double budget, Control& control);
    /// Keeps the order if it is the best so far.
    void offer(const Graph& graph, Order order, int lane_bytes);
};

}  // namespace bqpgap::elimination
