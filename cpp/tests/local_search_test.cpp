#include "heuristics/local_search.hpp"

#include <doctest/doctest.h>

#include <stdexcept>

#include "heuristics/walk.hpp"
#include "oracle.hpp"

namespace bqpgap::testing {
namespace {

/// Integer couplings in [-9, 9], each with `penalty` added.
ProblemBuilder random_terms(int n, std::mt19937& random, double penalty = 0) {
    ProblemBuilder builder(n);
    for (int i = 0; i < n; ++i)
        for (int j = 0; j < i; ++j)
            builder.add_quadratic(i, j, penalty + static_cast<int>(random() % 19) - 9);
    return builder;
}

void check_finds_optimum(const Problem& problem, unsigned seed) {
    Control control;
    const std::optional<Point> x =
        tabu_search(problem, Point(problem.size(), 1), 1500, seed, control);
    CHECK((!x || problem.is_feasible(*x)));
    CHECK((x ? problem.evaluate(*x) : infinity) == brute_force(problem));
}

TEST_CASE("each value of the greedy point is the better one, on average over the later variables") {
    for (unsigned seed = 0; seed < 20; ++seed) {
        const int n = int(seed % 10);
        const Problem problem = random_problem(n, seed, seed < 10 ? 1 : 0.3);
        const Point greedy = greedy_point(problem);
        for (int i = 0; i < n; ++i) {
            double lead = 0;
            for (unsigned later = 0; later < 1U << (n - 1 - i); ++later) {
                Point x = greedy;
                for (int j = i + 1; j < n; ++j) x[j] = (later >> (j - i - 1) & 1) != 0 ? 1 : -1;
                lead -= problem.evaluate(x);
                x[i] = static_cast<std::int8_t>(-x[i]);
                lead += problem.evaluate(x);
            }
            CHECK(lead >= -1e-9);
        }
    }
}

TEST_CASE("tabu search finds the optimum of small problems") {
    for (unsigned seed = 0; seed < 26; ++seed)
        check_finds_optimum(random_problem(seed % 13, seed, seed < 13 ? 1 : 0.3), seed);
    check_finds_optimum(ProblemBuilder(5).build(), 0);
}

TEST_CASE("tabu search sees small integers beside huge penalties") {
    std::mt19937 random(1);
    for (const double penalty : {1e5, 1e9, 1e13})
        check_finds_optimum(random_terms(10, random, penalty).build(), 0);
}

TEST_CASE("tabu search finds the optimum under cardinality, knapsack and one-hot rows") {
    constexpr int n = 12;
    for (unsigned seed = 0; seed < 12; ++seed) {
        std::mt19937 random(seed);
        ProblemBuilder builder = random_terms(n, random);
        std::vector<double> a(n, 1);
        if (seed % 3 == 0) builder.add_equality(a, -static_cast<double>(seed));  // Odd: infeasible.
        if (seed % 3 == 1) {
            for (double& weight : a) weight = 0.1 * static_cast<double>(1 + random() % 30);
            builder.add_inequality(a, -8);
        }
        for (int group = 0; seed % 3 == 2 && group < 3; ++group) {
            for (int i = 0; i < n; ++i) a[i] = i % 3 == group ? 1 : 0;
            builder.add_equality(a, -2);
        }
        check_finds_optimum(builder.build(), seed);
    }
}

TEST_CASE("every walk chooses the best flip that is not tabu, and reports its gain") {
    constexpr int n = 37;
    const Problem problem = random_problem(n, 3, 0.2);
    const Landscape landscape(problem);
    std::vector<std::unique_ptr<Walk>> walks;
    walks.push_back(sparse_walk(landscape));
    for (const Isa isa : {Isa::portable, Isa::avx2, Isa::avx512})
        if (isa <= best_isa()) walks.push_back(dense_walk(landscape, isa));

    for (const auto& walk : walks) {
        std::mt19937 random(0);
        Point x(n, 1);
        std::vector<int> release(n);
        const auto gain = [&](int i) {
            Point y = x;
            y[i] *= -1;
            return problem.evaluate(x) - problem.evaluate(y);
        };
        walk->start(x, landscape.fields(x));
        for (int move = 0; move < 150; ++move) {
            double best = -infinity;
            for (int i = 0; i < n; ++i)
                if (release[i] <= move) best = std::max(best, gain(i));
            const int i = walk->choose(1 << 20, static_cast<int>(random() / 2));
            REQUIRE(release[i] <= move);
            REQUIRE(gain(i) == best);
            const int tenure = static_cast<int>(random() % n);
            // Q holds halves of integers, so the landscape's unit of f / 4 is 1 / 2.
            REQUIRE(2 * walk->flip(i, tenure) == best);
            x[i] *= -1;
            release[i] = move + 1 + tenure;
        }
    }
}

TEST_CASE("crossing two points reports by how much it lowers the value") {
    constexpr int n = 40;
    std::mt19937 random(0);
    for (unsigned seed = 0; seed < 30; ++seed) {
        const Problem problem = random_problem(n, seed, 0.06);
        Point x(n, 1), other(n);
        for (std::int8_t& spin : other) spin = random() % 2 == 0 ? 1 : -1;
        const double before = problem.evaluate(x);
        const std::int64_t change = Landscape(problem).cross(x, other);
        CHECK(change < 0);
        CHECK(2 * (problem.evaluate(x) - before) == change);
    }
}

TEST_CASE("rounding a factor of rank one gives its point, whatever the sign of the constant") {
    const Problem problem = random_problem(5, 0);
    const Point x = {1, -1, -1, 1, -1};
    Matrix factor(6, 1);
    for (int i = 0; i < 6; ++i) factor(i, 0) = i < 5 ? -x[i] : -1;
    Control control;
    for (unsigned seed = 0; seed < 8; ++seed)
        CHECK(round_and_improve(problem, factor, 1, 0, seed, control) == x);
}

TEST_CASE("a large sparse search repeats for a seed and satisfies most edges of a ring") {
    constexpr int n = 5000;
    ProblemBuilder builder(n);
    for (int i = 0; i < n; ++i) builder.add_quadratic(i, (i + 1) % n, 1);
    const Problem ring = builder.build();
    Control control;
    const std::optional<Point> x = round_and_improve(ring, {}, 2, 4 * n, 7, control);
    CHECK(x == round_and_improve(ring, {}, 2, 4 * n, 7, control));
    CHECK(ring.evaluate(*x) < -0.8 * n);
}

TEST_CASE("a stopped search still gives a point, and a bad start is refused") {
    const Problem problem = random_problem(8, 0);
    Control control;
    control.interrupt();
    CHECK(round_and_improve(problem, {}, 1 << 30, 1LL << 60, 0, control).has_value());
    CHECK_THROWS_AS(tabu_search(problem, Point(7, 1), 1, 0, control), std::invalid_argument);
    CHECK_THROWS_AS(tabu_search(problem, Point(8, 0), 1, 0, control), std::invalid_argument);
}

}  // namespace
}  // namespace bqpgap::testing
