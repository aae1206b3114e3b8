// After the rules have removed what they can, the graph falls into blocks that meet in single
// vertices, without cycles among them. Negating a block's point keeps its value, so the blocks'
// minimisers can always be made to agree, and each block is a problem of its own.
#include "presolve/reduction.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <numeric>
#include <stdexcept>
#include <utility>

#include "linalg/rounding.hpp"

namespace bqpgap {
namespace {

/// A cut vertex has fewer edges in each of its blocks, so the rules may apply again. This caps the
/// rounds, and so the time, on a graph that keeps splitting.
constexpr int deepest_split = 8;
/// ProblemBuilder refuses a much smaller block, so one below this is counted as uncertainty.
constexpr double negligible_block = 0x1p-398;

}  // namespace

Reduction::Reduction(const Problem& problem, Control& control) : Reduction(problem, control, 0) {}

Reduction::Reduction(const Problem& problem, Control& control, int depth)
    : root_(problem.size()), uncertainty_(problem.uncertainty()) {
    if (problem.is_constrained() || (problem.size() > 0 && control.should_stop())) {
        keep_whole(problem);
        return;
    }
    ReductionGraph graph(problem);
    steps_ = eliminate_vertices(graph, control);
    std::vector<std::vector<int>> blocks = graph.blocks();
    if (steps_.empty() && blocks.size() == 1 &&
        blocks[0].size() == problem.size() + (problem.has_linear() ? 1 : 0)) {
        keep_whole(problem);
        return;
    }
    split(graph, std::move(blocks));
    if (parts_.size() > 1 && depth < deepest_split && !control.should_stop())
        reduce_parts(control, depth + 1);
}

void Reduction::keep_whole(const Problem& problem) {
    std::vector<int>& all = blocks_.emplace_back(root_ + 1);
    std::iota(all.begin(), all.end(), 0);
    parts_.push_back(problem);
}

void Reduction::split(ReductionGraph& graph, std::vector<std::vector<int>> blocks) {
    constexpr int outside = -1;
    std::vector<int> position(root_ + 1, outside);
    for (std::vector<int>& block : blocks) {
        const int last = static_cast<int>(block.size()) - 1;
        const bool rooted = block.back() == root_;
        for (int i = 0; i <= last; ++i) position[block[i]] = i;
        ProblemBuilder builder(rooted ? last : last + 1);
        Sum magnitude;
        // The last vertex may be in many blocks, so its edges are met from their other ends.
        for (int i = 0; i < last; ++i) {
            for (const auto& edge : graph.edges(block[i])) {
                if (position[edge.to] < i) continue;
                magnitude += std::abs(edge.weight);
                if (edge.to == root_)
                    builder.add_linear(i, edge.weight);
                else
                    builder.add_quadratic(i, position[edge.to], edge.weight);
            }
        }
        for (const int v : block) position[v] = outside;

        if (magnitude.value() < negligible_block) {
            graph.add_error(add_up(magnitude.value(), magnitude.error()));
            continue;
        }
        graph.add_error(parts_.emplace_back(builder.build()).uncertainty());
        blocks_.push_back(std::move(block));
    }
    constant_ = graph.constant();
    uncertainty_ = add_up(uncertainty_, graph.error());
}

void Reduction::reduce_parts(Control& control, int depth) {
    Sum constant;
    constant += constant_;
    for (const Problem& block : std::exchange(parts_, {})) {
        Reduction& child = children_.emplace_back(Reduction(block, control, depth));
        constant += child.constant_;
        uncertainty_ = add_up(uncertainty_, child.uncertainty_);
        std::ranges::move(child.parts_, std::back_inserter(parts_));
        child.parts_.clear();
    }
    constant_ = constant.value();
    uncertainty_ = add_up(uncertainty_, constant.error());
}

Point Reduction::lift(const std::vector<Point>& points) const {
    if (!std::ranges::equal(points, parts_, {}, std::ranges::ssize, &Problem::size))
        throw std::invalid_argument("lifting needs one point of the right size for each part");
    std::span<const Point> rest = points;
    return lift_next(rest);
}

Point Reduction::lift_next(std::span<const Point>& points) const {
    Point y(root_ + 1, 1);
    for (std::size_t b = 0; b < blocks_.size(); ++b) {
        const std::vector<int>& block = blocks_[b];
        Point local = children_.empty() ? points.front() : children_[b].lift_next(points);
        if (children_.empty()) points = points.subspan(1);
        if (block.back() == root_) local.push_back(1);
        const int side = y[block.back()] * local.back();
        for (std::size_t i = 0; i < block.size(); ++i)
            y[block[i]] = static_cast<std::int8_t>(side * local[i]);
    }
    for (auto step = steps_.rbegin(); step != steps_.rend(); ++step)
        std::visit([&](const auto& rule) { rule.lift(y); }, *step);
    const std::int8_t one = y.back();
    y.pop_back();
    for (std::int8_t& spin : y) spin *= one;
    return y;
}

std::vector<Point> Reduction::project(const Point& x) const {
    if (x.size() != root_) throw std::invalid_argument("the point has the wrong number of entries");
    Point y = x;
    y.push_back(1);
    for (const Elimination& step : steps_)
        std::visit([&](const auto& rule) { rule.project(y); }, step);

    std::vector<Point> points;
    for (std::size_t b = 0; b < blocks_.size(); ++b) {
        Point local;
        for (const int v : blocks_[b])
            if (v != root_) local.push_back(static_cast<std::int8_t>(y[v] * y[root_]));
        if (children_.empty())
            points.push_back(std::move(local));
        else
            std::ranges::move(children_[b].project(local), std::back_inserter(points));
    }
    return points;
}

}  // namespace bqpgap
