#include <doctest/doctest.h>

#include <cmath>
#include <numeric>
#include <random>
#include <utility>

#include "heuristics/local_search.hpp"
#include "linalg/blocked_cholesky.hpp"
#include "linalg/colouring.hpp"
#include "linalg/definite.hpp"
#include "linalg/dense.hpp"
#include "model/dense_form.hpp"
#include "oracle.hpp"
#include "paper/spectrum.hpp"
#include "sdp/dual_point.hpp"
#include "sdp/graph_relaxation.hpp"
#include "sdp/lagrangian.hpp"
#include "sdp/low_rank_descent.hpp"
#include "sdp/primal_factor.hpp"
#include "sdp/relaxation.hpp"

using namespace bqpgap;
using namespace bqpgap::testing;

namespace {

/// A ring with chords, couplings of ±1, and `field` times the sum of x.
ProblemBuilder sparse_builder(int n, double field = 0) {
    std::mt19937 random(n);
    ProblemBuilder builder(n);
    for (int i = 0; i < n; ++i) {
        builder.add_linear(i, field);
        for (const int step : {1, 7})
            builder.add_quadratic(i, (i + step) % n, random() % 2 == 0 ? 1 : -1);
    }
    return builder;
}

/// The sum of x is 0; a knapsack; an equality with uneven weights; and two rows at once.
Problem with_rows(int n, int kind) {
    ProblemBuilder builder = sparse_builder(n, kind == 0 ? 0 : -1);
    std::mt19937 random(kind);
    std::vector<double> weights(n);
    for (double& weight : weights) weight = 1 + static_cast<double>(random() % 1000);
    const double total = std::reduce(weights.begin(), weights.end());
    if (kind == 0 || kind == 3) builder.add_equality(std::vector<double>(n, 1), 0);
    if (kind == 1) builder.add_inequality(weights, -0.5 * total);
    if (kind == 2) builder.add_equality(weights, total - 2 * std::floor(0.6 * total));
    if (kind == 3) builder.add_inequality(weights, -0.1 * total);
    return builder.build();
}

}  // namespace

TEST_CASE("a larger budget gives a stronger bound, but for the error of an estimated eigenvalue") {
    const Problem problem = sparse_builder(3000, 0.5).build();
    Control control;
    const double value =
        problem.evaluate(round_and_improve(problem, {}, 1, 30000, 0, control).value());
    const Relaxation none = solve_relaxation(problem, control, 0);
    CHECK(none.bound == -7500);
    CHECK(!none.finished);
    double last = none.bound;
    for (double budget = 4e6; budget < 3e8; budget *= 2) {
        const double bound = solve_relaxation(problem, control, budget).bound;
        CHECK(bound >= last - 1e-3 * std::abs(last));
        last = bound;
    }
    CHECK(last <= value);
    CHECK(last > 1.2 * value);
}

TEST_CASE("a stage gives the same result whichever stages came before it") {
    const SparseSymmetric C = homogeneous_graph(sparse_builder(1500).build());
    Control control;
    GraphRelaxation direct(C, 0, control), stepwise(C, 0, control);
    for (const double budget : {0x1p21, 0x1p22, 0x1p23})
        CHECK(stepwise.solve(budget, false).end == StageEnd::budget);
    const std::vector<double> y = direct.solve(0x1p24, true).y;
    CHECK(y.size() == 1500);
    CHECK(stepwise.solve(0x1p24, false).y == y);
}

TEST_CASE("each row has one colour, which none of its neighbours has") {
    const SparseSymmetric C = homogeneous_graph(sparse_builder(301, 1).build());
    std::vector<int> colours(C.order(), -1);
    for (int colour = 0; const std::vector<int>& rows : colour_classes(C)) {
        for (const int i : rows) CHECK(std::exchange(colours[i], colour) == -1);
        ++colour;
    }
    for (int i = 0; i < C.order(); ++i) {
        CHECK((0 <= colours[i] && colours[i] <= 5));
        for (const int j : C.neighbours(i)) CHECK(colours[i] != colours[j]);
    }
}

TEST_CASE("sweeps on threads get as far as on one, and are the same on any number") {
    const Problem problem = sparse_builder(3001, 0.25).build();
    const SparseSymmetric C = homogeneous_graph(problem);
    const auto value_on = [&](int threads) {
        Control control({.threads = threads});
        LowRankDescent descent(C, infinity, true, control);
        descent.run(40, control);
        return primal_value(problem, descent.factor(), control);
    };
    const double on_two = value_on(2);
    CHECK(on_two == doctest::Approx(value_on(1)).epsilon(1e-3));
    CHECK(on_two == doctest::Approx(value_on(3)).epsilon(1e-9));
}

