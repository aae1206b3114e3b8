#include "heuristics/local_search.hpp"

#include <algorithm>
#include <random>
#include <stdexcept>
#include <utility>
#include <vector>

#include "heuristics/tabu.hpp"

namespace bqpgap {
namespace {

/// The side of a random hyperplane on which each row lies, with the constant's row on the + side.
Point hyperplane_rounding(int n, const Matrix& factor, std::mt19937_64& random) {
    std::vector<double> heights(std::max(n, factor.rows()));
    std::normal_distribution<> normal;
    for (int j = 0; j < factor.columns(); ++j) {
        const double direction = normal(random);
        for (int i = 0; i < factor.rows(); ++i) heights[i] += direction * factor(i, j);
    }
    const double side = factor.rows() > n && heights[n] < 0 ? -1 : 1;
    Point x(n);
    for (int i = 0; i < n; ++i)
        x[i] = (heights[i] == 0 ? random() % 2 == 0 : side * heights[i] > 0) ? 1 : -1;
    return x;
}

}  // namespace

std::optional<Point> tabu_search(const Problem& problem, Point start, std::int64_t moves,
                                 std::uint64_t seed, Control& control) {
    if (start.size() != problem.size() ||
        !std::ranges::all_of(start, [](int spin) { return spin == 1 || spin == -1; }))
        throw std::invalid_argument("the starting point needs -1 or 1 for each variable");
    if (start.empty() || moves <= 0)
        return problem.is_feasible(start) ? std::optional(start) : std::nullopt;
    std::mt19937_64 random(seed);
    Tabu search(problem, random, control);
    search.run(std::move(start), moves);
    return search.best();
}

std::optional<Point> round_and_improve(const Problem& problem, const Matrix& factor, int tries,
                                       std::int64_t moves, std::uint64_t seed, Control& control) {
    if (problem.size() == 0) return tabu_search(problem, {}, 0, seed, control);
    std::mt19937_64 random(seed);
    Tabu search(problem, random, control);
    // The first try is always made, so that there is a point even when no time is left.
    do {
        search.run(hyperplane_rounding(problem.size(), factor, random), moves);
    } while (--tries > 0 && !control.should_stop());
    return search.best();
}

}  // namespace bqpgap
