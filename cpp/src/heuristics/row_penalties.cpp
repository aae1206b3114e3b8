#include "heuristics/row_penalties.hpp"

#include <numeric>

#include "heuristics/tuning.hpp"

namespace bqpgap {

RowPenalties::RowPenalties(const Landscape& landscape, const Problem& problem, StopPoller& poller) {
    const int n = problem.size();
    // At first, a flip's violation costs about half of what a flip typically gains.
    const double typical_gain = (static_cast<double>(landscape.largest_field()) + 1) / std::sqrt(n);
    starts_.resize(n + 1);
    for (const Constraint& constraint : problem.constraints()) {
        poller.spend(n);
        Row row{&constraint, {}, 0, 0, 0, {}};
        double largest = 0, smallest = infinity;
        for (int i = 0; i < n; ++i) {
            if (constraint.a[i] == 0) continue;
            row.support.push_back(i);
            ++starts_[i + 1];
            largest = std::max(largest, std::abs(constraint.a[i]));
            smallest = std::min(smallest, std::abs(constraint.a[i]));
        }
        if (largest > 0) row.first_weight = typical_gain / (4 * largest);
        if (constraint.equality && smallest < largest) row.rough_tolerance = largest;
        rows_.push_back(std::move(row));
    }
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    rows_of_.resize(starts_.back());
    std::vector<std::size_t> next = starts_;
    for (int r = 0; r < std::ssize(rows_); ++r)
        for (const int i : rows_[r].support) rows_of_[next[i]++] = r;
}

void RowPenalties::start(const Point& x) {
    for (Row& row : rows_) {
        row.weight = row.first_weight;
        row.excess = {};
        row.excess += -row.constraint->b;
        for (const int i : row.support) row.excess += row.constraint->a[i] * x[i];
    }
}

void RowPenalties::flip(int i, int sign) {
    for (std::size_t k = starts_[i]; k < starts_[i + 1]; ++k) {
        Row& row = rows_[rows_of_[k]];
        row.excess += 2 * row.constraint->a[i] * sign;
    }
}

void RowPenalties::adapt_weights(bool roughly) {
    const auto is_met = [roughly](const Row& row) {
        return violation(*row.constraint, row.excess.value()) <=
               (roughly ? row.rough_tolerance : 0);
    };
    const bool inside = std::ranges::all_of(rows_, is_met);
    for (Row& row : rows_) {
        if (inside) row.weight /= heuristics::tuning::weight_step;
        if (!is_met(row)) row.weight *= heuristics::tuning::weight_step;
        row.weight = std::clamp(row.weight, row.first_weight / heuristics::tuning::weight_range,
                                row.first_weight * heuristics::tuning::weight_range);
    }
}

bool RowPenalties::feasible() const { return std::ranges::all_of(rows_, &Row::holds); }

double RowPenalties::gain(int i, int sign) const {
    double total = 0;
    for (std::size_t k = starts_[i]; k < starts_[i + 1]; ++k) {
        const Row& row = rows_[rows_of_[k]];
        const double now = row.excess.value(), then = now - 2 * row.constraint->a[i] * sign;
        total += row.weight * (violation(*row.constraint, now) - violation(*row.constraint, then));
    }
    return total;
}

void RowPenalties::add_gains(const Point& x, std::vector<double>& scores) const {
    for (const Row& row : rows_) {
        const Constraint& constraint = *row.constraint;
        const double excess = row.excess.value(), now = violation(constraint, excess);
        const double* a = constraint.a.data();
        for (const int i : row.support)
            scores[i] += row.weight * (now - violation(constraint, excess - 2 * a[i] * x[i]));
    }
}

}  // namespace bqpgap
