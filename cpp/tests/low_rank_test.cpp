#include "bqpgap/low_rank.hpp"

#include <doctest/doctest.h>

#include <cmath>
#include <numeric>
#include <random>
#include <stdexcept>

#include "oracle.hpp"
#include "paper/exclusion/coarse.hpp"
#include "paper/exclusion/subset_sum.hpp"
#include "paper/row_blocks.hpp"

namespace bqpgap {
namespace {

/// Integer entries, so that every value is exact.
LowRankForm random_form(int n, int k, int linear, unsigned seed) {
    std::mt19937 random(seed);
    Matrix W(n, k);
    std::vector<double> a(n);
    for (double& entry : W) entry = static_cast<int>(random() % 19) - 9;
    for (double& entry : a) entry = linear * (static_cast<int>(random() % 19) - 9);
    return {W, a};
}

double brute_force_maximum(const LowRankForm& form) {
    double best = 0;
    testing::for_each_point(form.size(), [&](const Point& x) {
        double value = 2 * std::inner_product(x.begin(), x.end(), form.a.begin(), 0.0);
        for (int j = 0; j < form.rank(); ++j)
            value += std::pow(std::inner_product(x.begin(), x.end(), form.W.column(j), 0.0), 2);
        best = std::max(best, value);
    });
    return best;
}

TEST_CASE("every method bounds the low-rank maximum, and every search reaches it") {
    for (unsigned seed = 0; seed < 24; ++seed) {
        const LowRankForm form = random_form(2 + seed % 9, seed % 5, seed % 3 * 10, seed);
        const double maximum = brute_force_maximum(form);
        for (const Method method : {Method::automatic, Method::enumerate, Method::exclude,
                                    Method::triangular, Method::sphere, Method::box}) {
            Control control;
            const LowRankMaximum found = maximize_low_rank(form.W, form.a, method, control);
            CHECK(found.upper >= maximum);
            if (method == Method::sphere || method == Method::box) continue;
            CHECK(found.value == maximum);
            CHECK(found.upper <= maximum * (1 + 1e-8));
        }
    }
}

TEST_CASE("the parts of the exclusion search find the maximiser with no good start") {
    int improved = 0;
    for (unsigned seed = 0; seed < 60; ++seed) {
        const LowRankForm form = random_form(11, 2 + seed % 5, seed % 2 * 3, seed);
        const double maximum = brute_force_maximum(form);
        for (int isa = 0; isa <= static_cast<int>(best_isa()); ++isa) {
            Control control({.isa = static_cast<Isa>(isa)});
            BestPoint best(form);
            improved += best.value() < maximum ? 1 : 0;
            // With a target this high, only the boxes right at a maximiser stay open.
            ExclusionPass pass{form, best, control, maximum - 0.5};
            for (const Region& region : starting_regions(form, maximum)) {
                CoarseSearch search(pass, region);
                for (int part = 0; part < 16; ++part) search.search(2, part);
            }
            CHECK(best.value() == maximum);
        }
    }
    CHECK(improved >= 20);
}

TEST_CASE("threads that share an exclusion search prove the value that one thread does") {
    const LowRankForm form = random_form(60, 9, 0, 1);
    Control alone, shared({.threads = 3});
    const LowRankMaximum expected = maximize_low_rank(form.W, form.a, Method::exclude, alone);
    const LowRankMaximum found = maximize_low_rank(form.W, form.a, Method::exclude, shared);
    CHECK(found.exact);
    CHECK(found.value == expected.value);
}

TEST_CASE("an interrupted exclusion search says so, and keeps a finite bound") {
    const LowRankForm form = random_form(200, 16, 0, 1);
    Control control({.threads = 2, .monitor = [](const Progress&) { return false; }});
    const LowRankMaximum found = maximize_low_rank(form.W, form.a, Method::exclude, control);
    CHECK(found.stopped);
    CHECK(!found.exact);
    CHECK(found.value < found.upper);
    CHECK(found.upper < form.magnitude);
}

TEST_CASE("blocks of rows bound the maximum, and with a = 0 they beat the spectral bound") {
    for (unsigned seed = 0; seed < 12; ++seed) {
        const LowRankForm form = random_form(13, 1 + seed % 2, seed % 3 * 10, seed);
        const PrincipalForm principal = principal_form(form);
        Control control({.threads = 2});
        const double upper = block_bound(principal, 1 + seed % 4 / 2, control) + principal.error;
        CHECK(upper >= brute_force_maximum(form));
        if (form.central()) CHECK(upper < 0.99 * principal.top * form.size());
    }
}

TEST_CASE("the nearest signed sum is that of brute force") {
    for (unsigned seed = 0; seed < 30; ++seed) {
        std::mt19937 random(seed);
        std::vector<double> u(seed % 13);
        for (double& term : u) term = static_cast<int>(random() % 2001) - 1000;
        const double target = static_cast<int>(random() % 6001) - 3000;
        const auto miss = [&](const Point& x) {
            return std::abs(std::inner_product(x.begin(), x.end(), u.begin(), -target));
        };
        double least = infinity;
        testing::for_each_point(u.size(),
                                [&](const Point& x) { least = std::min(least, miss(x)); });
        Control control;
        const SignedSum found = nearest_signed_sum(u, target, control);
        CHECK(miss(found.x) == least);
        CHECK(found.lower <= least);
        CHECK(found.lower >= least - 1e-8);
    }
}

TEST_CASE("the square is sqrt(1/2) from the line through (1, 0) along its diagonal") {
    Matrix V(2, 2);
    std::ranges::fill(V, 3);
    Control control;
    const Distance found = distance(V, std::vector{1.0, 0.0}, Method::automatic, control);
    CHECK(found.rank == 1);
    CHECK(found.lower < std::sqrt(0.5));
    CHECK(found.lower == doctest::Approx(std::sqrt(0.5)));
    CHECK_THROWS_AS(distance(V, std::vector{1.0}, Method::automatic, control),
                    std::invalid_argument);
}

}  // namespace
}  // namespace bqpgap
