#include "engines/cycles/kernels/vectors.hpp"

#include "kernels/lanes.hpp"

namespace bqpgap::cycles::kernels {
namespace {

using bqpgap::kernels::Floats;
using bqpgap::kernels::kernel_isa;
using bqpgap::kernels::lanes;
using bqpgap::kernels::load;

constexpr int width = rank / lanes;

struct Vector {
    Floats parts[width];
};

Vector vector_of(const float* vectors, long v) {
    Vector vector;
    for (int w = 0; w < width; ++w) vector.parts[w] = load<Floats>(vectors + v * rank + w * lanes);
    return vector;
}

void add_multiple(Vector& sum, float factor, const Vector& term) {
    for (int w = 0; w < width; ++w) sum.parts[w] += factor * term.parts[w];
}

float dot(const Vector& a, const Vector& b) {
    Floats sum = a.parts[0] * b.parts[0];
    for (int w = 1; w < width; ++w) sum += a.parts[w] * b.parts[w];
    return bqpgap::kernels::sum_lanes(sum);
}

}  // namespace

template <>
float align_vector<kernel_isa>(float* vectors, int u, const Arc* arcs, int count,
                               const float* costs, float momentum) {
    // Two sums hide the latency of the additions.
    Vector field{}, second{};
    int k = 0;
    for (; k + 1 < count; k += 2) {
        add_multiple(field, costs[arcs[k].edge], vector_of(vectors, arcs[k].head));
        add_multiple(second, costs[arcs[k + 1].edge], vector_of(vectors, arcs[k + 1].head));
    }
    if (k < count) add_multiple(field, costs[arcs[k].edge], vector_of(vectors, arcs[k].head));
    add_multiple(field, 1, second);
    const float length = __builtin_sqrtf(dot(field, field));
    if (length < 1e-15F) return length;  // Its square may have underflowed.

    Vector moved{};
    add_multiple(moved, -(1 + momentum) / length, field);
    add_multiple(moved, -momentum, vector_of(vectors, u));
    const float scale = 1 / __builtin_sqrtf(dot(moved, moved));
    for (long w = 0; w < width; ++w)
        bqpgap::kernels::store(vectors + long{u} * rank + w * lanes, scale * moved.parts[w]);
    return length;
}

template <>
void inner_products<kernel_isa>(const float* vectors, int u, const Arc* arcs, int count,
                                float* products) {
    const Vector own = vector_of(vectors, u);
    for (int k = 0; k < count; ++k) products[k] = dot(own, vector_of(vectors, arcs[k].head));
}

}  // namespace bqpgap::cycles::kernels