TEST_CASE("the primal value of a solved relaxation is just above its bound") {
    for (const double field : {0.0, 0.5}) {
        const Problem problem = sparse_builder(40, field).build();
        Control control;
        const Relaxation relaxation = solve_relaxation(problem, control);
        const double value = primal_value(problem, relaxation.factor, control);
        CHECK(value >= relaxation.bound);
        CHECK(value == doctest::Approx(relaxation.bound).epsilon(1e-4));
        control.interrupt();
        CHECK(primal_value(problem, relaxation.factor, control) == infinity);
    }
}

TEST_CASE("a dense row that is kept out of the ordering is still in the proof") {
    // A star with k leaves has the eigenvalue -sqrt(k).
    ProblemBuilder builder(2500);
    for (int i = 0; i < 2500; ++i) builder.add_linear(i, 2);
    const SparseSymmetric star = homogeneous_graph(builder.build());
    Control control;
    const Elimination plan = plan_elimination(star, infinity, control).value();
    CHECK(plan.tail() < 20);
    const std::vector<double> diagonal(star.order());
    CHECK(prove_eigenvalue_floor(star, diagonal, -50.001, plan, control).has_value());
    CHECK(!prove_eigenvalue_floor(star, diagonal, -49.999, plan, control).has_value());
}

TEST_CASE("a few rows leave a sparse problem sparse, and get a feasible point at once") {
    for (int kind = 0; kind < 4; ++kind) {
        CAPTURE(kind);
        const Problem problem = with_rows(4000, kind);
        Control control, stopped({.seconds = 0});
        const auto first = round_and_improve(problem, {}, 1, 1 << 30, 0, stopped);
        REQUIRE(first.has_value());
        CHECK(problem.is_feasible(*first));

        const Point x = tabu_search(problem, *first, 40000, 0, control).value();
        CHECK(problem.is_feasible(x));
        CHECK(problem.evaluate(x) < problem.evaluate(*first) - 3000);

        const Problem relaxed = relax_constraints(problem, control).value();
        CHECK(relaxed.nonzeros() == problem.nonzeros());
        for (const Point& point : {x, *first})
            CHECK(relaxed.evaluate(point) - relaxed.uncertainty() <= problem.evaluate(point));
        // The field pulls against the rows, so their multipliers must close most of the gap.
        const double gap = problem.evaluate(x) - solve_relaxation(relaxed, control, 1e8).bound;
        const double plain = problem.evaluate(x) - solve_relaxation(problem, control, 1e8).bound;
        CHECK(gap >= 0);
        CHECK(gap <= (kind == 0 ? 1 : 0.5) * plain);
    }
}

TEST_CASE("the routines that are cut into pieces agree with LAPACK's whole ones") {
    const Problem problem = random_problem(750, 3);
    const std::vector<double> diagonal(750, problem.magnitude() / 750);
    Matrix S = coupling_matrix(problem);
    for (int i = 0; i < 750; ++i) S(i, i) = diagonal[i];
    Control control, stopped({.seconds = 0});
    const auto difference = [](const Matrix& A, const Matrix& B) {
        return std::transform_reduce(A.begin(), A.end(), B.begin(), 0.0, std::plus(),
                                     [](double a, double b) { return std::abs(a - b); });
    };

    const Spectrum spectrum(problem, diagonal, control);
    const double lowest = spectrum.values().at(0);
    CHECK(lowest == doctest::Approx(tridiagonalize(S).lowest()).epsilon(1e-12));
    Matrix u = spectrum.vectors(1);
    const Matrix image = multiply(S, u);
    for (double& entry : u) entry *= lowest;
    CHECK(difference(image, u) < 1e-9 * diagonal[0]);
    CHECK(Spectrum(problem, diagonal, stopped).values().empty());

    Matrix L = S;
    REQUIRE(blocked_cholesky(L, control));
    Matrix inverse = L, lost = L;
    cholesky_invert(L);
    REQUIRE(blocked_invert(inverse, control));
    CHECK(difference(inverse, L) < 1e-9 / diagonal[0]);
    CHECK(!blocked_invert(lost, stopped));
    for (const Transpose b : {Transpose::no, Transpose::yes}) {
        L(0, 700) = 1;
        CHECK(difference(multiply(S, L, control, b), multiply(S, L, Transpose::no, b)) < 1e-8);
    }
}
