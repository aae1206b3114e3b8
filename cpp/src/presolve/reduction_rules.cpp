// Call an edge broken when its term w y_u y_v is positive. Flipping a set of vertices lowers the
// value by twice the sum of the terms that leave the set. If a point that breaks the edge (u, a)
// can always be mended by such a flip at no cost, some minimiser keeps the edge, and it is
// contracted. Let R_u be the total |w| at u.
//
// - Dominant edge: if 2|w_ua| >= R_u, flip u. This covers degrees 1 and 2, and large linear terms.
// - Dominant pair: if 2|w_ua| + 2|w_uv| >= R_u, flip u when (u, v) is broken too. Otherwise
//   t = y_u y_v is known, and flipping both u and v gains at least twice
//   |w_ua + t w_va| - sum over the other k of |w_uk + t w_vk|, if w_ua + t w_va has the sign of
//   w_ua. In a QUBO with penalties, this drops a variable that a rival can always replace.
// - Star: the best term of a vertex with three neighbours is an even function of their three signs,
//   which is a constant plus a triangle.
#include "presolve/reduction_rules.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "presolve/reduction_queue.hpp"

namespace bqpgap {
namespace {

using Edge = ReductionGraph::Edge;

/// The search for pairs visits this many edges in all, and so many more for each of the graph's.
constexpr std::int64_t pair_work_base = 1 << 20;
constexpr std::int64_t pair_work_per_edge = 16;
/// About a millisecond of edge visits.
constexpr std::int64_t work_between_polls = 1 << 15;

bool surely_nonnegative(const Sum& sum) { return sum.value() >= sum.error(); }

/// The y_u * y_v that keeps an edge.
int kept_sign(const Edge& edge) { return edge.weight > 0 ? -1 : 1; }

class Eliminator {
public:
    explicit Eliminator(ReductionGraph& graph)
        : graph_(graph), queue_(graph), partner_weights_(graph.root() + 1) {
        for (int v = 0; v <= graph.root(); ++v) pair_work_ += pair_work_per_edge * graph.degree(v);
    }

    std::vector<Elimination> run(Control& control) {
        std::vector<Elimination> steps;
        std::int64_t work = 0;
        while (const std::optional<int> v = queue_.pop()) {
            if ((work -= graph_.degree(*v) + 1) < 0) {
                if (control.should_stop()) break;
                work = work_between_polls;
            }
            if (graph_.degree(*v) == 0) continue;
            if (const std::optional<Merge> merge = find_merge(*v))
                steps.emplace_back(contract(*merge));
            else if (graph_.degree(*v) == 3)
                steps.emplace_back(replace_star(*v));
        }
        return steps;
    }

private:
    std::optional<Merge> find_merge(int u) {
        const std::vector<Edge>& edges = graph_.edges(u);
        const Edge& heaviest =
            *std::ranges::max_element(edges, {}, [](const Edge& e) { return std::abs(e.weight); });
        Merge merge{.vertex = u, .anchor = heaviest.to, .sign = kept_sign(heaviest)};
        Sum lead;  // 2|w_ua| - R_u
        for (const Edge& edge : edges)
            lead += (&edge == &heaviest ? 1 : -1) * std::abs(edge.weight);
        if (surely_nonnegative(lead)) return merge;
        if (edges.size() <= 3) return std::nullopt;

        for (const Edge& second : edges) {
            if (&second == &heaviest || pair_work_ < 0) continue;
            // The first test only saves the cost of the second.
            const double twice = 2 * std::abs(second.weight);
            if (lead.value() + twice < 0 || !surely_nonnegative(Sum(lead) += twice)) continue;
            if (!pair_flip_pays(u, heaviest, second)) continue;
            merge.partner = second.to;
            merge.partner_sign = kept_sign(second);
            return merge;
        }
        return std::nullopt;
    }

