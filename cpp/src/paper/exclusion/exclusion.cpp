// Let x maximise F, and z = W'x. Every m has |a + Wm|_1 >= a'x + m'z, which is
//
//     F(x) <= 2|a + Wm|_1 - |m|^2 + |m - z|^2.
//
// So a box with centre m and half-diagonal r can be dropped once 2|a + Wm|_1 - |m|^2 + r^2 is at
// most the best value. With a = 0 only the direction of z matters: if a multiple of z is in the
// box, the angle between m and z has a sine of at most r / |m|, and F(x) <= |Wm|_1^2 / (|m|^2 -
// r^2).
#include "paper/exclusion/exclusion.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <optional>
#include <vector>

#include "linalg/rounding.hpp"
#include "paper/exclusion/coarse.hpp"
#include "paper/exclusion/tuning.hpp"
#include "runtime/parallel.hpp"

namespace bqpgap {
namespace {

/// The regions cut into parts, which the threads take in turn, and what is proven of each.
class Parts {
public:
    Parts(const LowRankForm& form, BestPoint& best, double upper, int threads)
        : form_(form), best_(best), regions_(starting_regions(form, best.value() - form.rounding)) {
        if (exclusion_cost(form) >= exclusion::tuning::least_shared_cost) {
            workers_ = threads;
            while (regions_.size() << 2 * cuts_ < exclusion::tuning::parts_per_thread * threads)
                ++cuts_;
        }
        proofs_.assign(regions_.size() << 2 * cuts_, {upper, false});
    }

    /// Proves of each part that it holds nothing above `target` or the best value, unless
    /// `control` stops it first. Returns the work done.
    double pass(double target, Control& control) {
        std::atomic<std::size_t> next = 0;
        std::atomic<std::int64_t> work = 0;
        run_parallel(control, workers_, [&](int /*worker*/) {
            ExclusionPass pass{form_, best_, control, target};
            take_parts(pass, next);
            work += pass.work;
        });
        return static_cast<double>(work);
    }

    UpperBound upper_bound() const {
        UpperBound whole{add_up(best_.value(), form_.rounding), true};
        for (const UpperBound& proof : proofs_)
            whole = {std::max(whole.upper, proof.upper), whole.finished && proof.finished};
        return whole;
    }

    double finished_share() const {
        return double(std::ranges::count_if(proofs_, &UpperBound::finished)) /
               double(proofs_.size());
    }

private:
    void take_parts(ExclusionPass& pass, std::atomic<std::size_t>& next) {
        std::optional<CoarseSearch> search;
        std::size_t current = regions_.size();
        for (std::size_t index = next++; index < proofs_.size(); index = next++) {
            UpperBound& proof = proofs_[index];
            if (proof.finished) continue;
            const std::size_t region = index >> 2 * cuts_;
            if (region != current) search.emplace(pass, regions_[current = region]);
            search->search(cuts_, static_cast<int>(index - (region << 2 * cuts_)));
            if (pass.stopped) return;
            proof.upper = std::min(proof.upper, std::max(pass.threshold(), pass.highest_dropped));
            proof.finished = pass.target <= best_.value();
        }
    }

    const LowRankForm& form_;
    BestPoint& best_;
    std::vector<Region> regions_;
    int workers_ = 1;
    int cuts_ = 0;
    std::vector<UpperBound> proofs_;
};

/// Goes for the best value at once, for a moment, and for longer if the pace promises an end.
void attempt_the_whole(Parts& parts, Control& control) {
    Control first(control,
                  std::min(exclusion::tuning::first_attempt_seconds,
                           exclusion::tuning::attempt_share * control.remaining()),
                  1);
    parts.pass(-infinity, first);
    const double done = parts.finished_share();
    if (done == 0 || done == 1) return;
    const double forecast = first.elapsed() * (1 - done) / done;
    const double spare = std::min(exclusion::tuning::last_attempt_seconds,
                                  exclusion::tuning::attempt_share * control.remaining());
    if (forecast > spare) return;
    Control last(control,
                 std::min(exclusion::tuning::forecast_margin * forecast + first.elapsed(), spare),
                 1);
    parts.pass(-infinity, last);
}

/// Proves ever lower targets, so that a search that is stopped has a bound to show.
///
/// The squared radius of a box that can be dropped grows linearly with the target. So does
/// work^(-2 / k), the `ease` of a pass, and the last two passes predict it for the next. The
/// targets do not depend on the time limit, so a longer search extends a shorter one.
void prove_falling_targets(Parts& parts, const BestPoint& best, int k, Control& control) {
    double target = parts.upper_bound().upper;
    double step = (target - best.value()) / 32;
    double last_ease = 0;
    while (!control.should_stop()) {
        target -= step;
        const double ease = std::pow(parts.pass(target, control), -2.0 / k);
        if (parts.upper_bound().finished) return;

        const auto step_for = [&](double growth) {
            if (last_ease <= ease) return 2 * step;
            return step * ease * (1 - std::pow(growth, -2.0 / k)) / (last_ease - ease);
        };
        const double gap = target - best.value();
        if (gap <= 8 * step &&
            gap <= step_for(exclusion::tuning::pass_growth * exclusion::tuning::pass_growth)) {
            parts.pass(-infinity, control);
            return;
        }
        step = std::min(step_for(exclusion::tuning::pass_growth), 4 * step);
        last_ease = ease;
    }
}

}  // namespace

double exclusion_cost(const LowRankForm& form) {
    // More rows cost more for each box, and also make the best value stand out less.
    const double n = form.size(), nanoseconds = 10 + n * std::min(n, 1000.0) / 100;
    return (form.central() ? 1e-9 : 2e-9) * nanoseconds * std::pow(4.0, form.rank());
}

UpperBound exclusion_search(const LowRankForm& form, BestPoint& best, double upper,
                            Control& control) {
    // The sign of a column reaches its extent, which gives `starting_regions` a positive floor.
    const auto widest = std::ranges::max_element(form.extents) - form.extents.begin();
    best.climb(signs_of({form.W.column(static_cast<int>(widest)), form.a.size()}));
    Control exploring(control, control.remaining() / 8, 1);
    best.explore(static_cast<int>(std::min(exclusion_cost(form) / exclusion::tuning::cost_per_climb,
                                           exclusion::tuning::most_climbs)),
                 exploring);

    Parts parts(form, best, upper, control.threads());
    attempt_the_whole(parts, control);
    if (!parts.upper_bound().finished) prove_falling_targets(parts, best, form.rank(), control);
    return parts.upper_bound();
}

}  // namespace bqpgap
