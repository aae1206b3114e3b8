#include <doctest/doctest.h>

#include <cmath>
#include <numeric>

#include "oracle.hpp"
#include "sdp/dual_point.hpp"
#include "sdp/interior_point.hpp"
#include "sdp/lagrangian.hpp"
#include "sdp/low_rank_descent.hpp"
#include "sdp/pieces.hpp"
#include "sdp/relaxation.hpp"

using namespace bqpgap;
using namespace bqpgap::testing;

namespace {

double total(const std::vector<double>& y) { return std::reduce(y.begin(), y.end()); }

/// Small integer rows, most of which some point of the cube meets.
Problem constrained_problem(unsigned seed) {
    std::mt19937 random(seed);
    const int n = static_cast<int>(seed % 8);
    const auto draw = [&](int limit) {
        return static_cast<int>(random() % (2 * limit + 1)) - limit;
    };
    ProblemBuilder builder(n);
    for (int i = 0; i < n; ++i) {
        builder.add_linear(i, draw(9));
        for (int j = 0; j < i; ++j) builder.add_quadratic(i, j, draw(9));
    }
    const double unit = seed % 3 == 0 ? 0.1 : 1;
    for (unsigned k = 0; k <= seed / 8 % 3; ++k) {
        std::vector<double> a(n);
        double b = random() % 5 == 0 ? unit : 0;
        for (double& value : a) {
            value = unit * draw(2);
            b += random() % 2 == 0 ? value : -value;
        }
        random() % 2 == 0 ? builder.add_equality(a, b) : builder.add_inequality(a, b);
    }
    return builder.build();
}

}  // namespace

TEST_CASE("the relaxation is below the optimum, and its multipliers prove the same again") {
    for (unsigned seed = 0; seed < 40; ++seed) {
        const Problem problem = random_problem(static_cast<int>(seed % 10), seed, 0.6, seed < 20);
        Control control, stopped({.seconds = 0});
        const Relaxation relaxation = solve_relaxation(problem, control);
        CHECK(relaxation.finished);
        CHECK(relaxation.bound <= brute_force(problem));
        CHECK(solve_relaxation(problem, stopped).bound <= brute_force(problem));
        const double again = prove_multipliers(problem, relaxation.multipliers, control).bound;
        CHECK(std::abs(again - relaxation.bound) <= 1e-9 * problem.magnitude());
    }
}

TEST_CASE("the low-rank descent on each vector path agrees with the interior-point method") {
    const SparseSymmetric C = homogeneous_graph(random_problem(40, 1));
    Control control;
    const double value = total(solve_interior(C.dense(), {}, {}, control).multipliers);
    for (const Isa isa : {Isa::portable, Isa::avx2, Isa::avx512}) {
        if (isa > best_isa()) continue;
        Control path({.isa = isa});
        LowRankDescent descent(C, 0, true, path);
        descent.run(infinity, path);
        const double descended = total(descent.solution().multipliers);
        CHECK(descended == doctest::Approx(value).epsilon(1e-7));
    }
}

TEST_CASE("the halves of a graph and the edges between them add up to the graph") {
    const SparseSymmetric C = homogeneous_graph(random_problem(31, 2, 0.1));
    Control control;
    const Bisection split = bisect(C, control).value();
    Matrix sum = split.crossing.dense();
    for (const Piece& half : split.halves) {
        CHECK(half.graph.order() == 16);
        const Matrix part = half.graph.dense();
        for (int j = 0; j < part.rows(); ++j)
            for (int i = 0; i < part.rows(); ++i)
                sum(half.vertices[i], half.vertices[j]) += part(i, j);
    }
    CHECK(std::ranges::equal(sum, C.dense()));
}

TEST_CASE("relaxed constraints raise f at no feasible point, and infeasibility is never wrong") {
    int refuted = 0;
    for (unsigned seed = 0; seed < 200; ++seed) {
        const Problem problem = constrained_problem(seed);
        Control control;
        const auto relaxed = relax_constraints(problem, control);
        refuted += !relaxed;
        for_each_point(problem.size(), [&](const Point& x) {
            if (!problem.is_feasible(x)) return;
            REQUIRE(relaxed.has_value());
            CHECK(relaxed->evaluate(x) - relaxed->uncertainty() <= problem.evaluate(x));
        });
    }
    CHECK(refuted > 10);
}
