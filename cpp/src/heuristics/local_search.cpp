#include "heuristics/local_search.hpp"

#include <algorithm>
#include <functional>
#include <random>
#include <stdexcept>
#include <utility>
#include <vector>

#include "heuristics/chain_annealer.hpp"
#include "heuristics/repair.hpp"
#include "heuristics/tabu.hpp"
#include "heuristics/tuning.hpp"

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

/// The first start is always made, so that there is a point even when no time is left.
std::optional<Point> search_from(const Problem& problem, const std::function<Point()>& next_start,
                                 int tries, std::int64_t moves, std::mt19937_64& random,
                                 Control& control) {
    const auto prepared_start = [&] {
        Point x = next_start();
        if (problem.size() >= heuristics::tuning::smallest_repaired_size)
            repair(problem, x, control);
        return x;
    };
    Point first = prepared_start();
    std::optional<Tabu> search;
    unless_stopped([&] {
        search.emplace(problem, random, control).run(first, moves);
        while (--tries > 0 && !control.should_stop()) search->run(prepared_start(), moves);
    });
    if (auto best = search ? search->best() : std::nullopt) return best;
    if (problem.size() < heuristics::tuning::smallest_repaired_size)
        repair(problem, first, control);
    return problem.is_feasible(first) ? std::optional(std::move(first)) : std::nullopt;
}

}  // namespace

Point greedy_point(const Problem& problem) {
    Point x(problem.size());
    for (int i = 0; i < problem.size(); ++i) {
        const auto neighbours = problem.neighbours(i);
        double field = problem.linear()[i];
        for (std::size_t k = 0; k < neighbours.size() && neighbours[k] < i; ++k)
            field += problem.couplings(i)[k] * x[neighbours[k]];
        x[i] = field > 0 ? -1 : 1;
    }
    return x;
}

std::optional<Point> tabu_search(const Problem& problem, Point start, std::int64_t moves,
                                 std::uint64_t seed, Control& control) {
    if (start.size() != problem.size() ||
        !std::ranges::all_of(start, [](int spin) { return spin == 1 || spin == -1; }))
        throw std::invalid_argument("the starting point needs -1 or 1 for each variable");
    if (start.empty() || moves <= 0)
        return problem.is_feasible(start) ? std::optional(start) : std::nullopt;
    std::mt19937_64 random(seed);
    return search_from(problem, [&] { return start; }, 1, moves, random, control);
}

bool has_hard_rows(const Problem& problem) {
    return problem.constraints().size() > 1 || !problem.quadratic_constraints().empty();
}

std::optional<Point> round_and_improve(const Problem& problem, const Matrix& factor, int tries,
                                       std::int64_t moves, std::uint64_t seed, Control& control) {
    if (problem.size() == 0) return tabu_search(problem, {}, 0, seed, control);
    std::mt19937_64 random(seed);
    const auto rounding = [&] { return hyperplane_rounding(problem.size(), factor, random); };
    if (has_hard_rows(problem) && ChainAnnealer::suits(problem) && !control.should_stop()) {
        const double budget = heuristics::tuning::annealing_per_move * tries * double(moves);
        if (auto x = ChainAnnealer(problem, seed).run(rounding(), 1, budget, control)) return x;
    }
    return search_from(problem, rounding, tries, moves, random, control);
}

}  // namespace bqpgap
