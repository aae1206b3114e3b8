// A problem as a network, in which the source's side of a cut is the set of true literals.
//
// A term w y_i y_j is -|w|, plus 2|w| if it is frustrated. The doubled network has a node for each
// literal, and the term joins the two pairs of literals that it wants to agree, by edges of
// capacity |w|. The constant 1 is the source and -1 the sink. Then
//
//     f(x) = constant - sum |w| + (the capacity of the cut of x).
//
// If the couplings are balanced, that network is two mirror images with no edge between them. The
// single network is one of them, and its cuts count twice.
#pragma once

#include <array>
#include <vector>

#include "bqpgap/problem.hpp"
#include "engines/flow/capacity.hpp"
#include "engines/flow/switching.hpp"
#include "model/terms.hpp"

namespace bqpgap::flow {

/// As `for_each_term`. Where nothing was rounded it is inlined, since with images the passes over
/// the terms cost more than the flow.
template <class Visit>
void for_each_weight(const Problem& problem, Visit visit) {
    const int n = problem.size();
    const std::vector<Term>& residuals = problem.residuals().terms;
    if (!residuals.empty() && residuals.front().i < n) return for_each_term(problem, visit);
    for (int i = 0; i < n; ++i) {
        const auto neighbours = problem.neighbours(i);
        const auto couplings = problem.couplings(i);
        for (std::size_t k = neighbours.size(); k > 0 && neighbours[k - 1] > i; --k)
            visit(i, neighbours[k - 1], Exact(2 * couplings[k - 1]));
        if (const double c = problem.linear()[i]; c != 0) visit(i, n, Exact(2 * c));
    }
}

/// What one pass over the exact terms tells.
struct Survey {
    Survey(const Problem& problem, const Switching& switching);

    std::vector<int> degrees;  ///< By position.
    Digits digits;
    Exact least;  ///< constant - sum |w|.
    bool balanced = true;
};

template <class Capacity>
struct Network {
    struct Arc {
        int head;
        int reverse;
        /// Of this arc, and a copy of that of its reverse, which saves a search the jump there.
        std::array<Capacity, 2> residual;
    };

    /// The variable at position p has node p, for the literal "it has its sign in the switching".
    /// In the doubled network that node is 2p, and its negation 2p + 1.
    Network(const Problem& problem, const Switching& switching, const Survey& survey, double unit,
            bool doubled);

    int size() const { return static_cast<int>(excess.size()); }

    /// In the doubled network, the arc from not v to not u for the arc a from u to v. A point cuts
    /// both or neither.
    int mirror(int u, int a) const { return arcs[starts[u ^ 1] + (a - starts[u])].reverse; }

    std::vector<int> starts;  ///< Of each node's arcs, and then their number.
    std::vector<Arc> arcs;
    /// The residual capacity from the source, or minus that to the sink.
    std::vector<Capacity> excess;
};

template <class Capacity>
Network<Capacity>::Network(const Problem& problem, const Switching& switching, const Survey& survey,
                           double unit, bool doubled) {
    const int n = problem.size(), copies = doubled ? 2 : 1;
    starts.assign(copies * n + 1, 0);
    for (int u = 0; u < copies * n; ++u) starts[u + 1] = starts[u] + survey.degrees[u / copies];
    arcs.resize(starts.back());
    excess.resize(starts.size() - 1);

    std::vector<int> ends = starts;
    for_each_weight(problem, [&](int i, int j, const Exact& weight) {
        const Capacity size = in_units<Capacity>(weight, weight.sign() * unit);
        const int frustrated =
            weight.sign() * switching.signs[i] * (j < n ? switching.signs[j] : 1) > 0 ? 1 : 0;
        for (int negated = 0; negated < copies; ++negated) {
            const int u = copies * switching.positions[i] + negated;
            if (j == n) {
                excess[u] = negated == frustrated ? size : Capacity(0) - size;
                continue;
            }
            const int v = copies * switching.positions[j] + (negated ^ frustrated);
            const int forward = ends[u]++, backward = ends[v]++;
            arcs[forward] = {v, backward, {size, size}};
            arcs[backward] = {u, forward, {size, size}};
        }
    });
}

}  // namespace bqpgap::flow
