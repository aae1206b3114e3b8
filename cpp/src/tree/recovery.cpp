#include "tree/recovery.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "heuristics/local_search.hpp"
#include "linalg/rounding.hpp"
#include "model/partial.hpp"
#include "model/terms.hpp"
#include "presolve/enforcement.hpp"
#include "presolve/hidden_rows.hpp"
#include "presolve/penalty.hpp"
#include "sdp/relaxation.hpp"
#include "tree/incumbent.hpp"
#include "tree/tree.hpp"

namespace bqpgap {
namespace {

/// Between these, multiples of the penalties are exact.
constexpr double least_hidden_weight = 1e-100, most_hidden_weight = 1e100;

Problem with_rows(const Problem& problem, const std::vector<HiddenRow>& rows) {
    const int n = problem.size();
    ExactBuilder builder(n);
    builder.add(0, 0, exact_constant(problem));
    for_each_term(problem, [&](int i, int j, const Exact& weight) { builder.add(i, j, weight); });
    std::vector<int> positions(n);
    std::iota(positions.begin(), positions.end(), 0);
    for (const HiddenRow& hidden : rows) hidden.row.add_to(builder.plain(), n, positions);
    return builder.build();
}

/// The second proof. It runs on one thread.
class OffRowSearch {
public:
    /// `penalty` is at least `least` off the rows of the model.
    OffRowSearch(const Problem& problem, const Problem& model, const Problem& penalty, double least,
                 Control& control)
        : problem_(problem),
          model_(model),
          penalty_(penalty),
          least_(least),
          control_(control),
          moves_(std::int64_t{tree::tuning::moves_per_variable} * problem.size()),
          grid_(value_grid(problem)) {}

    /// From a point on the rows. It improves the point and the bound of `found`.
    bool run(Point start, Recovery& found) {
        best_ = std::move(start);
        goal_ = improvement_cutoff(grid_, exact_value(problem_, best_));
        bool proven = false;
        for (const double share : tree::tuning::dropped_penalties) {
            // Rounded down, since the least penalty times the share need not be a double.
            drop_ = Exact(least_).times(share).lower();
            const auto lowered = penalise(problem_, penalty_, -share, control_);
            if (!lowered) break;
            const Relaxation relaxation = solve_relaxation(*lowered, control_);
            found.bound = std::max(found.bound, relaxation.bound);
            if (const auto x = round_and_improve(model_, relaxation.factor, 1, moves_, 0, control_))
                offer(*x);
            proven = relaxation.bound >= cutoff() || search(*lowered, relaxation.factor);
            if (proven || !refuted_ || too_small_) break;
        }
        found.x = best_;
        return proven;
    }

private:
    double cutoff() const { return add_up(goal_, -drop_); }

    void offer(const Point& x) {
        const Exact value = exact_value(problem_, x);
        if (!(value < exact_value(problem_, best_))) return;
        best_ = x;
        goal_ = improvement_cutoff(grid_, value);
    }

    bool search(const Problem& lowered, const Matrix& factor) {
        namespace tuning = tree::tuning;
        refuted_ = false;
        const auto take = [&](const Point& x) {
            if (model_.is_feasible(x)) return offer(x);
            refuted_ = refuted_ || exact_value(lowered, x) < cutoff();
            too_small_ = too_small_ || exact_value(problem_, x) < goal_;
        };
        if (const auto x = round_and_improve(lowered, factor, 1, moves_, 0, control_)) take(*x);
        if (refuted_) return false;
        const Target target{[&] { return refuted_ ? -infinity : cutoff(); }, take};
        Tree tree(lowered, {Restriction(lowered.size())}, target, {});
        tree.run(std::min(tuning::off_row_budget * std::pow(lowered.size(), 3),
                          tuning::longest_off_row_search),
                 control_);
        return tree.is_closed() && !refuted_;
    }

    const Problem &problem_, &model_, &penalty_;
    double least_;
    Control& control_;
    std::int64_t moves_;
    ValueGrid grid_;
    Point best_;              ///< On the rows.
    double goal_ = infinity;  ///< A better point is below this.
    double drop_ = 0;
    bool refuted_ = false;    ///< Whether a point off the rows is below the cutoff.
    bool too_small_ = false;  ///< Whether one beats the best point on them.
};

}  // namespace

Recovery recover_rows(const Scaled& scaled, Control& control) {
    namespace tuning = tree::tuning;
    const Problem& problem = scaled.problem();
    const int n = problem.size();
    if (problem.is_constrained() || problem.residuals().declared > 0 ||
        problem.residuals().denominator > 0)
        return {};
    // One thread, so that the outcome does not depend on their number.
    Control quiet(control, infinity, 1);
    Recovery found;
    found.rows = find_hidden_rows(problem, scaled.offset() * scaled.scale(), quiet);
    if (found.rows.empty()) return {};
    const auto [lightest, heaviest] = std::ranges::minmax(found.rows, {}, &HiddenRow::weight);
    if (lightest.weight < least_hidden_weight || heaviest.weight > most_hidden_weight) return {};
    const auto penalty = hidden_penalty(found.rows, n);
    const auto remainder = penalty ? penalise(problem, *penalty, -1, quiet) : std::nullopt;
    // With nothing left, any point on the rows is optimal, and they are no help in finding one.
    if (!remainder || is_constant(*remainder)) return {};
    found.x = tabu_search(*penalty, Point(n, -1), tuning::witness_moves * n, 0, quiet);
    if (!found.x || exact_value(*penalty, *found.x).sign() != 0) return {};
    if (n > tuning::most_recovered_size) return found;

    Problem model = with_rows(*remainder, found.rows);
    if (flips_enforce(problem, found.rows, quiet) ||
        OffRowSearch(problem, model, *penalty, lightest.weight, quiet).run(*found.x, found))
        found.model = std::move(model);
    return found;
}

}  // namespace bqpgap
