#include "paper/exclusion/coarse.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "linalg/norms.hpp"
#include "linalg/rounding.hpp"
#include "paper/exclusion/tuning.hpp"

namespace bqpgap {
namespace {

using kernels::quarters;

/// Entries below this share of the largest sum are stored as 0, since subnormal floats are slow.
constexpr double negligible = 0x1p-70;
/// A centre is exact in a float while no side has shrunk by more than this.
constexpr double finest_float_side = 0x1p-13;

int padded(int floats) {
    return (floats + kernels::record_alignment - 1) & -kernels::record_alignment;
}

/// The error of |v|_1 = 2 sum(max(v, d)) - sum(v) - sum(d), in roundings of `Region::norm1`. Each
/// level rounds v and its sum once, and each lane of the narrowest vector adds up rows / 4 terms.
double norm1_error(const Region& region, int rows, int depth) {
    return accumulated_roundoff(3 * depth + rows / 2.0 + 32, float_roundoff) * region.norm1;
}

/// Each level updates |m|^2 with six roundings, and the test itself takes a few more.
double norm2_error(const Region& region, int depth) {
    return accumulated_roundoff(6 * depth + 8, float_roundoff) * region.norm2;
}

}  // namespace

CoarseSearch::CoarseSearch(ExclusionPass& pass, const Region& region)
    : pass_(pass),
      form_(pass.form),
      region_(region),
      layout_{padded(form_.size()), padded(form_.size()) + padded(1 + form_.rank())},
      batch_(std::clamp(exclusion::tuning::batch_floats / layout_.stride & -4, 8,
                        kernels::largest_batch)) {
    kernels::Tier& root = add_level(region.half).tier;
    write_record(form_.field(region.centre), region.centre, root.records);
    root.norms2[0] = static_cast<float>(inner(region.centre, region.centre));
}

void CoarseSearch::write_record(std::span<const double> field, std::span<const double> centre,
                                float* record) const {
    const double floor = negligible * region_.norm1;
    std::ranges::transform(field, record, [&](double value) {
        return static_cast<float>(std::abs(value) < floor ? 0 : value);
    });
    record[layout_.rows] = static_cast<float>(std::reduce(field.begin(), field.end()));
    std::ranges::copy(centre, record + layout_.rows + 1);
}

CoarseSearch::Level& CoarseSearch::add_level(std::vector<double> half) {
    const int depth = static_cast<int>(levels_.size());
    Level& level = levels_.emplace_back();
    level.half = std::move(half);
    level.storage.resize((quarters + batch_) * layout_.stride);
    level.tier.steps = level.storage.data();
    level.tier.records = level.storage.data() + quarters * layout_.stride;
    const double radius2 = inner(level.half, level.half);
    level.tier.radius2 = static_cast<float>(radius2 + norm2_error(region_, depth));

    // Single precision is used until the rule of signs is likely to end a box, or its margin is a
    // fair part of the squared radius. All threads must agree on this, to share out the parts.
    const double stretch2 = region_.stretch * region_.stretch;
    const double margin = 2 * region_.stretch * norm1_error(region_, layout_.rows, depth);
    const double row_norm2 = inner(form_.row_norms, form_.row_norms) / form_.size();
    level.last = stretch2 * radius2 <= std::max(row_norm2, 2 * margin) ||
                 std::ranges::max(level.half) < finest_float_side * std::ranges::max(region_.half);
    return level;
}

void CoarseSearch::add_quartered_level() {
    const int depth = static_cast<int>(levels_.size());
    std::vector<double> half = levels_.back().half;
    int axes[2];
    double shifts[2];
    for (int s = 0; s < 2; ++s) {
        axes[s] = halve_longest(half);
        shifts[s] = half[axes[s]];
    }
    Level& level = add_level(std::move(half));
    kernels::Tier& tier = level.tier;
    std::ranges::copy(axes, tier.axes);
    for (int q = 0; q < quarters; ++q) {
        std::vector<double> step(form_.rank()), field(form_.size());
        for (int s = 0; s < 2; ++s) {
            const double shift = (q >> s & 1) != 0 ? shifts[s] : -shifts[s];
            const double* column = form_.W.column(axes[s]);
            step[axes[s]] += shift;
            for (int i = 0; i < form_.size(); ++i) field[i] += shift * column[i];
            tier.slopes[s][q] = static_cast<float>(-2 * shift);
        }
        float* record = level.storage.data() + q * layout_.stride;
        write_record(field, step, record);
        tier.growth[q] = static_cast<float>(inner(step, step));
        tier.offsets[q] =
            static_cast<float>(norm1_error(region_, layout_.rows, depth) - record[layout_.rows]);
    }
}

void CoarseSearch::search(int cuts, int part) {
    const std::uint8_t root = 0;
    descend(0, &root, 1, cuts, part);
}

void CoarseSearch::descend(int depth, const std::uint8_t* names, int count, int cuts, int part) {
    const Level& above = levels_[depth];
    if (above.last) {
        // A box that is cut no further belongs to the first of the parts that share it.
        for (int b = 0; b < count && part == 0; ++b) hand_over(above, names[b]);
        return;
    }
    if (levels_.size() == depth + 1) add_quartered_level();
    kernels::Tier& tier = levels_[depth + 1].tier;
    for (int first = 0; first < count && !pass_.stopped; first += batch_) {
        const int boxes = std::min(batch_, count - first);
        // The factor covers the conversion, and the products in the test of a central form.
        const auto threshold = static_cast<float>(pass_.threshold() * (1 - 8 * float_roundoff));
        const int open = kernels::dispatch(pass_.control.isa(), [&]<Isa I> {
            return kernels::quarter_boxes<I>(layout_, above.tier, names + first, boxes,
                                             form_.central(), threshold, tier);
        });
        pass_.spend(static_cast<std::int64_t>(quarters) * boxes * layout_.stride);
        if (depth >= cuts) {
            if (open > 0) descend(depth + 1, tier.open, open, cuts, 0);
        } else if (const auto* name = std::find(tier.open, tier.open + open, part % quarters);
                   name != tier.open + open) {
            descend(depth + 1, name, 1, cuts, part / quarters);
        }
    }
}

void CoarseSearch::hand_over(const Level& level, int name) {
    if (&level == &levels_.front())
        return search_finely(pass_, region_, region_.centre, level.half);
    const float* box = level.tier.records + name / quarters * layout_.stride + layout_.rows + 1;
    const float* step = level.tier.steps + name % quarters * layout_.stride + layout_.rows + 1;
    std::vector<double> centre(form_.rank());
    for (int j = 0; j < form_.rank(); ++j) centre[j] = box[j] - step[j];
    search_finely(pass_, region_, std::move(centre), level.half);
}

}  // namespace bqpgap
