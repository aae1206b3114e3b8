#include "heuristics/repair.hpp"

#include <algorithm>
#include <cmath>
#include <initializer_list>
#include <utility>
#include <vector>

#include "heuristics/row_penalties.hpp"
#include "heuristics/tuning.hpp"
#include "linalg/norms.hpp"
#include "linalg/rounding.hpp"

namespace bqpgap {
namespace {

/// Lowers the sum of the squared violations, each relative to its row's largest coefficient.
class Repair {
public:
    Repair(const Problem& problem, Point& x) : rows_(problem.constraints()), x_(x) {
        for (const Constraint& row : rows_) {
            Sum excess;
            excess += -row.b;
            for (std::size_t i = 0; i < x.size(); ++i) excess += row.a[i] * x[i];
            excesses_.push_back(excess);
            scales_.push_back(binary_scale(largest_entry(row.a)));
        }
        error_ = error_after({});
    }

    bool is_done() const { return error_ == 0; }

    /// Flips these variables if that helps.
    bool try_flips(std::initializer_list<int> variables) {
        const double error = error_after(variables);
        if (!(error < error_)) return false;
        for (const int i : variables) {
            for (std::size_t r = 0; r < rows_.size(); ++r) excesses_[r] += step(r, i);
            x_[i] = static_cast<std::int8_t>(-x_[i]);
        }
        error_ = error_after({});
        return true;
    }

    /// Tries the two flips that come nearest to meeting the first row that is violated.
    bool try_pair() {
        std::size_t r = 0;
        while (violation(rows_[r], excesses_[r].value()) == 0) ++r;
        std::vector<std::pair<double, int>> steps;
        for (int i = 0;
             i < std::ssize(x_) && std::ssize(steps) < heuristics::tuning::pair_candidates; ++i)
            if (rows_[r].a[i] != 0) steps.emplace_back(step(r, i), i);
        if (steps.size() < 2) return false;
        std::ranges::sort(steps);
        double nearest = infinity;
        std::pair<int, int> best;
        for (std::size_t low = 0, high = steps.size() - 1; low < high;) {
            const double left = excesses_[r].value() + steps[low].first + steps[high].first;
            if (std::abs(left) < nearest) {
                nearest = std::abs(left);
                best = {steps[low].second, steps[high].second};
            }
            left < 0 ? ++low : --high;
        }
        return try_flips({best.first, best.second});
    }

private:
    double step(std::size_t r, int i) const { return -2 * rows_[r].a[i] * x_[i]; }

    double error_after(std::initializer_list<int> variables) const {
        double total = 0;
        for (std::size_t r = 0; r < rows_.size(); ++r) {
            double excess = excesses_[r].value();
            for (const int i : variables) excess += step(r, i);
            const double miss = violation(rows_[r], excess) / scales_[r];
            total += miss * miss;
        }
        return total;
    }

    const std::vector<Constraint>& rows_;
    Point& x_;
    std::vector<Sum> excesses_;  ///< a'x - b.
    std::vector<double> scales_;
    double error_ = 0;
};

}  // namespace

void repair(const Problem& problem, Point& x, Control& control) {
    const std::size_t rows = problem.constraints().size();
    if (rows == 0 ||
        (rows * x.size() > heuristics::tuning::repair_work_per_poll && control.should_stop()))
        return;
    Repair state(problem, x);
    std::size_t work = 0;
    for (int pass = 0; pass < heuristics::tuning::repair_passes; ++pass) {
        bool moved = false;
        for (int i = 0; i < problem.size() && !state.is_done(); ++i) {
            moved = state.try_flips({i}) || moved;
            if ((work += rows) < heuristics::tuning::repair_work_per_poll) continue;
            if (control.should_stop()) return;
            work = 0;
        }
        if (state.is_done() || !(state.try_pair() || moved)) return;
    }
}

}  // namespace bqpgap
