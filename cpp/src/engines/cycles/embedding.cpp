#include "engines/cycles/embedding.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <random>

#include "engines/cycles/kernels/vectors.hpp"

namespace bqpgap::cycles {

Embedding::Embedding(int vertex_count) : vectors_(std::size_t{kernels::rank} * vertex_count) {
    std::mt19937 random(vertex_count);
    const float entry = 1 / std::sqrt(float{kernels::rank});
    std::ranges::generate(vectors_, [&] { return random() % 2 == 0 ? entry : -entry; });
}

Embedding Embedding::contract(const Restriction& step) const {
    Embedding smaller(0);
    for (const std::ptrdiff_t v : step.representatives()) {
        const auto first = vectors_.begin() + v * kernels::rank;
        smaller.vectors_.insert(smaller.vectors_.end(), first, first + kernels::rank);
    }
    return smaller;
}

std::vector<float> Embedding::sweep(const Graph& graph, std::span<const float> costs,
                                    float momentum, Isa isa) {
    std::vector<float> fields(graph.vertex_count());
    bqpgap::kernels::dispatch(isa, [&]<Isa I> {
        for (int u = 0; u < graph.vertex_count(); ++u) {
            const auto arcs = graph.arcs(u);
            fields[u] =
                kernels::align_vector<I>(vectors_.data(), u, arcs.data(),
                                         static_cast<int>(arcs.size()), costs.data(), momentum);
        }
    });
    return fields;
}

void Embedding::read(const Graph& graph, std::span<float> z, Isa isa) const {
    // The edges are sorted, so those from u to later vertices come together.
    for (int u = 0, first = 0; u < graph.vertex_count(); ++u) {
        int last = first;
        while (last < graph.edge_count() && graph.edge(last).u == u) ++last;
        read(u, graph.arcs(u).last(last - first), z.data() + first, isa);
        first = last;
    }
}

void Embedding::read(int u, std::span<const Arc> arcs, float* z, Isa isa) const {
    bqpgap::kernels::dispatch(isa, [&]<Isa I> {
        kernels::inner_products<I>(vectors_.data(), u, arcs.data(), static_cast<int>(arcs.size()),
                                   z);
    });
}

Point Embedding::round(std::mt19937_64& random) const {
    std::array<float, kernels::rank> normal;
    for (float& entry : normal) entry = std::normal_distribution<float>()(random);
    const auto above = [&](std::size_t v) {
        return std::transform_reduce(normal.begin(), normal.end(), &vectors_[v * kernels::rank],
                                     0.0F) > 0;
    };
    Point x(vectors_.size() / kernels::rank - 1);
    const bool side = above(x.size());
    for (std::size_t v = 0; v < x.size(); ++v) x[v] = above(v) == side ? 1 : -1;
    return x;
}

}  // namespace bqpgap::cycles
