#include "sdp/triangle_separation.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <functional>

#include "kernels/unit_vectors.hpp"
#include "sdp/tuning.hpp"

namespace bqpgap {
namespace {

struct Candidate {
    int packed;
    std::int16_t i, j;
    auto operator<=>(const Candidate&) const = default;
};

std::uint64_t key(const Triangle& triangle) {
    std::uint64_t key = 0;
    for (int k = 0; k < 3; ++k)
        key = key << 16 | 2 * triangle.variables[k] | static_cast<int>(triangle.signs[k] > 0);
    return key;
}

std::int8_t sign(float value) { return value > 0 ? 1 : -1; }

}  // namespace

void merge_triangles(std::vector<Triangle>& triangles) {
    // The triangles of the last round come first, and are in order already.
    const auto fresh = std::ranges::is_sorted_until(triangles, {}, key);
    std::ranges::sort(fresh, triangles.end(), {}, key);
    std::ranges::inplace_merge(triangles, fresh, {}, key);
    std::size_t kept = 0;
    for (const Triangle& triangle : triangles) {
        if (kept > 0 && key(triangles[kept - 1]) == key(triangle))
            triangles[kept - 1].multiplier += triangle.multiplier;
        else
            triangles[kept++] = triangle;
    }
    triangles.resize(kept);
}

std::vector<Triangle> violated_triangles(const float* X, int n, int padded, std::size_t limit,
                                         Control& control) {
    std::vector<Candidate> candidates;
    std::vector<int> packed(n);
    const int threshold = std::bit_cast<int>(1 + sdp::tuning::least_violation);
    for (int i = 0; i < n && (i % 32 != 31 || !control.should_stop()); ++i) {
        kernels::dispatch(control.isa(), [&]<Isa I> {
            kernels::most_violated<I>(X, n, padded, i, packed.data());
        });
        for (int j = i + 1; j < n; ++j)
            if (packed[j] > threshold)
                candidates.push_back({packed[j], std::int16_t(i), std::int16_t(j)});
    }
    if (candidates.size() > limit) {
        std::nth_element(candidates.begin(), candidates.begin() + std::ptrdiff_t(limit),
                         candidates.end(), std::greater{});
        candidates.resize(limit);
    }

    std::vector<Triangle> triangles;
    for (const auto [bits, i, j] : candidates) {
        const auto k = static_cast<std::int16_t>(bits & kernels::third_mask);
        const float ij = X[i * padded + j], ik = X[i * padded + k], jk = X[j * padded + k];
        const bool alike = std::abs(ik + jk) - ij > std::abs(ik - jk) + ij;
        const std::int8_t first = sign(alike ? -ik - jk : jk - ik);
        triangles.push_back({{i, j, k}, {first, std::int8_t(alike ? first : -first), 1}});
        triangles.back().normalise();
    }
    return triangles;
}

}  // namespace bqpgap
