#include "paper/exclusion/region.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "linalg/norms.hpp"
#include "linalg/rounding.hpp"

namespace bqpgap {
namespace {

/// Far above the rounding of the few operations that size a region.
constexpr double padding = 1 + 0x1p-20;

double round_up_to_8_bits(double value) {
    const double unit = binary_scale(value) / 128;
    return std::ceil(value / unit) * unit;
}

/// Sides in the ratios of 2^(j/k) keep their shape when the longest is halved, as a sheet of A4
/// does. The parts of a cube do not, and on average have a longer diagonal for their volume.
std::vector<double> staggered_sides(int k) {
    std::vector<double> sides(k);
    for (int j = 0; j < k; ++j) sides[j] = round_up_to_8_bits(std::exp2(-1.0 * j / k));
    return sides;
}

Region make_region(const LowRankForm& form, std::vector<double> centre, std::vector<double> half) {
    Region region{std::move(centre), std::move(half), form.linear_norm, 0};
    for (int j = 0; j < form.rank(); ++j) {
        const double reach = region.centre[j] + region.half[j];
        region.norm1 += reach * form.extents[j];
        region.norm2 += reach * reach;
    }
    return region;
}

Region enclosing_box(const LowRankForm& form) {
    std::vector<double> half = staggered_sides(form.rank());
    const double longest = std::ranges::max(form.extents);
    for (int j = 0; j < form.rank(); ++j) {
        double side = 2 * longest * half[j];
        while (side / 2 >= form.extents[j]) side /= 2;
        half[j] = round_up_to_8_bits(side);
    }
    return make_region(form, std::vector<double>(form.rank()), std::move(half));
}

/// z or -z is s times a point of one of k faces of a box, and s >= |z| / |sides|. The extents of
/// z then trim the faces, and rule some out.
std::vector<Region> faces(const LowRankForm& form, double floor) {
    const int k = form.rank();
    const std::vector<double> sides = staggered_sides(k);
    const double least_multiple = std::sqrt(floor / inner(sides, sides)) / padding;
    std::vector<double> reach(k);
    for (int j = 0; j < k; ++j)
        reach[j] = std::min(sides[j], round_up_to_8_bits(form.extents[j] / least_multiple));
    std::vector<Region> regions;
    for (int j = 0; j < k; ++j) {
        if (reach[j] < sides[j]) continue;
        std::vector<double> centre(k), half = reach;
        std::swap(centre[j], half[j]);
        regions.push_back(make_region(form, std::move(centre), std::move(half)));
        regions.back().stretch = std::sqrt(3 * floor / regions.back().norm2);
    }
    return regions;
}

}  // namespace

int halve_longest(std::vector<double>& half) {
    const auto longest = std::ranges::max_element(half);
    *longest /= 2;
    return static_cast<int>(longest - half.begin());
}

std::vector<Region> starting_regions(const LowRankForm& form, double floor) {
    return form.central() ? faces(form, floor) : std::vector{enclosing_box(form)};
}

}  // namespace bqpgap
