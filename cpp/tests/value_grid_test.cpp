#include "model/value_grid.hpp"

#include <doctest/doctest.h>

#include <cmath>
#include <numeric>

#include "oracle.hpp"

namespace bqpgap::testing {
namespace {

Problem scaled(const Problem& problem, double factor, double uncertainty = 0,
               double denominator = 1) {
    ProblemBuilder builder(problem.size());
    for (int i = 0; i < problem.size(); ++i) {
        builder.add_linear(i, factor * 2 * problem.linear()[i] / denominator);
        for (std::size_t k = 0; k < problem.neighbours(i).size(); ++k)
            builder.add_quadratic(i, problem.neighbours(i)[k],
                                  factor * problem.couplings(i)[k] / denominator);
    }
    builder.add_uncertainty(uncertainty);
    return builder.build();
}

double step_by_enumeration(const Problem& integers) {
    const double first = integers.evaluate(Point(integers.size(), 1));
    long long step = 0;
    for_each_point(integers.size(), [&](const Point& x) {
        step = std::gcd(step, std::llround(integers.evaluate(x) - first));
    });
    return static_cast<double>(step);
}

/// The exact f(x) - f(y) less the nearest multiple of `step`.
double distance_from_grid(const Problem& problem, const Point& x, const Point& y, double step) {
    Sum difference;
    for (int i = 0; i < problem.size(); ++i) {
        difference += 2 * problem.linear()[i] * (x[i] - y[i]);
        for (std::size_t k = 0; k < problem.neighbours(i).size(); ++k) {
            const int j = problem.neighbours(i)[k];
            difference += problem.couplings(i)[k] * (x[i] * x[j] - y[i] * y[j]);
        }
    }
    const double multiple = std::rint(difference.value() / step);
    difference += -multiple * step;
    difference += -std::fma(multiple, step, -multiple * step);
    return std::abs(difference.value());
}

TEST_CASE("the step of integer and dyadic data is the gcd of all differences, with no noise") {
    for (unsigned seed = 0; seed < 60; ++seed) {
        const Problem problem = random_problem(seed % 7, seed, 0.6, seed % 2 == 0);
        for (const double factor : {1.0, 0x1p-200, 0x1p200, 3e9}) {
            const ValueGrid grid = value_grid(scaled(problem, factor));
            CHECK(grid.step == factor * step_by_enumeration(problem));
            CHECK(grid.noise == 0);
        }
    }
}

TEST_CASE("decimal multiples of integers have their step, and the noise covers every difference") {
    for (unsigned seed = 0; seed < 40; ++seed) {
        const Problem integers = random_problem(3 + seed % 4, seed, 1, seed % 2 == 0);
        for (const auto& [digits, power] : {std::pair{1.0, 10.0}, {1.0, 1e9}, {12345678.0, 1e3}}) {
            const double factor = digits / power;
            const Problem problem = scaled(integers, digits, 0, power);
            const ValueGrid grid = value_grid(problem);
            REQUIRE(grid.step / factor == doctest::Approx(step_by_enumeration(integers)));
            CHECK(grid.noise < 1e-12 * grid.step);
            const Point y(problem.size(), -1);
            double worst = 0;
            for_each_point(problem.size(), [&](const Point& x) {
                worst = std::max(worst, distance_from_grid(problem, x, y, grid.step));
            });
            CHECK(worst <= grid.noise);
        }
    }
}

TEST_CASE("the long row of a hub does not hide a decimal step") {
    constexpr int n = 20000;
    std::mt19937 random(0);
    ProblemBuilder builder(n);
    for (int i = 1; i < n; ++i) builder.add_quadratic(0, i, (1 + random() % 99999) / 100.0);
    CHECK(value_grid(builder.build()).step == doctest::Approx(0.02));
}

TEST_CASE("a small integer beside a huge one sets the step") {
    ProblemBuilder builder(3);
    builder.add_quadratic(0, 1, 1e15);
    builder.add_quadratic(1, 2, 1e15 + 1);
    CHECK(value_grid(builder.build()).step == 2);
    CHECK(value_grid(builder.build()).noise == 0);
}

TEST_CASE("a declared uncertainty leaves no step, since it could break any tie") {
    const Problem problem = random_problem(6, 1);
    CHECK(value_grid(scaled(problem, 1, 1e-9)).step == 0);
    CHECK(value_grid(scaled(problem, 1, 1)).step == 0);
}

TEST_CASE("rounded thirds are not taken for thirds, unless that is declared") {
    ProblemBuilder builder(4);
    for (int i = 0; i < 4; ++i)
        for (int j = 0; j < i; ++j) builder.add_quadratic(i, j, (3 * i + j) / 3.0);
    CHECK(value_grid(builder.build()).step < 1e-12);
    builder.add_uncertainty(1e-14);
    builder.declare_denominator(3);
    CHECK(value_grid(builder.build()).step == doctest::Approx(4.0 / 3));  // Every cut is even.
}

TEST_CASE("irrational data have no step") {
    ProblemBuilder builder(12);
    for (int i = 0; i < 12; ++i)
        for (int j = 0; j < i; ++j) builder.add_quadratic(i, j, std::sin(i * 12 + j));
    CHECK(value_grid(builder.build()).step == 0);
}

}  // namespace
}  // namespace bqpgap::testing
