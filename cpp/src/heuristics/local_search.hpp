// Good points, with no proof. Every function repeats exactly for the same seed.
#pragma once

#include <cstdint>
#include <optional>

#include "bqpgap/control.hpp"
#include "bqpgap/matrix.hpp"
#include "bqpgap/problem.hpp"

namespace bqpgap {

/// From one pass over the terms: each variable in turn takes the value that is better beside those
/// before it. That is at least as good as the mean of all points. It ignores the constraints.
Point greedy_point(const Problem& problem);

/// The best feasible point met in `moves` steps of tabu search from `start`, which need not be
/// feasible. Without constraints there always is one.
std::optional<Point> tabu_search(const Problem& problem, Point start, std::int64_t moves,
                                 std::uint64_t seed, Control& control);

/// Whether it has several rows, which make tabu search slow, or a quadratic one, to which that is
/// blind. At one linear row it is better than annealing.
bool has_hard_rows(const Problem& problem);

/// The best feasible point from `tries` hyperplane roundings of `factor`, each improved by `moves`
/// steps of tabu search. `factor` is as in Relaxation; if it is empty, the starts are random. With
/// hard rows, that much work goes to annealing first.
std::optional<Point> round_and_improve(const Problem& problem, const Matrix& factor, int tries,
                                       std::int64_t moves, std::uint64_t seed, Control& control);

}  // namespace bqpgap
