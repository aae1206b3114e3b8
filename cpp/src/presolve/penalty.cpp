#include "presolve/penalty.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "model/terms.hpp"
#include "presolve/tuning.hpp"
#include "presolve/whole_row.hpp"

namespace bqpgap {
namespace {

/// The rows, with parallel ones merged, since the two sides of a range come as two.
std::optional<std::vector<WholeRow>> merged_rows(const Problem& problem, Control& control) {
    std::vector<WholeRow> rows;
    std::map<std::vector<WholeRow::Entry>, std::size_t> places;
    for (const Constraint& given : problem.constraints()) {
        const std::optional<WholeRow> row = WholeRow::of(given);
        if (!row || control.should_stop()) return std::nullopt;
        const auto [place, is_new] = places.try_emplace(row->entries, rows.size());
        if (is_new) rows.push_back(*row);
        WholeRow& kept = rows[place->second];
        kept.lower = std::max(kept.lower, row->lower);
        kept.upper = std::min(kept.upper, row->upper);
    }
    return rows;
}

void add_conflict(ExactBuilder& builder, int n, int first, int second) {
    const double s = first % 2 == 0 ? 1 : -1, t = second % 2 == 0 ? 1 : -1;
    builder.add(n, n, 0.25);
    builder.add(first / 2, n, s / 4);
    builder.add(second / 2, n, t / 4);
    builder.add(first / 2, second / 2, s * t / 4);
}

}  // namespace

// With s = (k'x + K) / 2, the penalty is (k'x + K - 2l)(k'x + K - 2u) / 4. It is even if u > l.
void add_square(ExactBuilder& builder, int n, const WholeRow& row, double weight) {
    const Exact scale = weight / 4;
    const std::int64_t total = row.least() + row.most();
    const auto low = double(total - 2 * row.lower), high = double(total - 2 * row.upper);
    builder.add(n, n, scale.times(low * high));
    for (const auto [i, a] : row.entries) {
        builder.add(i, n, scale.times(double(a) * (low + high)));
        for (const auto [j, b] : row.entries)
            if (i <= j) builder.add(i, j, scale.times((i == j ? 1 : 2) * double(a * b)));
    }
}

std::optional<Problem> row_penalty(const Problem& problem, Control& control) {
    namespace tuning = presolve::tuning;
    const int n = problem.size();
    if (!problem.quadratic_constraints().empty() ||
        problem.nonzeros() > tuning::most_rewritten_nonzeros)
        return std::nullopt;
    const auto rows = merged_rows(problem, control);
    if (!rows) return std::nullopt;

    std::int64_t room = tuning::most_conflicts;
    if (n > tuning::most_filled_size)
        room = std::min(room, std::int64_t(problem.nonzeros()) + tuning::fill_per_variable * n);
    ExactBuilder builder(n);
    std::vector<std::pair<int, int>> conflicts;
    for (const WholeRow& row : *rows) {
        if (!row.binds_above() && !row.binds_below()) continue;
        room -= std::ssize(row.entries) * (std::ssize(row.entries) - 1) / 2;
        if (room < 0 || row.lower > row.upper) return std::nullopt;
        const std::vector<int> clique = row.as_clique();
        for (const int u : clique)
            for (const int v : clique)
                if (u < v) conflicts.emplace_back(u, v);
        if (!clique.empty()) continue;
        if (row.upper - row.lower > 1 || row.most() - row.least() > most_squared_weight)
            return std::nullopt;
        add_square(builder, n, row, row.lower == row.upper ? 1 : 0.5);
    }
    // Cliques overlap, and each conflict is to count once.
    std::ranges::sort(conflicts);
    conflicts.erase(std::unique(conflicts.begin(), conflicts.end()), conflicts.end());
    if (control.should_stop()) return std::nullopt;
    for (const auto& [u, v] : conflicts) add_conflict(builder, n, u, v);
    return builder.build();
}

std::optional<Problem> hidden_penalty(const std::vector<HiddenRow>& rows, int n) {
    ExactBuilder builder(n);
    for (const HiddenRow& hidden : rows) {
        if (hidden.row.most() - hidden.row.least() > most_squared_weight) return std::nullopt;
        add_square(builder, n, hidden.row, hidden.weight);
    }
    return builder.build();
}

std::optional<Problem> penalise(const Problem& problem, const Problem& penalty, double weight,
                                Control& control) {
    ExactBuilder builder(problem.size());
    builder.add(0, 0, exact_constant(problem) + exact_constant(penalty).times(weight));
    const auto add = [&](int i, int j, const Exact& term) { builder.add(i, j, term); };
    const auto add_weighted = [&](int i, int j, const Exact& term) {
        builder.add(i, j, term.times(weight));
    };
    if (!for_each_term(problem, add, &control) || !for_each_term(penalty, add_weighted, &control))
        return std::nullopt;
    return builder.build();
}

}  // namespace bqpgap
