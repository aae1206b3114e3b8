// One more column lets every row be missed at a high price. The LP then always has a solution, and
// where the rows have none its multipliers prove a bound above every value.
#include "engines/linear/relaxation.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "engines/linear/tuning.hpp"
#include "linalg/rounding.hpp"
#include "lp/linear_program.hpp"

namespace bqpgap::linear {
namespace {

LinearProgram boxed_program(const Linearisation& form, double cost_scale) {
    std::vector<double> costs, lower, upper;
    double total = 1;
    for (std::size_t k = 0; k < form.costs.size(); ++k) {
        costs.push_back(form.costs[k] / cost_scale);
        lower.push_back(form.fixed[k] == 0 ? -1 : form.fixed[k]);
        upper.push_back(form.fixed[k] == 0 ? 1 : form.fixed[k]);
        total += std::abs(costs.back());
    }
    costs.push_back(tuning::elastic_price * total);
    lower.push_back(0);
    upper.push_back(infinity);
    return {std::move(costs), std::move(lower), std::move(upper)};
}

void add_elastic_row(LinearProgram& program, Row row, int elastic_column) {
    for (double& coefficient : row.coefficients) coefficient /= row.scale;
    row.columns.push_back(elastic_column);
    row.coefficients.push_back(-1);
    program.add_row(row.columns, row.coefficients, row.side / row.scale);
}

/// The rows that are not in the LP and are violated, the worst first, and at most `limit` of them.
std::vector<int> violated_rows(const Linearisation& form, const std::vector<bool>& is_in,
                               const std::vector<double>& values, std::size_t limit) {
    std::vector<int> violated;
    std::vector<double> excess(form.rows.size());
    for (int r = 0; r < std::ssize(form.rows); ++r) {
        if (is_in[r]) continue;
        const Row& row = form.rows[r];
        double activity = 0;
        for (std::size_t k = 0; k < row.columns.size(); ++k)
            activity += row.coefficients[k] * values[row.columns[k]];
        excess[r] = (activity - row.side) / row.scale;
        if (excess[r] > tuning::least_violation) violated.push_back(r);
    }
    std::ranges::stable_sort(violated, std::greater(), [&](int r) { return excess[r]; });
    violated.resize(std::min(violated.size(), limit));
    return violated;
}

}  // namespace

Solved solve_lp(const Linearisation& form, const std::vector<int>& first, double budget,
                Control& control) {
    const int columns = static_cast<int>(form.costs.size());
    double largest = 0;
    for (const double cost : form.costs) largest = std::max(largest, std::abs(cost));
    const double cost_scale = binary_scale(largest);
    LinearProgram program = boxed_program(form, cost_scale);

    Solved solved{std::vector<double>(columns), std::vector<double>(form.rows.size())};
    std::vector<int> taken, fresh = first;
    std::vector<bool> is_in(form.rows.size());
    double iterations_left = tuning::iterations_per_line * double(columns + form.rows.size());
    while (iterations_left > 0 && !control.should_stop()) {
        solved.cut_short = solved.cost > budget;
        if (solved.cut_short) break;
        for (const int r : std::exchange(fresh, {})) {
            add_elastic_row(program, form.rows[r], columns);
            taken.push_back(r);
            is_in[r] = true;
        }
        const LinearProgram::Ending ending = program.solve(tuning::slice_iterations);
        iterations_left -= program.iterations() + 1;
        solved.cost += tuning::call_cost + tuning::iteration_cost_per_line * program.iterations() *
                                               (columns + program.row_count());
        if (ending == LinearProgram::Ending::failed) break;
        std::copy_n(program.values().begin(), columns, solved.values.begin());
        for (std::size_t k = 0; const int r : taken)
            solved.multipliers[r] = program.multipliers()[k++] * cost_scale / form.rows[r].scale;
        if (ending != LinearProgram::Ending::optimal) continue;
        fresh = violated_rows(form, is_in, solved.values, 2 * std::size_t(columns));
        if (fresh.empty()) break;
    }
    return solved;
}

}  // namespace bqpgap::linear
