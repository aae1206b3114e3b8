#include "bqpgap/problem.hpp"

#include <doctest/doctest.h>

#include <cmath>
#include <limits>
#include <stdexcept>

#include "model/partial.hpp"
#include "oracle.hpp"

namespace bqpgap::testing {

TEST_CASE("repeated terms add up, in either order of their indices") {
    ProblemBuilder builder(3);
    builder.add_quadratic(2, 0, 3);
    builder.add_quadratic(0, 2, 2);
    builder.add_quadratic(1, 2, 4);
    builder.add_quadratic(2, 1, -4);
    builder.add_quadratic(1, 1, 7);
    builder.add_linear(1, -1);
    builder.add_linear(1, -2);
    builder.add_constant(0.5);
    const Problem problem = builder.build();
    CHECK(problem.nonzeros() == 2);
    CHECK(problem.uncertainty() == 0);
    for_each_point(3, [&](const Point& x) {
        CHECK(problem.evaluate(x) == 5 * x[0] * x[2] - 3 * x[1] + 7.5);
        CHECK(std::abs(problem.evaluate(x) - problem.constant()) <= problem.magnitude());
    });
}

TEST_CASE("what merging or fixing rounds away is in the uncertainty") {
    ProblemBuilder merged(2);
    merged.add_quadratic(0, 1, 0x1p60);
    merged.add_quadratic(0, 1, 3);
    CHECK(merged.build().uncertainty() >= 3);

    ProblemBuilder apart(2);
    apart.add_quadratic(0, 1, 0x1p60);
    apart.add_linear(1, 3);
    CHECK(apart.build().uncertainty() == 0);
    CHECK(apart.build().fix({1, 0}).uncertainty() >= 3);
}

TEST_CASE("fixing variables keeps the value and the feasibility of every completion") {
    ProblemBuilder builder(6);
    for (int i = 0; i < 6; ++i) {
        builder.add_linear(i, i - 2);
        for (int j = 0; j < i; ++j) builder.add_quadratic(i, j, (3 * i + j) % 5 - 2);
    }
    builder.add_inequality({1, 2, -1, 3, 0, 1}, 2);
    builder.add_equality({1, 1, 1, 1, 1, 1}, 0);
    const Problem problem = builder.build();
    for (const Point& partial : {Point(6), {0, 1, 0, -1, 0, 0}, {1, -1, 1, -1, 1, -1}}) {
        const Problem rest = problem.fix(partial);
        for_each_point(rest.size(), [&](const Point& x) {
            CHECK(rest.evaluate(x) == problem.evaluate(complete(partial, x)));
            CHECK(rest.is_feasible(x) == problem.is_feasible(complete(partial, x)));
        });
    }
}

TEST_CASE("a constraint forgives the rounding of decimals and nothing larger") {
    for (const double b : {0.3, 0.3 + 1e-9}) {
        ProblemBuilder builder(2);
        builder.add_equality({0.1, 0.2}, b);
        CHECK(builder.build().is_feasible({1, 1}) == (b == 0.3));
    }
}

TEST_CASE("bad terms and points are refused") {
    ProblemBuilder builder(2);
    CHECK_THROWS_AS(ProblemBuilder(-1), std::invalid_argument);
    CHECK_THROWS_AS(builder.add_quadratic(0, 2, 1), std::invalid_argument);
    CHECK_THROWS_AS(builder.add_linear(-1, 1), std::invalid_argument);
    CHECK_THROWS_AS(builder.add_constant(std::numeric_limits<double>::quiet_NaN()),
                    std::invalid_argument);
    CHECK_THROWS_AS(builder.add_equality({1}, 0), std::invalid_argument);
    CHECK_THROWS_AS(builder.build().evaluate({1}), std::invalid_argument);
    builder.add_linear(0, 1e200);
    CHECK_THROWS_AS(builder.build(), std::invalid_argument);
}

}  // namespace bqpgap::testing
