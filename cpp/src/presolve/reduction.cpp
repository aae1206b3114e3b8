// The rules remove what vertices they can, the graph is split at its cut vertices, and so on in
// turn.
#include "presolve/reduction.hpp"

#include <algorithm>
#include <iterator>
#include <numeric>
#include <stdexcept>
#include <utility>

#include "model/terms.hpp"
#include "presolve/blocks.hpp"
#include "presolve/rules.hpp"
#include "presolve/tuning.hpp"
#include "runtime/assert.hpp"

namespace bqpgap {
namespace {

using Blocks = std::vector<std::vector<int>>;

/// Whether the graph of the problem, with its root if it has linear terms, is one block.
bool is_one_block(const Problem& problem) {
    const int n = problem.size();
    std::vector<int> fielded;
    for (int i = 0; i < n; ++i)
        if (problem.linear()[i] != 0) fielded.push_back(i);
    const Blocks blocks = find_blocks(
        n + 1, n,
        [&](int v) {
            return int(v == n ? fielded.size()
                              : problem.neighbours(v).size() + (problem.linear()[v] != 0));
        },
        [&](int v, int k) {
            return v == n                                  ? fielded[k]
                   : k < std::ssize(problem.neighbours(v)) ? problem.neighbours(v)[k]
                                                           : n;
        });
    return blocks.size() == 1 && std::ssize(blocks[0]) == n + (fielded.empty() ? 0 : 1);
}

/// Gives each block but the first at a cut vertex a copy of it, and returns the blocks.
Blocks split_blocks(ReductionGraph& graph, int root, std::vector<Step>& steps) {
    Blocks blocks = find_blocks(
        graph.size(), root, [&](int v) { return graph.degree(v); },
        [&](int v, int k) { return graph.edges(v)[k].to; });
    const std::size_t before = steps.size();
    std::vector<bool> taken(graph.size());
    for (std::vector<int>& block : blocks) {
        const int joint = block.back();
        const bool shared = taken[joint];
        for (const int v : block) taken[v] = true;
        if (!shared) continue;
        std::vector<int> members(block.begin(), block.end() - 1);
        block.back() = graph.copy_vertex(joint, members);
        steps.emplace_back(Split{joint, block.back(), std::move(members)});
    }
    // A block is turned to agree with the one that it hangs from, so that one is undone first.
    std::reverse(steps.begin() + before, steps.end());
    return blocks;
}

}  // namespace

Reduction::Reduction(const Problem& problem, Control& control)
    : rows_(problem.is_constrained() ? RowReduction::of(problem, control) : std::nullopt),
      size_((rows_ ? rows_->pieces.front() : problem).size()),
      vertices_(size_ + 1) {
    if (const Problem& first = rows_ ? rows_->pieces.front() : problem; !reduce(first, control)) {
        steps_.clear();
        components_ = {{std::vector<int>(size_), size_}};
        std::iota(components_[0].variables.begin(), components_[0].variables.end(), 0);
        parts_ = {first};
    }
    if (!rows_) return;
    std::move(rows_->pieces.begin() + 1, rows_->pieces.end(), std::back_inserter(parts_));
    rows_->pieces.clear();
    uncertainty_ = problem.residuals().declared;
}

bool Reduction::reduce(const Problem& problem, Control& control) {
    const auto stopped = [&] { return size_ > 0 && control.should_stop(); };
    if (problem.is_constrained() || stopped()) return false;
    if (!may_lose_vertices(problem) && (stopped() || is_one_block(problem))) return false;
    std::optional<ReductionGraph> graph = ReductionGraph::of(problem, control);
    if (!graph) return false;

    Blocks blocks;
    for (int round = 0; round < presolve::tuning::most_rounds; ++round) {
        remove_vertices(*graph, steps_, control);
        if (stopped()) return false;
        const std::size_t before = steps_.size();
        blocks = split_blocks(*graph, size_, steps_);
        if (steps_.size() == before) break;
    }
    if (steps_.empty() && is_one_block(problem)) return false;

    std::vector<int> positions(graph->size());
    for (const std::vector<int>& block : blocks) {
        if (stopped()) return false;
        add_part(*graph, block, positions);
    }
    vertices_ = graph->size();
    constant_ = graph->constant();
    uncertainty_ = problem.residuals().declared;
    return true;
}

void Reduction::add_part(const ReductionGraph& graph, const std::vector<int>& vertices,
                         std::vector<int>& positions) {
    Component& component = components_.emplace_back();
    for (const int v : vertices) {
        BQPGAP_ASSERT(!graph.is_root(v) || component.root < 0);
        if (graph.is_root(v))
            component.root = v;
        else
            component.variables.push_back(v);
    }
    const int n = static_cast<int>(component.variables.size());
    for (int i = 0; i < n; ++i) positions[component.variables[i]] = i;
    if (component.root >= 0) positions[component.root] = n;

    ExactBuilder builder(n);
    for (int i = 0; i < n; ++i)
        for (const auto& edge : graph.edges(component.variables[i]))
            if (positions[edge.to] > i) builder.add(i, positions[edge.to], graph.weight(edge));
    parts_.push_back(builder.build());
}

Point Reduction::lift(const std::vector<Point>& points) const {
    if (!std::ranges::equal(points, parts_, {}, std::ranges::ssize, &Problem::size))
        throw std::invalid_argument("lifting needs one point of the right size for each part");
    Point y(vertices_, 1);
    for (std::size_t k = 0; k < components_.size(); ++k)
        for (std::size_t i = 0; const int v : components_[k].variables) y[v] = points[k][i++];
    postsolve(steps_, y);
    const std::int8_t one = y[size_];
    y.resize(size_);
    for (std::int8_t& spin : y) spin *= one;
    if (!rows_) return y;
    std::vector<Point> pieces = {std::move(y)};
    pieces.insert(pieces.end(), points.begin() + std::ssize(components_), points.end());
    return rows_->lift(pieces);
}

std::vector<Point> Reduction::project(const Point& x) const {
    if (x.size() != (rows_ ? rows_->restriction.size() : size_))
        throw std::invalid_argument("the point has the wrong number of entries");
    std::vector<Point> pieces = rows_ ? rows_->project(x) : std::vector<Point>{x};
    Point y = std::move(pieces.front());
    y.resize(vertices_, 1);
    replay(steps_, y);
    std::vector<Point> points;
    for (const auto& [variables, root] : components_) {
        Point& point = points.emplace_back();
        for (const int v : variables)
            point.push_back(static_cast<std::int8_t>(y[v] * (root < 0 ? 1 : y[root])));
    }
    points.insert(points.end(), pieces.begin() + 1, pieces.end());
    return points;
}

}  // namespace bqpgap
