// Rows as terms. A whole row l <= s <= u with u - l <= 1 has the penalty (s - l)(s - u), and a
// clique has the products of its literals. Each is 0 where its row holds, and positive elsewhere.
// So for any weight, a bound on f + weight * penalty is one on the feasible points of f, and a
// minimiser that is feasible minimises f.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "bqpgap/control.hpp"
#include "bqpgap/problem.hpp"
#include "model/terms.hpp"
#include "presolve/hidden_row.hpp"

namespace bqpgap {

/// Products of weights and sides up to this are exact.
constexpr std::int64_t most_squared_weight = 1 << 24;

/// Adds `weight` times (s - l)(s - u) to a problem in n variables.
void add_square(ExactBuilder& builder, int n, const WholeRow& row, double weight);

/// A function that is 0 at the feasible points and a whole number from 1 up at all others. Nothing,
/// if some row has no such penalty, if it would fill in a large problem, or if `control` stops it.
std::optional<Problem> row_penalty(const Problem& problem, Control& control);

/// The sum of the rows' penalties times their weights, exactly. Nothing, if one is too large.
std::optional<Problem> hidden_penalty(const std::vector<HiddenRow>& rows, int n);

/// f + weight * penalty exactly, with no rows. Nothing, if `control` stops it.
std::optional<Problem> penalise(const Problem& problem, const Problem& penalty, double weight,
                                Control& control);

}  // namespace bqpgap
