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
#include "presolve/rules.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <span>
#include <utility>

#include "presolve/queue.hpp"
#include "presolve/tuning.hpp"

namespace bqpgap {
namespace {

using Edge = ReductionGraph::Edge;

/// A quarter of a smaller number could lose digits to underflow.
constexpr double least_divisible = 0x1p-960;

/// Whether a vertex with these weights has two that make up nearly half of their total.
bool has_heavy_pair(std::span<const double> weights, double one_more) {
    double first = std::abs(one_more), second = 0, total = first;
    for (const double weight : weights) {
        total += std::abs(weight);
        second = std::max(second, std::min(first, std::abs(weight)));
        first = std::max(first, std::abs(weight));
    }
    return 2.001 * (first + second) >= total;
}

class VertexRemoval {
public:
    explicit VertexRemoval(ReductionGraph& graph)
        : graph_(graph), queue_(graph), partner_edges_(graph.size()) {
        for (int v = 0; v < graph.size(); ++v)
            pair_work_ += presolve::tuning::pair_work_per_edge * graph.degree(v);
    }

    void run(std::vector<Step>& steps, Control& control) {
        std::int64_t work = 0;
        while (const std::optional<int> v = queue_.pop()) {
            if ((work -= graph_.degree(*v) + 1) < 0) {
                if (control.should_stop()) break;
                work = presolve::tuning::work_between_polls;
            }
            if (graph_.degree(*v) == 0) continue;
            if (const std::optional<Merge> merge = find_merge(*v))
                steps.emplace_back(contract(*merge));
            else if (graph_.degree(*v) == 3 && is_divisible(*v))
                steps.emplace_back(replace_star(*v));
        }
    }

private:
    /// The y_u * y_v that keeps an edge.
    int kept_sign(const Edge& edge) const { return -graph_.weight(edge).sign(); }
    double size(const Edge& edge) const { return std::abs(graph_.weight(edge).value()); }
    /// Adds factor * |w|.
    Exact& add_size(Exact& sum, const Edge& edge, int factor) const {
        return sum.add(graph_.weight(edge), -factor * kept_sign(edge));
    }

    bool is_lighter(const Edge& a, const Edge& b) const {
        if (size(a) != size(b)) return size(a) < size(b);
        Exact difference;
        return add_size(add_size(difference, a, 1), b, -1).sign() < 0;
    }

    std::optional<Merge> find_merge(int u) {
        const std::vector<Edge>& edges = graph_.edges(u);
        const Edge& heaviest = *std::ranges::max_element(
            edges, [&](const Edge& a, const Edge& b) { return is_lighter(a, b); });
        Merge merge{.vertex = u, .anchor = heaviest.to, .sign = kept_sign(heaviest)};
        Exact lead;  // 2|w_ua| - R_u
        for (const Edge& edge : edges) add_size(lead, edge, &edge == &heaviest ? 1 : -1);
        if (lead.sign() >= 0) return merge;
        if (edges.size() <= 3) return std::nullopt;

        for (const double behind = -lead.value(); const Edge& second : edges) {
            // The last test only saves the cost of the exact one.
            if (&second == &heaviest || pair_work_ < 0 || 2 * size(second) < behind) continue;
            if (Exact both = lead; add_size(both, second, 2).sign() < 0) continue;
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
        if (graph_.degree(v) > presolve::tuning::partner_degree_ratio * graph_.degree(u))
            return false;
        pair_work_ -= graph_.degree(u) + graph_.degree(v);
        for (const Edge& edge : graph_.edges(v))
            if (edge.to != u) partner_edges_[edge.to] = &edge;

        Exact gain;
        for (const Edge& edge : graph_.edges(u)) {
            if (edge.to == v) continue;
            Exact joint = graph_.weight(edge);
            if (const Edge* other = std::exchange(partner_edges_[edge.to], nullptr))
                joint.add(graph_.weight(*other), kept_sign(second));
            gain.add(joint, &edge == &heaviest ? -kept_sign(edge) : -joint.sign());
        }
        for (const Edge& edge : graph_.edges(v))
            if (std::exchange(partner_edges_[edge.to], nullptr) != nullptr)
                add_size(gain, edge, -1);
        return gain.sign() >= 0;
    }

    /// Moves the fewer edges, so that an edge moves O(log n) times. The root stays.
    Merge contract(Merge merge) {
        const auto rank = [&](int v) { return std::pair(graph_.is_root(v), graph_.degree(v)); };
        merge.keeps_anchor = rank(merge.anchor) >= rank(merge.vertex);
        const int kept = merge.keeps_anchor ? merge.anchor : merge.vertex;
        const std::vector<Edge> edges = graph_.detach(merge.anchor + merge.vertex - kept);
        for (const Edge& edge : edges)
            graph_.add(kept, edge.to, Exact().add(graph_.weight(edge), merge.sign));
        for (const Edge& edge : edges) queue_.push(edge.to);
        return merge;
    }

    bool is_divisible(int v) const {
        bool divisible = true;
        for (const Edge& edge : graph_.edges(v))
            graph_.weight(edge).for_each_part(
                [&](double part) { divisible = divisible && std::abs(part) >= least_divisible; });
        return divisible;
    }

    Star replace_star(int v) {
        const std::vector<Edge> edges = graph_.detach(v);
        const Edge &a = edges[0], &b = edges[1], &c = edges[2];
        Star star{.vertex = v, .neighbours = {a.to, b.to, c.to}};
        // The Walsh transform of -|w_a + w_b y_b + w_c y_c|.
        std::array<Exact, 4> terms;
        for (const int y_b : {-1, 1}) {
            for (const int y_c : {-1, 1}) {
                Exact field = graph_.weight(a);
                field.add(graph_.weight(b), y_b).add(graph_.weight(c), y_c);
                const int best = field.sign() > 0 ? -1 : 1;
                star.best[y_b > 0][y_c > 0] = static_cast<std::int8_t>(best);
                for (int k = 0; const int factor : {1, y_b, y_c, y_b * y_c})
                    terms[k++].add(field, 0.25 * best * factor);
            }
        }
        graph_.add(a.to, a.to, terms[0]);
        graph_.add(a.to, b.to, terms[1]);
        graph_.add(a.to, c.to, terms[2]);
        graph_.add(b.to, c.to, terms[3]);
        for (const Edge& edge : edges) queue_.push(edge.to);
        return star;
    }

    ReductionGraph& graph_;
    ReductionQueue queue_;
    std::vector<const Edge*> partner_edges_;  ///< Scratch, all null between uses.
    std::int64_t pair_work_ = presolve::tuning::pair_work_base;
};

}  // namespace

bool may_lose_vertices(const Problem& problem) {
    for (int i = 0; i < problem.size(); ++i)
        if (has_heavy_pair(problem.couplings(i), problem.linear()[i])) return true;
    return problem.has_linear() && has_heavy_pair(problem.linear(), 0);
}

void remove_vertices(ReductionGraph& graph, std::vector<Step>& steps, Control& control) {
    VertexRemoval(graph).run(steps, control);
}

}  // namespace bqpgap
