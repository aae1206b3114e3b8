#include "engines/elimination/graph.hpp"

#include <algorithm>
#include <bit>
#include <climits>
#include <cmath>
#include <numeric>
#include <utility>

#include "model/terms.hpp"

namespace bqpgap::elimination {
namespace {

/// The weights add up to less than 2^this, so no sum of a few such totals overflows a Wide.
constexpr int total_bits = 122;

/// The exponent of the lowest bit of a nonzero double.
int lowest_bit(double value) {
    int exponent = 0;
    const auto digits = static_cast<Index>(std::ldexp(std::frexp(std::abs(value), &exponent), 53));
    return exponent - 53 + std::countr_zero(digits);
}

Wide common_divisor(const std::vector<Wide>& values) {
    Wide divisor = 0;
    for (std::size_t k = 0; k < values.size() && divisor != 1; ++k)
        for (Wide rest = magnitude_of(values[k]); rest != 0;)
            divisor = std::exchange(rest, divisor % rest);
    return std::max<Wide>(divisor, 1);
}

Wide heaviest_vertex(const Graph& graph, const Weights& weights, int last) {
    Wide heaviest = 0;
    for (int v = 0; v < graph.size(); ++v) {
        Wide total = 0;
        for (int arc = graph.starts[v]; arc < graph.starts[v + 1]; ++arc)
            total += magnitude_of(weights.of_arc[arc]);
        if (v != last) heaviest = std::max(heaviest, total);
    }
    return heaviest;
}

}  // namespace

WeightedGraph weighted_graph(const Problem& problem, const Point& reference) {
    const int n = problem.size();
    Graph graph{std::vector<int>(n + 2), {}};
    double total = 0;
    int exponent = INT_MAX;
    for_each_term(problem, [&](int i, int j, const Exact& weight) {
        if (i == j) return;
        ++graph.starts[i + 1];
        ++graph.starts[j + 1];
        weight.for_each_part([&](double part) {
            total += std::abs(part);
            exponent = std::min(exponent, lowest_bit(part));
        });
    });
    // One bit is spare for the rounding of `total`.
    exponent =
        total > 0 ? std::max(exponent, std::min(std::ilogb(total), 1100) + 2 - total_bits) : 0;

    std::partial_sum(graph.starts.begin(), graph.starts.end(), graph.starts.begin());
    graph.heads.resize(graph.starts.back());
    Weights weights{std::vector<Wide>(graph.heads.size())};
    std::vector<int> next = graph.starts;
    for_each_term(problem, [&](int i, int j, const Exact& weight) {
        if (i == j) return;
        Wide whole = 0;
        weight.for_each_part([&](double part) {
            whole += static_cast<Wide>(std::ldexp(part, -exponent));
            if (lowest_bit(part) < exponent) ++weights.margin;
        });
        // Flipping one end changes the term by -2 times its value at the reference.
        whole *= -reference[i] * (j < n ? reference[j] : 1);
        graph.heads[next[i]] = j;
        graph.heads[next[j]] = i;
        weights.of_arc[next[i]++] = weights.of_arc[next[j]++] = whole;
    });
    const Wide divisor = weights.margin == 0 ? common_divisor(weights.of_arc) : 1;
    if (divisor > 1)
        for (Wide& weight : weights.of_arc) weight /= divisor;
    weights.unit = std::ldexp(static_cast<double>(divisor), exponent + 1);
    return {std::move(graph), std::move(weights)};
}

void move_reference(const Graph& graph, const Flips& flips, Weights& weights) {
    for (int v = 0; v < graph.size(); ++v)
        for (int arc = graph.starts[v]; arc < graph.starts[v + 1]; ++arc)
            if (flips[v] != flips[graph.heads[arc]]) weights.of_arc[arc] = -weights.of_arc[arc];
}

Point flipped(Point reference, const Flips& flips) {
    for (std::size_t i = 0; i < reference.size(); ++i)
        if (flips[i] != flips.back()) reference[i] = static_cast<std::int8_t>(-reference[i]);
    return reference;
}

Wide cut_weight(const Graph& graph, const Weights& weights, const Flips& flips) {
    Wide total = 0;
    for (int v = 0; v < graph.size(); ++v)
        for (int arc = graph.starts[v]; flips[v] != 0 && arc < graph.starts[v + 1]; ++arc)
            if (flips[graph.heads[arc]] == 0) total += weights.of_arc[arc];
    return total;
}

int lane_bytes_for(const Graph& graph, const Weights& weights, int last) {
    const Wide heaviest = heaviest_vertex(graph, weights, last);
    int bytes = 1;
    while (heaviest >> (8 * bytes - 1) != 0) bytes *= 2;
    return bytes;
}

Weights rounded_to(int lane_bytes, const Graph& graph, Weights weights, int last) {
    const Wide heaviest = heaviest_vertex(graph, weights, last);
    int shift = 0;
    while (heaviest >> shift >> (8 * lane_bytes - 1) != 0) ++shift;
    if (shift == 0) return weights;
    // Rounding towards 0 makes no vertex heavier. Each edge loses at both of its arcs.
    Wide lost = 0;
    for (Wide& weight : weights.of_arc) {
        const Wide kept = magnitude_of(weight) >> shift;
        lost += magnitude_of(weight) - (kept << shift);
        weight = weight < 0 ? -kept : kept;
    }
    weights.margin = ((weights.margin + lost / 2) >> shift) + 1;
    weights.unit = std::ldexp(weights.unit, shift);
    return weights;
}

int degeneracy(const Problem& problem) {
    const int n = problem.size();
    std::vector<int> degrees(n), removable;
    for (int v = 0; v < n; ++v) degrees[v] = static_cast<int>(problem.neighbours(v).size());
    // Removes the vertices of degree `level`, and those that this brings down to it.
    int level = -1;
    for (int left = n; left > 0;) {
        int least = n;
        for (const int degree : degrees)
            if (degree > level) least = std::min(least, degree);
        level = least;
        for (int v = 0; v < n; ++v)
            if (degrees[v] == level) removable.push_back(v);
        for (; !removable.empty(); --left) {
            const int v = removable.back();
            removable.pop_back();
            for (const int u : problem.neighbours(v))
                if (--degrees[u] == level) removable.push_back(u);
        }
    }
    return std::max(level, 0);
}

}  // namespace bqpgap::elimination
