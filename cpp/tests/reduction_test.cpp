#include "presolve/reduction.hpp"

#include <doctest/doctest.h>

#include <cmath>
#include <stdexcept>
#include <utility>

#include "model/terms.hpp"
#include "oracle.hpp"

namespace bqpgap::testing {
namespace {

Point random_point(int n, std::mt19937& random) {
    Point x(n);
    for (std::int8_t& spin : x) spin = random() % 2 == 0 ? 1 : -1;
    return x;
}

Exact exact_minimum(const Problem& problem) {
    Exact least = exact_value(problem, Point(problem.size(), 1));
    for_each_point(problem.size(),
                   [&](const Point& x) { least = std::min(least, exact_value(problem, x)); });
    return least;
}

/// Checks the minimum, `lift` and `project`, all without any tolerance.
Reduction checked_reduction(const Problem& problem, std::mt19937& random) {
    Control control;
    Reduction reduction(problem, control);
    CHECK(reduction.uncertainty() == 0);

    Exact minimum = reduction.constant(), value = reduction.constant();
    std::vector<Point> points;
    for (const Problem& part : reduction.parts()) {
        minimum += exact_minimum(part);
        value += exact_value(part, points.emplace_back(random_point(part.size(), random)));
    }
    CHECK((minimum - exact_minimum(problem)).sign() == 0);
    CHECK((exact_value(problem, reduction.lift(points)) - value).sign() == 0);
    for (int repeat = 0; repeat < 8; ++repeat) {
        const Point x = random_point(problem.size(), random);
        CHECK_FALSE(exact_value(problem, x) <
                    exact_value(problem, reduction.lift(reduction.project(x))));
    }
    return reduction;
}

void add_clique(ProblemBuilder& builder, int first, int size, double weight) {
    for (int i = first; i < first + size; ++i)
        for (int j = first; j < i; ++j) builder.add_quadratic(i, j, weight);
}

/// Adds weight * z_i * z_j for z = (x + 1) / 2.
void add_binary(ProblemBuilder& builder, int i, int j, double weight) {
    builder.add_quadratic(i, j, weight / 4);
    builder.add_linear(i, weight / 4);
    builder.add_linear(j, weight / 4);
    builder.add_constant(weight / 4);
}

TEST_CASE("reduction keeps the minimum of integer problems exactly") {
    std::mt19937 random(0);
    for (unsigned seed = 0; seed < 330; ++seed)
        checked_reduction(random_problem(seed % 11, seed, 0.2 + 0.15 * (seed % 5), seed % 3 != 0),
                          random);
}

TEST_CASE("reduction keeps the minimum of real problems with weights of many sizes") {
    std::mt19937 random(1);
    std::normal_distribution<> normal;
    for (int repeat = 0; repeat < 150; ++repeat) {
        ProblemBuilder builder(9);
        for (int term = 0; term < 10 + repeat % 40; ++term) {
            const int i = random() % 9, j = random() % 9;
            const double weight = std::pow(normal(random), 3) * (repeat % 2 == 0 ? 1e-9 : 1e9);
            i == j ? builder.add_linear(i, weight) : builder.add_quadratic(i, j, weight);
        }
        const Problem problem = builder.build();
        checked_reduction(problem, random);
    }
}

TEST_CASE("a merge keeps a weight that a double would round away") {
    ProblemBuilder builder(3);
    builder.add_quadratic(0, 1, -2);
    builder.add_quadratic(0, 2, -1e-30);
    builder.add_quadratic(1, 2, -1);
    Control control;
    const Reduction reduction(builder.build(), control);
    CHECK((reduction.constant() + 3).value() == -1e-30);
}

TEST_CASE("reduction keeps the minimum of penalty QUBOs, and solves one with a single choice") {
    std::mt19937 random(2);
    for (int repeat = 0; repeat < 150; ++repeat) {
        const bool single_choice = repeat % 10 == 0;
        ProblemBuilder builder(9);
        for (int i = 0; i < 9; ++i) {
            add_binary(builder, i, i, -1.0 - random() % 6);
            for (int j = 0; j < i; ++j)
                if (single_choice || random() % 4 != 0)
                    add_binary(builder, i, j, single_choice ? 8 : 5 + random() % (1 + repeat % 3));
        }
        const Reduction reduction = checked_reduction(builder.build(), random);
        if (single_choice) CHECK(reduction.parts().empty());
    }
}

TEST_CASE("blocks that share a vertex become parts, and are reduced again") {
    std::mt19937 random(3);
    ProblemBuilder builder(11);
    add_clique(builder, 0, 6, 1);
    add_clique(builder, 5, 6, 2);
    CHECK(checked_reduction(builder.build(), random).parts().size() == 2);
    for (int i = 0; i < 6; ++i) builder.add_linear(i, 1);
    CHECK(checked_reduction(builder.build(), random).parts().size() == 2);

    // Vertex 6 has three edges into each of two cliques.
    ProblemBuilder hinged(13);
    add_clique(hinged, 0, 6, 2);
    add_clique(hinged, 7, 6, 2);
    for (const int v : {3, 4, 5, 7, 8, 9}) hinged.add_quadratic(6, v, 1);
    const Reduction reduction = checked_reduction(hinged.build(), random);
    REQUIRE(reduction.parts().size() == 2);
    for (const Problem& part : reduction.parts()) CHECK(part.size() == 6);
}

TEST_CASE("chains of blocks are put together again, wherever the linear terms are") {
    std::mt19937 random(6);
    for (int repeat = 0; repeat < 12; ++repeat) {
        ProblemBuilder builder(13);
        for (int first = 0; first < 12; first += 4) add_clique(builder, first, 5, 3 + random() % 2);
        for (int term = 0; term < repeat % 4; ++term)
            builder.add_linear(4 * (repeat % 3) + term, 1);
        checked_reduction(builder.build(), random);
    }
}

TEST_CASE("a block of any smallness is a part") {
    ProblemBuilder builder(12);
    add_clique(builder, 0, 6, 1);
    add_clique(builder, 6, 6, 1e-200);
    std::mt19937 random(4);
    CHECK(checked_reduction(builder.build(), random).parts().size() == 2);
}

TEST_CASE("large series-parallel graphs vanish, with hubs and with linear terms") {
    constexpr int n = 4000;
    std::mt19937 random(5);
    for (int shape = 0; shape < 8; ++shape) {
        // Each vertex joins both ends of an edge: any, the first or the newest. Some joins are left
        // out, or all second ones, which gives a tree. The planted point keeps every edge.
        const Point planted = random_point(n, random);
        std::vector<std::pair<int, int>> edges = {{0, 1}};
        ProblemBuilder builder(n);
        for (int v = 2; v < n; ++v) {
            const auto [a, b] = edges[shape % 4 == 1   ? 0
                                      : shape % 4 == 2 ? edges.size() - 1
                                                       : random() % edges.size()];
            for (const int u : {a, b}) {
                edges.emplace_back(u, v);
                if (shape % 4 == 3 ? u == a : random() % 8 != 0)
                    builder.add_quadratic(u, v, -(3.0 + random() % 2) * planted[u] * planted[v]);
            }
            if (shape >= 4 && random() % 2 == 0) builder.add_linear(v, -3 * planted[v]);
        }
        const Problem problem = builder.build();
        Control control;
        const Reduction reduction(problem, control);
        REQUIRE(reduction.parts().empty());
        CHECK(reduction.constant().value() == problem.evaluate(planted));
        CHECK(problem.evaluate(reduction.lift({})) == reduction.constant().value());
    }
}

TEST_CASE("a dense problem that its linear terms decide vanishes") {
    constexpr int n = 60;
    ProblemBuilder builder(n);
    add_clique(builder, 0, n, -1);
    for (int i = 0; i < n; ++i) builder.add_linear(i, n - i);
    Control control;
    const Reduction reduction(builder.build(), control);
    REQUIRE(reduction.parts().empty());
    CHECK(reduction.lift({}) == Point(n, -1));
    CHECK(reduction.constant().value() == -n * n);
}

TEST_CASE(
    "a problem whose reduction is stopped stays whole, and one with a row keeps its minimum") {
    ProblemBuilder builder(2);
    builder.add_linear(0, 1);
    Control running, stopped;
    stopped.interrupt();
    CHECK(Reduction(builder.build(), stopped).lift({{1, -1}}) == Point{1, -1});
    builder.add_equality({1, 1}, 2);
    CHECK(Reduction(builder.build(), running).constant().value() == 1);
    const Reduction reduction(builder.build(), stopped);
    CHECK(brute_force(reduction.parts().at(0)) + reduction.constant().value() == 1);
    CHECK_THROWS_AS(reduction.lift({}), std::invalid_argument);
    CHECK_THROWS_AS(reduction.project({1}), std::invalid_argument);
}

}  // namespace
}  // namespace bqpgap::testing
