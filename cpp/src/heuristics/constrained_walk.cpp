// A walk on the penalised objective that looks two flips ahead, which gives it the swaps that keep
// an equality.
#include <algorithm>
#include <utility>
#include <vector>

#include "bqpgap/control.hpp"
#include "heuristics/row_penalties.hpp"
#include "heuristics/tuning.hpp"
#include "heuristics/walk.hpp"

namespace bqpgap {
namespace {

class ConstrainedWalk final : public Walk {
public:
    ConstrainedWalk(const Landscape& landscape, const Problem& problem, StopPoller& poller)
        : landscape_(landscape),
          n_(problem.size()),
          penalties_(landscape, problem, poller),
          scores_(n_) {}

    void start(const Point& x, const Fields& fields) override {
        x_ = x;
        fields_ = fields;
        release_.assign(n_, 0);
        now_ = 0;
        partner_ = none;
        penalties_.start(x);
    }

    int choose(std::int64_t /*aspiration*/, int salt) override {
        ++now_;
        if (partner_ != none) return std::exchange(partner_, none);
        penalties_.adapt_weights();
        score_flips();
        std::vector<double> singles = scores_;
        int chosen = best_of(singles, salt);
        double best = singles[chosen];
        for (int opening = 0; opening < heuristics::tuning::openings; ++opening) {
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

    bool feasible() const override { return penalties_.feasible(); }

private:
    static constexpr int none = -1;

    void toggle(int i) {
        landscape_.flip(i, x_, fields_);
        penalties_.flip(i, x_[i]);
    }

    /// What each flip gains, penalties included, or -infinity if it is tabu.
    void score_flips() {
        for (int i = 0; i < n_; ++i)
            scores_[i] = release_[i] > now_ ? -infinity : static_cast<double>(x_[i] * fields_[i]);
        penalties_.add_gains(x_, scores_);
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
    RowPenalties penalties_;
    Point x_;
    Fields fields_;
    std::vector<double> scores_;
    std::vector<std::int64_t> release_;  ///< When each variable stops being tabu.
    std::int64_t now_ = 0;
    int partner_ = none;  ///< The second flip of the pair under way.
};

}  // namespace

std::unique_ptr<Walk> constrained_walk(const Landscape& landscape, const Problem& problem,
                                       StopPoller& poller) {
    return std::make_unique<ConstrainedWalk>(landscape, problem, poller);
}

}  // namespace bqpgap