    /// Whether flipping both ends of `second` costs nothing when it is kept and `heaviest` broken.
    bool pair_flip_pays(int u, const Edge& heaviest, const Edge& second) {
        const int v = second.to;
        // A partner of much higher degree hardly ever passes, and is costly to try.
        if (graph_.degree(v) > 4 * graph_.degree(u)) return false;
        pair_work_ -= graph_.degree(u) + graph_.degree(v);
        for (const Edge& edge : graph_.edges(v))
            if (edge.to != u) partner_weights_[edge.to] = kept_sign(second) * edge.weight;

        Sum gain;
        for (const Edge& edge : graph_.edges(u)) {
            if (edge.to == v) continue;
            const double other = std::exchange(partner_weights_[edge.to], 0);
            // Rounding never changes the sign of a sum of two.
            const int sign = &edge == &heaviest        ? -kept_sign(edge)
                             : edge.weight + other > 0 ? -1
                                                       : 1;
            (gain += sign * edge.weight) += sign * other;
        }
        for (const Edge& edge : graph_.edges(v))
            gain += -std::abs(std::exchange(partner_weights_[edge.to], 0));
        return surely_nonnegative(gain);
    }

    /// Moves the fewer edges, so that an edge moves O(log n) times. The root stays.
    Merge contract(Merge merge) {
        const auto rank = [&](int v) { return std::pair(v == graph_.root(), graph_.degree(v)); };
        merge.keeps_anchor = rank(merge.anchor) >= rank(merge.vertex);
        const int kept = merge.keeps_anchor ? merge.anchor : merge.vertex;
        const std::vector<Edge> edges = graph_.detach(merge.anchor + merge.vertex - kept);
        for (const Edge& edge : edges) graph_.add(kept, edge.to, merge.sign * edge.weight);
        for (const Edge& edge : edges) queue_.push(edge.to);
        return merge;
    }

    Star replace_star(int v) {
        Star star{.vertex = v, .edges = {}};
        std::ranges::copy(graph_.detach(v), star.edges.begin());
        const auto& [a, b, c] = star.edges;
        // The Walsh transform of -|w_a + w_b y_b + w_c y_c|.
        std::array<Sum, 4> terms;
        for (const int y_b : {-1, 1}) {
            for (const int y_c : {-1, 1}) {
                Sum field;
                ((field += a.weight) += y_b * b.weight) += y_c * c.weight;
                const double size = std::abs(field.value()), quarter = size / 4;
                graph_.add_error(field.error());
                graph_.add_error(std::abs(size - 4 * quarter));  // Underflow.
                terms[0] += -quarter;
                terms[1] += -quarter * y_b;
                terms[2] += -quarter * y_c;
                terms[3] += -quarter * y_b * y_c;
            }
        }
        graph_.add(a.to, a.to, terms[0].value());
        graph_.add(a.to, b.to, terms[1].value());
        graph_.add(a.to, c.to, terms[2].value());
        graph_.add(b.to, c.to, terms[3].value());
        for (const Sum& term : terms) graph_.add_error(term.error());
        for (const Edge& edge : star.edges) queue_.push(edge.to);
        return star;
    }

    ReductionGraph& graph_;
    ReductionQueue queue_;
    std::vector<double> partner_weights_;  ///< Scratch, all zero between uses.
    std::int64_t pair_work_ = pair_work_base;
};

}  // namespace

void Merge::lift(Point& y) const {
    if (keeps_anchor)
        y[vertex] = static_cast<std::int8_t>(sign * y[anchor]);
    else
        y[anchor] = static_cast<std::int8_t>(sign * y[vertex]);
}

void Merge::project(Point& y) const {
    if (y[vertex] == sign * y[anchor]) return;
    if (y[vertex] * y[partner] == partner_sign) y[partner] *= -1;
    y[vertex] *= -1;
}

void Star::lift(Point& y) const {
    Sum field;
    for (const Edge& edge : edges) field += edge.weight * y[edge.to];
    y[vertex] = field.value() > 0 ? -1 : 1;
}

std::vector<Elimination> eliminate_vertices(ReductionGraph& graph, Control& control) {
    return Eliminator(graph).run(control);
}

}  // namespace bqpgap
