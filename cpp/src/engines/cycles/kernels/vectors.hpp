// The inner loops on one unit vector for each vertex of a sparse graph, in float32.
#pragma once

#include "engines/cycles/arc.hpp"
#include "kernels/dispatch.hpp"

namespace bqpgap::cycles::kernels {

/// The length of a vector: a multiple of every vector width. Triangles raise the rank of the
/// optimum, and with 32 or less the multipliers settle where they prove much less.
inline constexpr int rank = 64;

/// Turns the vector of u against its field, the sum of costs[edge] * (vector of head) over its
/// arcs, and further by `momentum` times the way there. Returns the length of the field.
template <Isa>
float align_vector(float* vectors, int u, const Arc* arcs, int count, const float* costs,
                   float momentum);

/// Writes the inner product of the vector of u with that of each head.
template <Isa>
void inner_products(const float* vectors, int u, const Arc* arcs, int count, float* products);

}  // namespace bqpgap::cycles::kernels
