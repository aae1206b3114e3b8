#include "paper/exclusion/low_rank_form.hpp"

#include <algorithm>
#include <cmath>
#include <random>
#include <utility>

#include "linalg/dense.hpp"
#include "linalg/norms.hpp"
#include "linalg/rounding.hpp"
#include "paper/exclusion/tuning.hpp"

namespace bqpgap {
namespace {

/// Flipping x_i alone gains 4(|W_i|^2 - x_i v_i), where v is the field at W'x. Flipping all the
/// entries that disagree with v gains too, so that is tried first. False at a local maximum.
bool flip_uphill(const LowRankForm& form, const std::vector<double>& field, Point& x) {
    Point aligned = signs_of(field);
    if (aligned != x) {
        x = std::move(aligned);
        return true;
    }
    int best = -1;
    double best_gain = 0;
    for (int i = 0; i < form.size(); ++i) {
        const double gain = form.row_norms[i] * form.row_norms[i] - std::abs(field[i]);
        if (gain > best_gain) best = i, best_gain = gain;
    }
    if (best >= 0) x[best] = static_cast<std::int8_t>(-x[best]);
    return best >= 0;
}

}  // namespace

LowRankForm::LowRankForm(Matrix columns, std::vector<double> linear)
    : W(std::move(columns)), a(std::move(linear)), row_norms(size()), linear_norm(one_norm(a)) {
    for (int j = 0; j < rank(); ++j) {
        extents.push_back(one_norm(column_of(W, j)) * (1 + accumulated_roundoff(size() + 2)));
        for (int i = 0; i < size(); ++i) row_norms[i] += W(i, j) * W(i, j);
    }
    for (double& norm : row_norms) norm = std::sqrt(norm);
    magnitude = inner(extents, extents) + 2 * linear_norm;
    rounding = blas_roundoff(2 * size() + rank() + 8) * magnitude;
}

std::vector<double> LowRankForm::field(std::span<const double> z) const {
    std::vector<double> v = multiply(W, z);
    for (int i = 0; i < size(); ++i) v[i] += a[i];
    return v;
}

Point signs_of(std::span<const double> values) {
    Point x(values.size());
    std::ranges::transform(values, x.begin(), [](double value) { return value < 0 ? -1 : 1; });
    return x;
}

BestPoint::BestPoint(const LowRankForm& form) : form_(form) { climb(signs_of(form.a)); }

void BestPoint::climb(Point x) {
    double reached = -infinity;
    for (int step = 0; step < exclusion::tuning::longest_climb; ++step) {
        const std::vector<double> real(x.begin(), x.end());
        const std::vector<double> z = multiply(form_.W, real, Transpose::yes);
        const double here = inner(z, z) + 2 * inner(form_.a, real);
        if (here <= reached) return;
        reached = here;
        if (here > value()) {
            const std::lock_guard lock(mutex_);
            if (here > value()) value_ = here, point_ = x;
        }
        if (!flip_uphill(form_, form_.field(z), x)) return;
    }
}

void BestPoint::explore(int starts, Control& control) {
    std::mt19937 random(1);
    std::vector<double> z(form_.rank());
    for (int start = 0; start < starts; ++start) {
        for (int j = 0; j < form_.rank(); ++j)
            z[j] = form_.extents[j] * (static_cast<double>(random()) * 0x1p-32 - 0.5);
        climb(signs_of(form_.field(z)));
        if (control.should_stop()) return;
    }
}

Point BestPoint::point() const {
    const std::lock_guard lock(mutex_);
    return point_;
}

}  // namespace bqpgap
