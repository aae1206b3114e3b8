#include "presolve/penalty.hpp"

#include <doctest/doctest.h>

#include <cmath>
#include <random>
#include <vector>

#include "oracle.hpp"
#include "presolve/reduction.hpp"
#include "presolve/scaling.hpp"
#include "tree/penalty_search.hpp"

namespace bqpgap::testing {
namespace {

/// Conflicts, cliques and equalities. Sums of the coefficients are exact, at three scales.
Problem problem_with_short_rows(int n, unsigned seed) {
    std::mt19937 random(seed);
    const auto coefficient = [&] {
        return std::ldexp(int(random() % 19) - 9, seed % 2 == 0 ? 0 : 12 * int(random() % 3) - 12);
    };
    ProblemBuilder builder(n);
    for (int i = 0; i < n; ++i) {
        builder.add_linear(i, coefficient());
        for (int j = 0; j < i; ++j)
            if (random() % 3 <= seed % 3) builder.add_quadratic(i, j, coefficient());
    }
    for (unsigned rows = 1 + random() % 6; rows > 0; --rows) {
        const bool equality = random() % 4 == 0;
        std::vector<double> a(n);
        for (unsigned k = 2 + random() % 4; k > 0; --k)
            a[random() % n] = (random() % 4 == 0 ? -1 : 1) * (equality ? 1 + int(random() % 3) : 1);
        double side = 0;
        for (const double weight : a)
            side += equality && random() % 2 == 0 ? weight : -std::abs(weight);
        if (equality)
            builder.add_equality(a, side);
        else
            builder.add_inequality(a, side + 2);
    }
    return builder.build();
}

}  // namespace

TEST_CASE("a penalty is 0 at just the feasible points, and its search finds their minimum") {
    int searched = 0;
    for (unsigned seed = 0; seed < 400; ++seed) {
        CAPTURE(seed);
        Control control;
        const Scaled scaled(problem_with_short_rows(4 + int(seed % 7), seed), control);
        const Problem& problem = scaled.problem();
        const auto penalty = row_penalty(problem, control);
        if (!penalty) continue;
        bool separates = true;
        for_each_point(problem.size(), [&](const Point& x) {
            const double value = penalty->evaluate(x);
            separates = separates && (problem.is_feasible(x) ? value == 0 : value >= 1);
        });
        CHECK(separates);

        // With no point to start from, the first weight is often too small.
        const double minimum = brute_force(problem);
        Incumbent incumbent(problem);
        const auto search =
            PenaltySearch::make(problem, incumbent, {.heuristics = seed % 4 == 0}, control);
        REQUIRE(search);
        while (!search->has_ended()) {
            search->run(1e7, [&](double bound) { CHECK(bound <= minimum); }, control);
            CHECK(incumbent.proven(search->bound()) <= minimum);
        }
        CHECK(incumbent.value() == minimum);
        CHECK(incumbent.proven(search->bound()) == minimum);
        ++searched;
    }
    CHECK(searched > 300);
}

TEST_CASE("the parts of a problem with rows add up to it, and keep a feasible point feasible") {
    for (unsigned seed = 0; seed < 600; ++seed) {
        CAPTURE(seed);
        const Problem problem = problem_with_short_rows(3 + int(seed % 7), seed);
        Control control;
        const Reduction reduction(problem, control);
        double total = reduction.constant().value();
        for (const Problem& part : reduction.parts()) total += brute_force(part);
        CHECK(total == brute_force(problem));

        bool kept = true;
        for_each_point(problem.size(), [&](const Point& x) {
            if (!problem.is_feasible(x)) return;
            const Point y = reduction.lift(reduction.project(x));
            kept = kept && problem.is_feasible(y) && problem.evaluate(y) <= problem.evaluate(x);
        });
        CHECK(kept);
    }
}

}  // namespace bqpgap::testing
