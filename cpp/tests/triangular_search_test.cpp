#include "engines/triangular/search.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <mutex>
#include <numeric>
#include <random>
#include <set>
#include <vector>

#include "engines/triangular/look_ahead_planner.hpp"
#include "model/dense_form.hpp"
#include "oracle.hpp"
#include "sdp/centre.hpp"

namespace bqpgap::testing {
namespace {

/// Random triangles, and a diagonal that dominates what they leave.
Multipliers forced_multipliers(const Matrix& C, int triangles, double unit, std::mt19937& random) {
    Multipliers multipliers{std::vector<double>(C.rows(), unit), {}, unit};
    std::vector<std::int16_t> order(C.rows());
    std::iota(order.begin(), order.end(), 0);
    const auto sign = [&] { return static_cast<std::int8_t>(random() % 2 == 0 ? 1 : -1); };
    while (triangles-- > 0) {
        std::ranges::shuffle(order, random);
        multipliers.triangles.push_back(
            {{order[0], order[1], order[2]}, {sign(), sign(), sign()}, float(random() % 100) / 97});
    }
    Matrix M = C;
    multipliers.subtract_slacks(M);
    for (int i = 0; i < C.rows(); ++i)
        for (int j = 0; j < C.rows(); ++j) multipliers.diagonal[i] += std::abs(M(i, j));
    return multipliers;
}

/// The planner's look-ahead, with weights of its own on every level, times `exaggeration`.
LookAheadPlan look_ahead_for(const Problem& problem, const Multipliers& multipliers, double cutoff,
                             double exaggeration = 1) {
    Matrix M = homogeneous_matrix(problem);
    double radius = cutoff - problem.constant() + multipliers.subtract_slacks(M), spent = 0;
    for (int i = 0; i < M.rows(); ++i) radius += M(i, i) = multipliers.diagonal[i];
    Control control;
    LookAheadPlan plan = plan_look_ahead(M, radius, spent, control).value();
    for (int depth = M.rows() - 2; depth >= 0; --depth) {
        if (plan.weights[depth].empty()) plan.weights[depth] = multipliers.diagonal;
        for (double& weight : plan.weights[depth]) weight *= exaggeration;
    }
    return plan;
}

/// The search must pass on each point of `wanted` once, and else only points at the cutoff.
void check_search(const Problem& problem, const Multipliers& multipliers, double cutoff,
                  const std::set<Point>& wanted, double half_step, const LookAheadPlan* plan) {
    for (int isa = 0; isa <= static_cast<int>(best_isa()); ++isa) {
        Control control({infinity, 1 + isa, static_cast<Isa>(isa)});
        const auto form =
            TriangularForm::make(problem, homogeneous_matrix(problem), multipliers, control, plan);
        REQUIRE(form);
        std::mutex mutex;
        std::multiset<Point> below;
        double highest = -infinity;
        const auto found = [&](const Point& x) {
            const double value = problem.evaluate(x);
            const std::lock_guard lock(mutex);
            highest = std::max(highest, value);
            if (value < cutoff) below.insert(x);
        };
        CHECK(
            triangular_search(*form, {[&] { return cutoff; }, found}, infinity, control).finished);
        CHECK(std::ranges::equal(below, wanted));
        CHECK(highest < cutoff + half_step);
    }
}

/// With no look-ahead, with the planner's, and with weights that are too large to be true.
void check_search(const Problem& problem, const Multipliers& multipliers, double cutoff,
                  const std::set<Point>& wanted, double half_step) {
    check_search(problem, multipliers, cutoff, wanted, half_step, nullptr);
    for (const double exaggeration : {1.0, 1.5}) {
        const LookAheadPlan plan = look_ahead_for(problem, multipliers, cutoff, exaggeration);
        check_search(problem, multipliers, cutoff, wanted, half_step, &plan);
    }
}

/// Multipliers near the edge of the cone, where ŷ and its slopes are large.
Multipliers tight_multipliers(const Problem& problem, double cutoff, double share) {
    const Matrix C = homogeneous_matrix(problem);
    Multipliers multipliers{std::vector<double>(C.rows(), problem.magnitude()), {}};
    Control control;
    REQUIRE(
        centre(C, multipliers.diagonal, 0, cutoff - problem.constant(), infinity, share, control));
    return multipliers;
}

}  // namespace

TEST_CASE("the look-ahead loses no point, with rows of unlike sizes and in any order") {
    std::mt19937 random(4);
    for (int round = 0; round < 24; ++round) {
        const int n = 6 + round % 7;
        std::vector<int> sizes(n + 1);
        for (int& size : sizes) size = 1 << random() % (1 + round % 6);
        ProblemBuilder builder(n);
        for (int i = 0; i < n; ++i) {
            builder.add_linear(i, sizes[i] * sizes[n] * (int(random() % 7) - 3));
            for (int j = 0; j < i; ++j)
                builder.add_quadratic(i, j, sizes[i] * sizes[j] * (int(random() % 7) - 3));
        }
        const Problem problem = builder.build();
        std::multimap<double, Point> points;
        for_each_point(n, [&](const Point& x) { points.emplace(problem.evaluate(x), x); });
        const double cutoff = std::nextafter(std::next(points.begin(), 20)->first, infinity);
        std::set<Point> wanted;
        for (const auto& [value, x] : points)
            if (value < cutoff) wanted.insert(x);

        const Multipliers multipliers = tight_multipliers(problem, cutoff, round % 2 ? 1 : 0.02);
        LookAheadPlan plan = look_ahead_for(problem, multipliers, cutoff);
        check_search(problem, multipliers, cutoff, wanted, 0.5, &plan);
        std::ranges::shuffle(plan.order, random);
        std::ranges::fill(plan.weights, multipliers.diagonal);
        check_search(problem, multipliers, cutoff, wanted, 0.5, &plan);
    }
}

TEST_CASE("the look-ahead finds what the plain search finds, in far fewer nodes") {
    const Problem problem = random_problem(56, 5);
    Control control;
    const auto search = [&](const Multipliers& multipliers, const Target& target,
                            const LookAheadPlan* plan) {
        const auto form =
            TriangularForm::make(problem, homogeneous_matrix(problem), multipliers, control, plan);
        return triangular_search(form.value(), target, infinity, control).nodes;
    };
    double cutoff = -problem.magnitude();
    const Multipliers multipliers = tight_multipliers(problem, -problem.magnitude() / 5, 0.5);
    std::set<Point> wanted;
    const Target listing{[&] { return cutoff; },
                         [&](const Point& x) {
                             if (problem.evaluate(x) < cutoff) wanted.insert(x);
                         }};
    std::int64_t plain_nodes = 0;
    while (wanted.size() < 20) {
        cutoff += 20;
        plain_nodes = search(multipliers, listing, nullptr);
    }
    const LookAheadPlan plan = look_ahead_for(problem, multipliers, cutoff);
    check_search(problem, multipliers, cutoff, wanted, 0.5, &plan);
    CHECK(3 * search(multipliers, listing, &plan) < plain_nodes);
}

TEST_CASE("the slacks of cliques are what the matrix and the constant lose, and never negative") {
    std::mt19937 random(6);
    constexpr int n = 9;
    for (const int size : {3, 5, 7, 9}) {
        std::vector<int> order(n);
        std::iota(order.begin(), order.end(), 0);
        std::ranges::shuffle(order, random);
        Clique clique{.size = std::int16_t(size), .multiplier = 3};
        for (int k = 0; k < size; ++k)
            clique.literals[k] = std::int16_t(2 * order[k] + random() % 2);
        const Clique given = clique;
        clique.normalise();
        Multipliers multipliers{{}, {}, 0.25};
        multipliers.add(clique);
        Matrix C(n, n);
        const double constant = multipliers.subtract_slacks(C);
        for_each_point(n, [&](const Point& y) {
            double sum = 0, lost = constant;
            for (const int literal : given.members())
                sum += (literal % 2 ? -1 : 1) * y[literal / 2];
            for (int i = 0; i < n; ++i)
                for (int j = 0; j < n; ++j) lost -= C(i, j) * y[i] * y[j];
            REQUIRE(lost == 0.75 * (sum * sum - 1) / 2);
        });
    }
}

TEST_CASE("the triangular search finds exactly the points below a cutoff, at any scale") {
    std::mt19937 random(1);
    for (const double scale : {1.0, 1e-9, 1e9}) {
        for (const int n : {2, 5, 9, 12}) {
            ProblemBuilder builder(n);
            for (int i = 0; i < n; ++i) {
                builder.add_linear(i, scale * (int(random() % 19) - 9));
                for (int j = 0; j < i; ++j)
                    builder.add_quadratic(i, j, scale * (int(random() % 19) - 9));
            }
            const Problem problem = builder.build();
            // One ulp above a value: the margins must keep that point in.
            const double cutoff = std::nextafter(problem.evaluate(Point(n, 1)), infinity);
            std::set<Point> wanted;
            for_each_point(n, [&](const Point& x) {
                if (problem.evaluate(x) < cutoff) wanted.insert(x);
            });
            for (const int triangles : {0, 3 * n}) {
                const double unit = std::exp2(std::ilogb(scale));
                check_search(
                    problem,
                    forced_multipliers(homogeneous_matrix(problem), triangles, unit, random),
                    cutoff, wanted, scale / 2);
            }
        }
    }
}

TEST_CASE("the triangular search is exact over several words of variables") {
    // Every coupling agrees with a planted point, and so does a linear term of 64. A flip thus
    // costs at least 128, and a cutoff below 3 * 128 leaves only points within two flips.
    std::mt19937 random(2);
    for (const int n : {29, 30, 31, 60, 95}) {
        Point planted(n);
        ProblemBuilder builder(n);
        for (int i = 0; i < n; ++i) {
            planted[i] = random() % 2 == 0 ? 1 : -1;
            builder.add_linear(i, -64 * planted[i]);
            for (int j = 0; j < i; ++j)
                if (random() % n < 8) builder.add_quadratic(i, j, -planted[i] * planted[j]);
        }
        const Problem problem = builder.build();
        const double cutoff = problem.evaluate(planted) + 2 * (128 + 12) + 1;
        std::set<Point> wanted = {planted};
        for (int i = 0; i < n; ++i) {
            for (int j = 0; j <= i; ++j) {
                Point x = planted;
                x[i] = static_cast<std::int8_t>(-planted[i]);
                x[j] = static_cast<std::int8_t>(-planted[j]);
                if (problem.evaluate(x) < cutoff) wanted.insert(x);
            }
        }
        REQUIRE(std::ssize(wanted) > n + 1);
        Multipliers multipliers = forced_multipliers(homogeneous_matrix(problem), n, 0.5, random);
        check_search(problem, multipliers, cutoff, wanted, 0.5);
    }
}

TEST_CASE("a search that runs out of budget says that it proves nothing") {
    std::mt19937 random(3);
    const Problem problem = random_problem(50, 3);
    const Matrix C = homogeneous_matrix(problem);
    Control control({infinity, 2});
    const auto form =
        TriangularForm::make(problem, C, forced_multipliers(C, 0, 1, random), control);
    REQUIRE(form);
    const Target target{[] { return 0.0; }, [](const Point&) {}};
    CHECK_FALSE(triangular_search(*form, target, 2e6, control).finished);
}

}  // namespace bqpgap::testing
