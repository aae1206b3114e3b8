#include "engines/triangular/kernels/expand.hpp"

#include "engines/triangular/kernels/child_sums.hpp"

namespace bqpgap::kernels {
namespace {

template <int Words>
int expand(const Level level, const Nodes parents, float radius, const Nodes children) {
    const Ints numbers = lane_numbers();
    std::int32_t* out = children.columns + children.count;
    for (int first = 0; first < parents.count; first += lanes) {
        const std::int32_t* node = parents.columns + first;
        const auto [plus, minus, entry] = child_sums<Words>(level, node, parents.stride);
        // No sum is negative, so a limit of 0 drops the lanes past the last parent.
        const Floats limit = numbers < parents.count - first ? Floats{} + radius : Floats{};
        const Selection keep_plus(plus, limit), keep_minus(minus, limit);
        std::int32_t* second = out + keep_plus.count();
        keep_plus.pack(out, bits_of(plus));
        keep_minus.pack(second, bits_of(minus));
        pack_words<Words>(level.depth, node, parents.stride, keep_plus, out, keep_minus, second,
                          children.stride);
        out = second + keep_minus.count();
    }
    return static_cast<int>(out - children.columns);
}

}  // namespace

template <>
int expand_nodes<kernel_isa>(const Level& level, Nodes parents, float radius, Nodes children) {
    switch (level.depth / word_bits + 1) {
        case 1:
            return expand<1>(level, parents, radius, children);
        case 2:
            return expand<2>(level, parents, radius, children);
        case 3:
            return expand<3>(level, parents, radius, children);
        default:
            return expand<0>(level, parents, radius, children);
    }
}

template <>
void score_children<kernel_isa>(const Level& level, Nodes parents, float* plus, float* minus) {
    for (int first = 0; first < parents.count; first += lanes) {
        const Sums sums = child_sums<0>(level, parents.columns + first, parents.stride);
        store(plus + first, sums.plus);
        store(minus + first, sums.minus);
    }
}

}  // namespace bqpgap::kernels
