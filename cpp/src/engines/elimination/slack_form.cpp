#include "engines/elimination/slack_form.hpp"

#include <algorithm>
#include <bit>
#include <cstdint>
#include <utility>
#include <vector>

#include "engines/elimination/graph.hpp"
#include "engines/elimination/tuning.hpp"
#include "linalg/rounding.hpp"
#include "model/terms.hpp"
#include "presolve/penalty.hpp"
#include "presolve/whole_row.hpp"

namespace bqpgap::elimination {
namespace {

/// Between these, no weighted term overflows or underflows.
constexpr double least_range = 1e-100, largest_range = 1e100;

/// A square allows two values of the sum, and the slack makes up for the others.
std::int64_t slack_of(const WholeRow& row) {
    return std::max<std::int64_t>(row.upper - row.lower - 1, 0);
}

bool has_short_square(const WholeRow& row) {
    const int slacks = std::bit_width(static_cast<std::uint64_t>(slack_of(row)));
    return row.lower <= row.upper && std::ssize(row.entries) + slacks <= tuning::longest_row &&
           row.most() - row.least() + slack_of(row) <= most_squared_weight;
}

/// For each point of the support that breaks the row, a row that says only "not this point".
void add_clauses(const Constraint& row, const std::vector<int>& support,
                 std::vector<WholeRow>& rows) {
    Constraint own{{}, row.b, row.equality, row.tolerance};
    for (const int i : support) own.a.push_back(row.a[i]);
    Point x(support.size());
    for (unsigned ones = 0; ones < 1U << support.size(); ++ones) {
        WholeRow clause;
        for (std::size_t k = 0; k < support.size(); ++k) {
            x[k] = (ones >> k & 1) != 0 ? 1 : -1;
            clause.entries.push_back({support[k], x[k]});
        }
        clause.lower = clause.least();
        clause.upper = clause.most() - 1;
        if (!own.holds_at(x)) rows.push_back(std::move(clause));
    }
}

/// Whole rows that hold at just the same points, each with a short square.
std::optional<std::vector<WholeRow>> short_rows(const Problem& problem) {
    std::vector<WholeRow> rows;
    for (const Constraint& row : problem.constraints()) {
        std::vector<int> support;
        for (int i = 0; i < problem.size(); ++i)
            if (row.a[i] != 0) support.push_back(i);
        if (support.empty() || std::ssize(support) > tuning::longest_row) return std::nullopt;
        if (auto whole = WholeRow::of(row); whole && has_short_square(*whole))
            rows.push_back(std::move(*whole));
        else if (std::ssize(support) <= tuning::longest_listed_row)
            add_clauses(row, support, rows);
        else
            return std::nullopt;
        if (std::ssize(rows) > tuning::most_squares) return std::nullopt;
    }
    return rows;
}

/// Takes off the sum any number up to the slack, in powers of two and a remainder.
void add_slack(WholeRow& row, int& variables) {
    for (std::int64_t weight = 1; slack_of(row) > 0; weight *= 2) {
        const std::int64_t taken = std::min(weight, slack_of(row));
        row.entries.push_back({variables++, -taken});
        row.upper -= taken;
    }
}

}  // namespace

std::optional<Problem> slack_form(const Problem& problem) {
    const double range = 2 * (problem.magnitude() + problem.uncertainty());
    if (!problem.quadratic_constraints().empty() || problem.residuals().declared > 0 ||
        problem.residuals().denominator > 0 || range > largest_range ||
        (range > 0 && range < least_range))
        return std::nullopt;
    std::optional<std::vector<WholeRow>> rows = short_rows(problem);
    if (!rows) return std::nullopt;
    const int n = problem.size();
    int variables = n;
    for (WholeRow& row : *rows) add_slack(row, variables);

    ExactBuilder builder(variables);
    builder.add(variables, variables, exact_constant(problem));
    for_each_term(problem, [&](int i, int j, const Exact& weight) {
        builder.add(i, j == n ? variables : j, weight);
    });
    const double weight = 2 * binary_scale(range);
    for (const WholeRow& row : *rows) add_square(builder, variables, row, weight);
    Problem form = builder.build();
    // Rounded weights would have every tie listed, and the slack variables make countless ones.
    if (weighted_graph(form, Point(variables, 1)).weights.margin > 0) return std::nullopt;
    return form;
}

}  // namespace bqpgap::elimination
