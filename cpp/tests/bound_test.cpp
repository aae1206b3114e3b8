#include "bqpgap/bound.hpp"

#include <doctest/doctest.h>

#include <cmath>
#include <random>
#include <stdexcept>
#include <utility>
#include <vector>

#include "oracle.hpp"
#include "paper/level.hpp"
#include "paper/nullity.hpp"
#include "paper/spectral.hpp"
#include "paper/subspace.hpp"

using namespace bqpgap;
using namespace bqpgap::testing;

namespace {

std::vector<double> random_numbers(int count, unsigned seed, double size) {
    std::mt19937 random(seed);
    std::vector<double> numbers(count);
    for (double& number : numbers) number = size * std::sin(random());
    return numbers;
}

}  // namespace

TEST_CASE("the levels of a bound rise to the minimum") {
    for (unsigned seed = 0; seed < 6; ++seed) {
        const Problem problem = random_problem(9, seed, 0.8, seed % 2 == 0);
        const double minimum = brute_force(problem);
        BoundResult result;
        for (int level = 0; level < 9; ++level) {
            const double below = result.bound;
            Control control;
            result = bound(problem, {.level = level}, control);
            CHECK(result.bound >= below - 1e-7);
            CHECK(result.bound >= result.sdp_bound);
            CHECK(result.bound <= minimum);
        }
        CHECK(result.status == Status::optimal);
        CHECK(result.value == minimum);
    }
}

TEST_CASE("a level bound holds even for eigenpairs that are nonsense") {
    for (unsigned seed = 0; seed < 20; ++seed) {
        const Problem problem = random_problem(7, seed, 1, seed % 2 == 0);
        Eigenpairs nonsense{{-3, 1, 2, 40}, Matrix(7, 4)};
        std::ranges::copy(random_numbers(28, seed, 1), nonsense.vectors.begin());
        Control control;
        const LevelBound found = level_bound(problem, random_numbers(7, seed + 1, 30),
                                             Spectrum(nonsense), 3, Method::automatic, control);
        // With a linear term it needs a centre, which an indefinite matrix does not have.
        CHECK((std::isfinite(found.bound) || problem.has_linear()));
        CHECK(found.bound <= brute_force(problem));
    }
}

TEST_CASE("a bound trusts nothing from an outside solver") {
    const Problem problem = random_problem(8, 1);
    for (const double entry : {0.0, -1e300, infinity, std::nan("")}) {
        const auto solver = [&](const Problem&, Control&) {
            return SdpAnswer{std::vector<double>(8, entry), Matrix(3, 3), true};
        };
        Control control;
        const BoundResult result = bound(problem, {.sdp = solver}, control);
        CHECK(std::isfinite(result.sdp_bound));
        CHECK(result.bound <= brute_force(problem));
    }
}

TEST_CASE("a bound refuses options that do not fit the problem") {
    const Problem problem = random_problem(3, 0);
    Control control;
    CHECK_THROWS_AS(bound(problem, {.level = 3}, control), std::invalid_argument);
    CHECK_THROWS_AS(bound(problem, {.multipliers = {{1, 2}}}, control), std::invalid_argument);
}

TEST_CASE("both routes to the lowest eigenpairs agree") {
    const Problem problem = random_problem(60, 2, 0.2);
    const std::vector<double> multipliers = random_numbers(60, 3, 10);
    Control control;
    const Spectrum dense(problem, multipliers, control);
    const Spectrum sparse(lowest_eigenpairs(problem, multipliers, 5, control));
    const Matrix overlap = multiply(dense.vectors(40), sparse.vectors(5), Transpose::yes);
    for (int i = 0; i < 5; ++i) {
        CHECK(sparse.values()[i] == doctest::Approx(dense.values()[i]));
        CHECK(std::abs(overlap(i, i)) == doctest::Approx(1));
    }
}

TEST_CASE("the nullity is at the largest jump, or further if the primal rank says so") {
    const auto count = [](std::vector<double> values, const Matrix& factor = {}) {
        return nullity(values, 1, factor, static_cast<int>(values.size()));
    };
    CHECK(count({1e-12, 1e-9, 1e-3, 1}) == 2);
    CHECK(count({-6e-4, 1e-4, 0.3, 1}) == 2);
    CHECK(count({0.2, 0.3}) == 0);
    CHECK(count({-5, -5, -4}) == 2);
    CHECK(count({0, 0, 0}) == 3);
    CHECK(count({1e-9, 1e-3, 0.5}) == 1);
    Matrix rank_two(3, 2);
    rank_two(0, 0) = rank_two(1, 1) = rank_two(2, 1) = 1;
    CHECK(count({1e-9, 1e-3, 0.5}, rank_two) == 2);
}

TEST_CASE("no spectral bound passes the minimum") {
    for (unsigned seed = 0; seed < 6; ++seed) {
        const Problem problem = random_problem(9, seed, 1, false);
        Control control;
        CHECK(spectral_bounds(problem, 9, control).nu3 <= brute_force(problem));
    }
}
