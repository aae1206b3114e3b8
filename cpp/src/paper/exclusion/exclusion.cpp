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
#include "runtime/parallel.hpp"

namespace bqpgap {
namespace {

/// Most searches end within this time, and need no weaker bounds on the way.
constexpr double first_attempt_seconds = 0.25;
/// Nor does one that is on course to end within this time. It gets a multiple of its forecast.
constexpr double last_attempt_seconds = 20;
constexpr double forecast_margin = 3;
/// An attempt that fails proves nothing, so each takes at most this share of the time left.
constexpr double attempt_share = 0.25;
/// Each pass is meant to cost this many times the one before, so the earlier ones cost little.
constexpr double pass_growth = 6;
/// Parts differ a lot in cost, and this many for each thread even that out.
constexpr int parts_per_thread = 64;
/// A search that costs less than this ends about as soon as a thread has started.
constexpr double least_shared_cost = 1e-3;
/// One climb for this much cost keeps the search for a good start to a small part of the time.
constexpr double cost_per_climb = 2e-4;
constexpr double most_climbs = 1000;

/// The regions cut into parts, which the threads take in turn, and what is proven of each.
class Parts {
public:
    Parts(const LowRankForm& form, BestPoint& best, double upper, int threads)
        : form_(form), best_(best), regions_(starting_regions(form, best.value() - form.rounding)) {
        if (exclusion_cost(form) >= least_shared_cost) {
            workers_ = threads;
            while (regions_.size() << 2 * cuts_ < parts_per_thread * threads) ++cuts_;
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

    Ceiling ceiling() const {
        Ceiling whole{add_up(best_.value(), form_.rounding), true};
        for (const Ceiling& proof : proofs_)
            whole = {std::max(whole.upper, proof.upper), whole.finished && proof.finished};
        return whole;
    }

    double finished_share() const {
        return double(std::ranges::count_if(proofs_, &Ceiling::finished)) / double(proofs_.size());
    }

private:
    void take_parts(ExclusionPass& pass, std::atomic<std::size_t>& next) {
        std::optional<CoarseSearch> search;
        std::size_t current = regions_.size();
        for (std::size_t index = next++; index < proofs_.size(); index = next++) {
            Ceiling& proof = proofs_[index];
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
    std::vector<Ceiling> proofs_;
};

/// Goes for the best value at once, for a moment, and for longer if the pace promises an end.
void attempt_the_whole(Parts& parts, Control& control) {
    Control first(control, std::min(first_attempt_seconds, attempt_share * control.remaining()), 1);
    parts.pass(-infinity, first);
    const double done = parts.finished_share();
    if (done == 0 || done == 1) return;
    const double forecast = first.elapsed() * (1 - done) / done;
    const double spare = std::min(last_attempt_seconds, attempt_share * control.remaining());
    if (forecast > spare) return;
    Control last(control, std::min(forecast_margin * forecast + first.elapsed(), spare), 1);
    parts.pass(-infinity, last);
}

/// Proves ever lower targets, so that a search that is stopped has a bound to show.
///
/// The squared radius of a box that can be dropped grows linearly with the target. So does
/// work^(-2 / k), the `ease` of a pass, and the last two passes predict it for the next. The
/// targets do not depend on the time limit, so a longer search extends a shorter one.
void lower_the_ceiling(Parts& parts, const BestPoint& best, int k, Control& control) {
    double target = parts.ceiling().upper;
    double step = (target - best.value()) / 32;
    double last_ease = 0;
    while (!control.should_stop()) {
        target -= step;
        const double ease = std::pow(parts.pass(target, control), -2.0 / k);
        if (parts.ceiling().finished) return;

        const auto step_for = [&](double growth) {
            if (last_ease <= ease) return 2 * step;
            return step * ease * (1 - std::pow(growth, -2.0 / k)) / (last_ease - ease);
        };
        const double gap = target - best.value();
        if (gap <= 8 * step && gap <= step_for(pass_growth * pass_growth)) {
            parts.pass(-infinity, control);
            return;
        }
        step = std::min(step_for(pass_growth), 4 * step);
        last_ease = ease;
    }
}

}  // namespace

double exclusion_cost(const LowRankForm& form) {
    // More rows cost more for each box, and also make the best value stand out less.
    const double n = form.size(), nanoseconds = 10 + n * std::min(n, 1000.0) / 100;
    return (form.central() ? 1e-9 : 2e-9) * nanoseconds * std::pow(4.0, form.rank());
}

Ceiling exclusion_search(const LowRankForm& form, BestPoint& best, double upper, Control& control) {
    // The sign of a column reaches its extent, which gives `starting_regions` a positive floor.
    const auto widest = std::ranges::max_element(form.extents) - form.extents.begin();
    best.climb(signs_of({form.W.column(static_cast<int>(widest)), form.a.size()}));
    Control exploring(control, control.remaining() / 8, 1);
    best.explore(static_cast<int>(std::min(exclusion_cost(form) / cost_per_climb, most_climbs)),
                 exploring);

    Parts parts(form, best, upper, control.threads());
    attempt_the_whole(parts, control);
    if (!parts.ceiling().finished) lower_the_ceiling(parts, best, form.rank(), control);
    return parts.ceiling();
}

}  // namespace bqpgap
