// A walk on f plus a weighted violation of each constraint. A weight rises while its row is
// violated and falls while the point is feasible, so the walk keeps crossing the boundary. It looks
// two flips ahead, which gives it the swaps that keep an equality.
#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "bqpgap/control.hpp"
#include "heuristics/walk.hpp"

namespace bqpgap {
namespace {

/// How many of the best single flips are tried as the first of a pair.
constexpr int openings = 3;
/// The factor by which a weight moves. A larger one makes the walk forget the objective.
constexpr double weight_step = 1.05;
/// A weight stays within this factor of its first value, so that it can recover.
constexpr double weight_range = 0x1p30;

struct Row {
    const Constraint* constraint;
    std::vector<int> support;
    double first_weight = 0;
    double weight = 0;
    Sum excess;  ///< a'x - b.

    double violation(double amount) const {
        return std::max(0.0,
                        (constraint->equality ? std::abs(amount) : amount) - constraint->tolerance);
    }
    bool holds() const { return violation(excess.value()) == 0; }
};

class ConstrainedWalk final : public Walk {
public:
    ConstrainedWalk(const Landscape& landscape, const Problem& problem)
        : landscape_(landscape), n_(problem.size()), rows_of_(n_), scores_(n_) {
        // At first, a flip's violation costs about half of what a flip typically gains.
        const double typical_gain =
            (static_cast<double>(landscape.largest_field()) + 1) / std::sqrt(n_);
        for (const Constraint& constraint : problem.constraints()) {
            Row row{&constraint, {}, 0, 0, {}};
            double largest = 0;
            for (int i = 0; i < n_; ++i) {
                if (constraint.a[i] == 0) continue;
                row.support.push_back(i);
                rows_of_[i].push_back(static_cast<int>(rows_.size()));
                largest = std::max(largest, std::abs(constraint.a[i]));
            }
            if (largest > 0) row.first_weight = typical_gain / (4 * largest);
            rows_.push_back(std::move(row));
        }
    }

    void start(const Point& x, const Fields& fields) override {
        x_ = x;
        fields_ = fields;
        release_.assign(n_, 0);
        now_ = 0;
        partner_ = none;
        for (Row& row : rows_) {
            row.weight = row.first_weight;
            row.excess = {};
            row.excess += -row.constraint->b;
            for (const int i : row.support) row.excess += row.constraint->a[i] * x[i];
        }
    }

    int choose(std::int64_t /*aspiration*/, int salt) override {
        ++now_;
        if (partner_ != none) return std::exchange(partner_, none);
        adapt_weights();
        score_flips();
        std::vector<double> singles = scores_;
        int chosen = best_of(singles, salt);
        double best = singles[chosen];
        for (int opening = 0; opening < openings; ++opening) {
            const int i = best_of(singles, salt);
            const double single = std::exchange(singles[i], -infinity);
            if (single == -infinity) break;
            toggle(i);
            score_flips();
            toggle(i);
            scores_[i] = -infinity;
            const int j = best_of(scores_, salt);
            if (single + scores_[j] > best) {
                best = single + scores_[j];
                chosen = i;
                partner_ = j;
            }
        }
        return chosen;
    }

    std::int64_t flip(int i, int tenure) override {
        if (i == partner_) partner_ = none;
        toggle(i);
        release_[i] = now_ + tenure + 1;
        return -x_[i] * fields_[i];
    }

    bool feasible() const override { return std::ranges::all_of(rows_, &Row::holds); }

private:
    static constexpr int none = -1;

    void toggle(int i) {
        landscape_.flip(i, x_, fields_);
        for (const int r : rows_of_[i]) rows_[r].excess += 2 * rows_[r].constraint->a[i] * x_[i];
    }

    void adapt_weights() {
        const bool inside = feasible();
        for (Row& row : rows_) {
            if (inside) row.weight /= weight_step;
            if (!row.holds()) row.weight *= weight_step;
            row.weight = std::clamp(row.weight, row.first_weight / weight_range,
                                    row.first_weight * weight_range);
        }
    }

    /// What each flip gains, penalties included, or -infinity if it is tabu.
    void score_flips() {
        for (int i = 0; i < n_; ++i)
            scores_[i] = release_[i] > now_ ? -infinity : static_cast<double>(x_[i] * fields_[i]);
        for (const Row& row : rows_) {
            const double excess = row.excess.value(), violation = row.violation(excess);
            const double* a = row.constraint->a.data();
            for (const int i : row.support)
                scores_[i] += row.weight * (violation - row.violation(excess - 2 * a[i] * x_[i]));
        }
    }

    /// Ties go to the first from a random place on.
    int best_of(const std::vector<double>& scores, int salt) const {
        const auto middle = scores.begin() + salt % n_;
        const auto after = std::max_element(middle, scores.end());
        const auto before = std::max_element(scores.begin(), middle);
        return static_cast<int>((*before > *after ? before : after) - scores.begin());
    }

    const Landscape& landscape_;
    int n_;
    std::vector<Row> rows_;
    std::vector<std::vector<int>> rows_of_;
    Point x_;
    Fields fields_;
    std::vector<double> scores_;
    std::vector<std::int64_t> release_;  ///< When each variable stops being tabu.
    std::int64_t now_ = 0;
    int partner_ = none;  ///< The second flip of the pair under way.
};

}  // namespace

std::unique_ptr<Walk> constrained_walk(const Landscape& landscape, const Problem& problem) {
    return std::make_unique<ConstrainedWalk>(landscape, problem);
}

}  // namespace bqpgap
