// The maximum of |W'x|^2 + 2a'x is that of 2|a + Wz|_1 - |z|^2 over z, so it is reached where x is
// the signs of a cell. Along a line, each plane that is crossed changes W'x by one row.
#include "arrangement/best_cell.hpp"

#include <algorithm>
#include <cmath>
#include <mutex>
#include <vector>

#include "arrangement/perturbation.hpp"
#include "arrangement/screen.hpp"
#include "arrangement/sign_writer.hpp"
#include "arrangement/walk.hpp"
#include "arrangement/weights.hpp"
#include "kernels/dispatch.hpp"
#include "linalg/rounding.hpp"

namespace bqpgap {
namespace {

using namespace arrangement;

/// Covers underflow in scaled data, whose largest value is at least 1.
constexpr double underflow_margin = 0x1p-300;

/// W / scale and a / scale^2, with entries below 4, so that no value overflows.
struct ScaledForm {
    ScaledForm(const Matrix& given_W, std::span<const double> given_a)
        : W(given_W), a(given_a.begin(), given_a.end()) {
        double largest = 0;
        for (const double entry : W) largest = std::max(largest, std::abs(entry));
        for (const double entry : a) largest = std::max(largest, std::sqrt(std::abs(entry)));
        scale = binary_scale(largest);
        for (double& entry : W) entry /= scale;
        for (double& entry : a) linear_reach += std::abs(entry = entry / scale / scale);
        double squares = 0;
        for (int j = 0; j < W.columns(); ++j) {
            double sum = 0;
            for (int i = 0; i < W.rows(); ++i) sum += std::abs(W(i, j));
            squares += sum * sum;
        }
        const double inflation = 1 + accumulated_roundoff(2.0 * W.rows() + W.columns() + 4);
        reach = std::sqrt(squares + underflow_margin) * inflation;
    }

    /// The value of a point if every term were positive.
    double magnitude() const { return reach * reach + 2 * linear_reach; }

    /// At least the rounding error in the value of a cell. A row enters a sum once at the start
    /// and twice over when it is crossed, through at most 2n + 2 additions.
    double value_error() const {
        const double in_sums = 3 * accumulated_roundoff(2.0 * W.rows() + 2);
        const double relative = 3 * in_sums + 2 * accumulated_roundoff(W.columns() + 2);
        return relative * (reach * reach + linear_reach) + underflow_margin;
    }

    Matrix W;
    std::vector<double> a;
    double scale = 1;
    double reach = 0;         ///< At least |W'x|.
    double linear_reach = 0;  ///< The 1-norm of a.
};

/// The best cell that any thread has met.
class Incumbent {
public:
    explicit Incumbent(std::size_t planes) : signs_(planes, 1) {}

    /// Returns the best value, this cell included.
    double offer(double value, std::span<const std::int8_t> signs) {
        const std::lock_guard lock(mutex_);
        if (value > value_) std::ranges::copy(signs, signs_.begin());
        return value_ = std::max(value_, value);
    }

    const Point& signs() const { return signs_; }

private:
    std::mutex mutex_;
    double value_ = -infinity;
    Point signs_;
};

template <Isa I>
void search(Walk& walk, const ScaledForm& form, const Weights& weights, Incumbent& incumbent) {
    const int planes = weights.planes;
    SignWriter writer(walk, I);
    Screen screen(weights, form.magnitude(), I);
    const std::size_t stride = weights.stride;
    AlignedVector<double> class_weights(walk.flat().table().columns() * stride);
    AlignedVector<double> values(planes + 1),
        scratch((planes + std::size_t{1}) * kernels::row_block);
    std::vector<Pivot> weighed;  // The path that `class_weights` belongs to.
    double best = -infinity;
    while (walk.advance()) {
        const std::span<const Pivot> path = walk.flat().path();
        const auto kept = std::ranges::mismatch(path, weighed).in1 - path.begin();
        weighed.resize(path.size());
        for (int k = static_cast<int>(kept); k < path.size(); ++k) {
            weighed[k] = path[k];
            double* sum = &class_weights[k * stride];
            std::fill_n(sum, stride, 0.0);
            for (const int row : walk.flat().absorbed(k)) {
                const double orientation = walk.orientation(k, row);
                for (int j = 0; j <= weights.rank; ++j)
                    sum[j] += orientation * weights.entries[row * stride + j];
            }
        }
        const double top = kernels::evaluate_cells<I>(
            values.data(), scratch.data(),
            {planes, walk.cells(), walk.flat().depth(), walk.line().start(), walk.line().ranks(),
             walk.sides(), weights.rank, weights.stride, weights.entries.data(),
             class_weights.data()});
        if (top > best) {
            const double* cell = std::max_element(values.data(), values.data() + walk.cells());
            writer.start_at(static_cast<int>(cell - values.data()));
            best = incumbent.offer(top, writer.signs());
        }
        screen.skip_poor_lines(walk, class_weights.data(), best);
    }
}

}  // namespace

BestCell best_cell(const Matrix& W, std::span<const double> a, Control& control) {
    const ScaledForm form(W, a);
    BestCell best{Point(W.rows())};
    std::ranges::transform(a, best.x.begin(), [](double entry) { return entry < 0 ? -1 : 1; });
    unless_stopped([&] {
        StopPoller poller(control);
        const PerturbedPlanes perturbed = perturb_planes(form.W, form.a, form.reach, poller);
        // Opposite points have the same value only when a is 0.
        const Halve halve = form.linear_reach == 0 ? Halve::yes : Halve::no;
        const Reduced reduced = reduce(perturbed.normals, perturbed.offsets, 0, halve, poller);
        const Weights weights(form.W, form.a, perturbed);
        Incumbent incumbent(reduced.planes());
        best.finished = unless_stopped([&] {
            share_walk(reduced, Detail::signs, control, [&](Walk& walk) {
                kernels::dispatch(control.isa(),
                                  [&]<Isa I> { search<I>(walk, form, weights, incumbent); });
            });
        });
        for (int i = 0; i < W.rows(); ++i) {
            const auto [plane, orientation] = perturbed.places[i];
            if (plane >= 0)
                best.x[i] = static_cast<std::int8_t>(orientation * incumbent.signs()[plane]);
        }
        const double margin = perturbed.loss + 2 * form.value_error();
        best.margin = round_up(round_up(margin * form.scale) * form.scale);
    });
    return best;
}

}  // namespace bqpgap
