#include <doctest/doctest.h>

#include <algorithm>
#include <cstdint>
#include <random>
#include <stdexcept>
#include <utility>
#include <vector>

#include "engines/triangular/engine.hpp"
#include "oracle.hpp"
#include "tree/strategy.hpp"

namespace bqpgap::testing {
namespace {

/// Dense or sparse, with or without linear terms, whole or fractional, and with rows of each kind.
Problem varied_problem(int n, unsigned seed) {
    std::mt19937 random(seed);
    const bool sparse = random() % 3 == 0, linear = random() % 2 == 0, whole = random() % 2 == 0;
    // Sums of these fractions are exact, and their common step is too fine to help.
    const auto coefficient = [&] {
        return int(random() % 19) - 9 + (whole ? 0 : double(random() % (1 << 20)) * 0x1p-20);
    };
    ProblemBuilder builder(n);
    for (int i = 0; i < n; ++i) {
        if (linear) builder.add_linear(i, coefficient());
        for (int j = 0; j < i; ++j)
            if (!sparse || random() % 3 == 0) builder.add_quadratic(i, j, coefficient());
    }
    std::vector<double> row(n);
    std::ranges::generate(row, [&] { return int(random() % 5) - 1; });
    if (seed % 5 == 3) builder.add_equality(row, int(random() % 3));
    if (seed % 5 == 4) builder.add_inequality(row, -int(random() % (n + 1)));
    return builder.build();
}

Limits varied_limits(unsigned seed) {
    return {infinity, seed % 7 < 2 ? 3 : 1, std::min(best_isa(), static_cast<Isa>(seed % 3))};
}

/// Also checks each bound that was reported on the way.
Solution check_solve(const Problem& problem, double minimum, const Strategy& strategy,
                     const Limits& limits) {
    Control control(limits);
    const Solution solution = solve(problem, {}, strategy, control);
    CHECK(solution.status == (minimum < infinity ? Status::optimal : Status::infeasible));
    CHECK(solution.value == minimum);
    CHECK(solution.bound == minimum);
    CHECK(solution.sdp_bound <= minimum);
    if (solution.x) {
        CHECK(problem.is_feasible(*solution.x));
        CHECK(problem.evaluate(*solution.x) == minimum);
    }
    for (const Progress& progress : control.history()) CHECK(progress.bound <= minimum);
    return solution;
}

/// No triangular search is cheap enough, so the tree does all the work.
Strategy branching() {
    Strategy strategy{.reductions = false, .heuristics = false};
    strategy.tree.engines = {triangular::kind({.search_limit = 0})};
    return strategy;
}

}  // namespace

TEST_CASE("solve agrees with brute force with each of its parts on and off") {
    for (unsigned seed = 0; seed < 120; ++seed) {
        CAPTURE(seed);
        const Problem problem = varied_problem(int(seed % 13), seed);
        Strategy strategy{.reductions = (seed & 1) != 0, .heuristics = (seed & 2) != 0};
        if ((seed & 4) != 0)
            strategy.tree.engines = {triangular::kind({.triangles = (seed & 8) != 0})};
        check_solve(problem, brute_force(problem), strategy, varied_limits(seed));
    }
}

TEST_CASE("solve agrees with brute force when it must branch, dive and truncate") {
    std::int64_t subproblems = 0;
    for (unsigned seed = 0; seed < 40; ++seed) {
        CAPTURE(seed);
        const Problem problem = varied_problem(10, seed);
        Strategy strategy = branching();
        if (seed % 4 < 3) strategy.tree.memory = 1500 * std::size_t{seed % 4};
        if (seed >= 20) strategy.tree.horizon = 0;
        subproblems +=
            check_solve(problem, brute_force(problem), strategy, varied_limits(seed)).subproblems;
    }
    CHECK(subproblems > 3 * 40);
}

TEST_CASE("triangles, branching and threads do not change the optimum of a larger problem") {
    const Problem problem = random_problem(56, 1);
    Strategy plain;
    plain.tree.engines = {triangular::kind({.triangles = false})};
    Control control;
    const double minimum = solve(problem, {}, plain, control).value;
    Strategy split{.heuristics = false};
    split.tree.engines = {triangular::kind({.triangles = false, .search_limit = 1e-4})};
    CHECK(check_solve(problem, minimum, split, {infinity, 3}).subproblems > 1);
    check_solve(problem, minimum, {.heuristics = false}, {infinity, 2});
}

TEST_CASE("a tree that stops at its budget leaves every better point in an open subproblem") {
    for (unsigned seed = 0; seed < 20; ++seed) {
        CAPTURE(seed);
        const Problem problem = varied_problem(10, seed);
        Incumbent incumbent(problem);
        Control control(varied_limits(seed));
        Tree tree(problem, {Restriction(10)}, incumbent.target(), branching().tree);
        tree.run(2e4 * seed, control);
        CHECK(incumbent.proven(tree.bound()) <= brute_force(problem));
        const std::vector<Subproblem> open = tree.frontier().open;
        int lost = 0;
        for_each_point(10, [&](const Point& x) {
            const double value = problem.evaluate(x);
            if (!problem.is_feasible(x) || value >= incumbent.cutoff()) return;
            const auto holds = [&](const Subproblem& node) {
                const auto agree = [](int fixed, int sign) { return fixed * sign >= 0; };
                return node.bound <= value &&
                       std::ranges::equal(node.restriction.fixed(), x, agree);
            };
            lost += std::ranges::count_if(open, holds) == 1 ? 0 : 1;
        });
        CHECK(lost == 0);
    }
}

TEST_CASE("a tree that is run in slices does the work of one run, and its bound never falls") {
    const Problem problem = random_problem(50, 2);
    const TreeSettings settings{.engines = {triangular::kind({.search_limit = 0.002})}};
    Control control;
    Incumbent at_once(problem), in_slices(problem);
    Tree whole(problem, {Restriction(50)}, at_once.target(), settings);
    whole.run(infinity, control);
    Tree sliced(problem, {Restriction(50)}, in_slices.target(), settings);
    int slices = 0;
    for (double bound = -infinity; !sliced.is_closed(); ++slices) {
        sliced.run(1e5, control);
        CHECK(std::exchange(bound, in_slices.proven(sliced.bound())) <=
              in_slices.proven(sliced.bound()));
    }
    CHECK(slices > 3);
    CHECK(in_slices.value() == at_once.value());
    CHECK(sliced.statistics().nodes == whole.statistics().nodes);
}

TEST_CASE("the tree alone, with no engine, finds the minimum") {
    for (unsigned seed = 0; seed < 15; ++seed) {
        const Problem problem = varied_problem(7, seed);
        check_solve(problem, brute_force(problem),
                    {.reductions = false, .heuristics = false, .tree = {.engines = {}}},
                    varied_limits(seed));
    }
}

TEST_CASE("solutions lists the values that brute force has within a margin") {
    for (unsigned seed = 0; seed < 30; ++seed) {
        CAPTURE(seed);
        const Problem problem = varied_problem(9, seed);
        const double highest = brute_force(problem) + 24;
        std::vector<double> wanted, listed;
        for_each_point(9, [&](const Point& x) {
            if (problem.is_feasible(x) && problem.evaluate(x) <= highest)
                wanted.push_back(problem.evaluate(x));
        });
        std::ranges::sort(wanted);
        Control control(varied_limits(seed));
        const Solutions found = solutions(problem, 24, 8, control);
        for (const Point& x : found.points) listed.push_back(problem.evaluate(x));
        CHECK(found.truncated == (wanted.size() > 8));
        wanted.resize(std::min<std::size_t>(wanted.size(), 8));
        CHECK(listed == wanted);
    }
}

TEST_CASE("solve and solutions refuse options that make no sense") {
    const Problem problem = random_problem(3, 0);
    Control control;
    CHECK_THROWS_AS(solve(problem, {-1}, control), std::invalid_argument);
    CHECK_THROWS_AS(solve(problem, {0, Point{1, 0, 1}}, control), std::invalid_argument);
    CHECK_THROWS_AS(solve(problem, {0, Point{1}}, control), std::invalid_argument);
    CHECK_THROWS_AS(solutions(problem, -1, 1, control), std::invalid_argument);
}

}  // namespace bqpgap::testing
