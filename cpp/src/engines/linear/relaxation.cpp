// One more column lets every row be missed at a high price. The LP then always has a solution, and
// where the rows have none its multipliers prove a bound above every value.
#include "engines/linear/relaxation.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>

#include "engines/linear/covers.hpp"
#include "engines/linear/tuning.hpp"
#include "linalg/norms.hpp"
#include "linalg/rounding.hpp"

namespace bqpgap::linear {

Relaxation::Relaxation(const Problem& problem)
    : form_(problem),
      cost_scale_(binary_scale(largest_entry(form_.costs))),
      cuts_left_(tuning::cuts_per_variable * problem.size()) {
    // The rows of the products, and the given ones too if they are few.
    const bool few = form_.given_rows <= 2 * std::ssize(form_.costs);
    for (int r = few ? 0 : form_.given_rows; r < std::ssize(form_.rows); ++r) kept_.push_back(r);
}

void Relaxation::restart(const std::vector<int>& rows) {
    std::vector<double> costs;
    double total = 1;
    for (const double cost : form_.costs) total += std::abs(costs.emplace_back(cost / cost_scale_));
    costs.push_back(tuning::elastic_price * total);
    std::vector<double> lower(costs.size(), -1), upper(costs.size(), 1);
    lower.back() = 0;
    upper.back() = infinity;
    program_.emplace(std::move(costs), std::move(lower), std::move(upper));
    taken_.clear();
    is_taken_.clear();
    take(rows);
}

void Relaxation::take(const std::vector<int>& rows) {
    is_taken_.resize(form_.rows.size());
    for (const int r : rows) {
        Row row = form_.rows[r];
        for (double& coefficient : row.coefficients) coefficient /= row.scale;
        row.columns.push_back(static_cast<int>(form_.costs.size()));
        row.coefficients.push_back(-1);
        program_->add_row(row.columns, row.coefficients, row.side / row.scale);
        taken_.push_back(r);
        is_taken_[r] = true;
    }
}

std::vector<int> Relaxation::violated_rows(const std::vector<double>& values) const {
    std::vector<int> violated;
    std::vector<double> excess(form_.rows.size());
    for (int r = 0; r < std::ssize(form_.rows); ++r) {
        if (is_taken_[r]) continue;
        const Row& row = form_.rows[r];
        double activity = 0;
        for (std::size_t k = 0; k < row.columns.size(); ++k)
            activity += row.coefficients[k] * values[row.columns[k]];
        excess[r] = (activity - row.side) / row.scale;
        if (excess[r] > tuning::least_violation) violated.push_back(r);
    }
    std::ranges::stable_sort(violated, std::greater(), [&](int r) { return excess[r]; });
    violated.resize(std::min(violated.size(), 2 * values.size()));
    return violated;
}

std::vector<int> Relaxation::separate(const Solved& solved) {
    std::vector<int> cuts;
    for (int r = 0; r < form_.given_rows && cuts_left_ > 0; ++r) {
        auto cut =
            solved.multipliers[r] > 0 ? violated_cover(form_.rows[r], solved.values) : std::nullopt;
        if (!cut) continue;
        cuts.push_back(static_cast<int>(form_.rows.size()));
        form_.rows.push_back(std::move(*cut));
        --cuts_left_;
    }
    return cuts;
}

Solved Relaxation::solve(const Point& fixed, int cut_rounds, double budget, Control& control) {
    const int columns = static_cast<int>(form_.costs.size());
    if (!program_) restart(kept_);
    for (int k = 0; k < columns; ++k)
        program_->set_bounds(k, fixed[k] == 0 ? -1 : fixed[k], fixed[k] == 0 ? 1 : fixed[k]);

    Solved solved{std::vector<double>(columns), std::vector<double>(form_.rows.size())};
    double iterations_left = tuning::iterations_per_line * double(columns + form_.rows.size());
    bool failed = false;
    while (iterations_left > 0 && !control.should_stop()) {
        solved.cut_short = solved.cost > budget;
        if (solved.cut_short) break;
        const LinearProgram::Ending ending = program_->solve(tuning::slice_iterations);
        iterations_left -= program_->iterations() + 1;
        solved.cost += tuning::call_cost + tuning::iteration_cost_per_line *
                                               (program_->iterations() + tuning::call_iterations) *
                                               (columns + program_->row_count());
        failed = ending == LinearProgram::Ending::failed;
        if (failed) break;
        std::copy_n(program_->values().begin(), columns, solved.values.begin());
        for (std::size_t k = 0; const int r : taken_)
            solved.multipliers[r] =
                program_->multipliers()[k++] * cost_scale_ / form_.rows[r].scale;
        if (ending != LinearProgram::Ending::optimal) continue;
        std::vector<int> fresh = violated_rows(solved.values);
        if (fresh.empty() && cut_rounds-- > 0) fresh = separate(solved);
        if (fresh.empty()) break;
        take(fresh);
        solved.multipliers.resize(form_.rows.size());
    }

    // Rows that were of use at other nodes slow every iteration, so now and then they go.
    if (failed || taken_.size() > kept_.size() + tuning::idle_rows_per_column * fixed.size()) {
        std::erase_if(taken_, [&](int r) { return !(solved.multipliers[r] > 0); });
        if (!failed) kept_ = taken_;
        program_.reset();
    }
    return solved;
}

}  // namespace bqpgap::linear
