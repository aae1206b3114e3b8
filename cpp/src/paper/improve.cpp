#include "paper/improve.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <utility>
#include <vector>

#include "heuristics/local_search.hpp"
#include "linalg/tridiagonal.hpp"
#include "paper/level.hpp"
#include "paper/nullity.hpp"
#include "paper/spectrum.hpp"
#include "paper/tuning.hpp"
#include "runtime/float_mode.hpp"
#include "sdp/relaxation.hpp"

namespace bqpgap {
namespace {

/// Fixed, so that results repeat.
constexpr std::uint64_t seed = 0;

/// Larger multipliers would overflow when they are squared. Any others are as valid.
constexpr double largest_multiplier = 1e130;

/// The moves of tabu search after each rounding. Together they cost about a tenth of the SDP.
std::int64_t tabu_moves(std::int64_t n) { return n * std::clamp<std::int64_t>(n / 40, 3, 12); }

Relaxation prove(const Problem& problem, std::vector<double> multipliers, Control& control) {
    multipliers.resize(problem.size());
    for (double& entry : multipliers)
        entry = std::isnan(entry) ? 0 : std::clamp(entry, -largest_multiplier, largest_multiplier);
    return prove_multipliers(problem, multipliers, control);
}

Relaxation relax(const Problem& problem, const BoundOptions& options, Control& control) {
    Control part(control, paper::tuning::sdp_share * control.remaining(), control.threads());
    if (options.multipliers) return prove(problem, *options.multipliers, part);
    if (!options.sdp) return solve_relaxation(problem, part);
    SdpAnswer answer = with_callers_float_mode([&] { return options.sdp(problem, part); });
    Relaxation relaxation = prove(problem, std::move(answer.multipliers), control);
    if (answer.factor.rows() == problem.size() + (problem.has_linear() ? 1 : 0))
        relaxation.factor = std::move(answer.factor);
    relaxation.finished = relaxation.finished && answer.finished;
    return relaxation;
}

/// If the duality gap is zero at x, Lemma 3 gives the optimal multipliers exactly, and the primal
/// solution is xx'.
Relaxation relaxation_at(const Problem& problem, const Point& x, Control& control) {
    const int n = problem.size();
    std::vector<double> multipliers(n);
    for (int i = 0; i < n; ++i) {
        double slope = problem.linear()[i];
        for (std::size_t k = 0; const int j : problem.neighbours(i))
            slope += problem.couplings(i)[k++] * x[j];
        multipliers[i] = -x[i] * slope;
    }
    Control quiet(control, infinity, control.threads());
    Relaxation relaxation = prove_multipliers(problem, multipliers, quiet);
    relaxation.factor = Matrix(problem.has_linear() ? n + 1 : n, 1);
    std::ranges::fill(relaxation.factor, 1);
    std::ranges::copy(x, relaxation.factor.begin());
    return relaxation;
}

/// Whether time cut the built-in method short. No search follows then: its gain could lift the
/// bound above that of a longer run, which spends the same time on better multipliers.
bool is_rough(const Relaxation& relaxation, const BoundOptions& options) {
    return !relaxation.finished && !options.sdp && !options.multipliers;
}

/// The SDP, and a good point from its solution.
Relaxation relax_and_round(const Problem& relaxed, const BoundOptions& options, Bracket& bracket,
                           Control& control) {
    Relaxation relaxation = relax(relaxed, options, control);
    bracket.raise(relaxation.bound);
    const double share = is_rough(relaxation, options) ? 1 : paper::tuning::rounding_share;
    Control part(control, share * control.remaining(), control.threads());
    bracket.offer(round_and_improve(bracket.problem(), relaxation.factor, paper::tuning::roundings,
                                    tabu_moves(relaxed.size()), seed, part));
    const double gap = bracket.value() - relaxation.bound;
    const bool has_time = relaxed.size() <= largest_direct_order || !control.should_stop();
    if (has_time && !options.multipliers &&
        gap <= paper::tuning::solver_gap * relaxed.magnitude()) {
        Relaxation exact = relaxation_at(relaxed, *bracket.x(), control);
        if (exact.bound >= relaxation.bound || bracket.is_closed_by(exact.bound)) {
            exact.bound = std::max(exact.bound, relaxation.bound);
            relaxation = std::move(exact);
        }
        bracket.raise(relaxation.bound);
    }
    return relaxation;
}

/// Fills in the bound and the distance of `result`. False if time cut that short.
bool search_levels(const Problem& relaxed, const Spectrum& spectrum, Method method,
                   BoundResult& result, Bracket& bracket, Control& control) {
    const auto search = [&](int level, double seconds) {
        Control part(control, seconds, control.threads());
        return level_bound(relaxed, result.multipliers, spectrum, level, method, part);
    };
    const auto keep = [&](const LevelBound& found) {
        result.bound = std::max(result.bound, found.bound);
        bracket.raise(found.bound);
        if (found.x.empty()) return;
        const std::int64_t moves = tabu_moves(relaxed.size());
        Control quiet(control, infinity, 1);
        bracket.offer(tabu_search(bracket.problem(), found.x, moves, seed, quiet));
    };

    const int known = static_cast<int>(spectrum.values().size());
    if (result.nullity < std::min(result.level, known)) {
        // Theorem 1 is cheap beside a higher level, and stands if that one does not finish.
        const LevelBound theorem =
            search(result.nullity, paper::tuning::theorem_share * control.remaining());
        result.distance = theorem.distance;
        keep(theorem);
    }
    if (result.level >= known) return !control.should_stop();
    const LevelBound found = search(result.level, infinity);
    keep(found);
    if (result.nullity == result.level) result.distance = found.distance;
    if (result.nullity > result.level && result.nullity < known)
        result.distance = search(result.nullity, paper::tuning::side_search_seconds).distance;
    return !found.stopped;
}

}  // namespace

BoundResult improve_sdp_bound(const Problem& relaxed, const BoundOptions& options, Bracket& bracket,
                              Control& control) {
    const int n = relaxed.size();
    Relaxation relaxation = relax_and_round(relaxed, options, bracket, control);
    BoundResult result;
    result.bound = result.sdp_bound = relaxation.bound;
    result.multipliers = std::move(relaxation.multipliers);
    result.factor = std::move(relaxation.factor);

    const Spectrum spectrum = lowest_spectrum(relaxed, result.multipliers, result.factor,
                                              options.level.value_or(0), control);
    result.spectrum = spectrum.values();
    // A penalty for constraints inflates `relaxed`, but not its lowest eigenvalues.
    result.nullity =
        nullity(result.spectrum, eigenvalue_scale(bracket.problem()), result.factor, n);
    result.level = options.level.value_or(std::clamp(n - 1, 0, result.nullity));
    if (result.level < result.spectrum.size()) result.eigenvalue = result.spectrum[result.level];

    if (bracket.is_closed_by(result.sdp_bound) || bracket.is_empty() || n == 0) return result;
    const bool finished =
        !is_rough(relaxation, options) &&
        search_levels(relaxed, spectrum, options.method, result, bracket, control);
    if (bracket.is_closed_by(result.sdp_bound)) result.distance = 0;
    if (!finished || !relaxation.finished) result.status = control.stop_reason();
    return result;
}

}  // namespace bqpgap
