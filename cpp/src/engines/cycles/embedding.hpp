#pragma once

#include <cstddef>
#include <random>
#include <span>
#include <vector>

#include "bqpgap/isa.hpp"
#include "engines/cycles/graph.hpp"
#include "model/restriction.hpp"
#include "runtime/aligned.hpp"

namespace bqpgap::cycles {

/// A unit vector for each vertex. Their inner products are a z that the semidefinite relaxation
/// allows (Burer and Monteiro).
class Embedding {
public:
    /// Random, and the same every time.
    explicit Embedding(int vertex_count);
    /// Each class of `step` takes the vector of its first member.
    Embedding contract(const Restriction& step) const;
    std::size_t bytes() const { return vectors_.size() * sizeof(float); }

    /// Lowers costs'z by moving each vector in turn. Returns the lengths of their fields.
    std::vector<float> sweep(const Graph& graph, std::span<const float> costs, float momentum,
                             Isa isa);
    /// Writes z for every edge.
    void read(const Graph& graph, std::span<float> z, Isa isa) const;
    /// Writes z between u and each head, be there an edge or not.
    void read(int u, std::span<const Arc> arcs, float* z, Isa isa) const;

    /// The side of a random hyperplane on which each vertex lies, relative to the last.
    Point round(std::mt19937_64& random) const;

private:
    AlignedVector<float> vectors_;
};

}  // namespace bqpgap::cycles
