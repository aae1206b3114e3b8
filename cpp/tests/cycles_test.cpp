#include <doctest/doctest.h>

#include <array>
#include <cmath>
#include <random>
#include <set>
#include <stdexcept>

#include "engines/cycles/components.hpp"
#include "engines/cycles/cycle_engine.hpp"
#include "engines/cycles/frontier_search.hpp"
#include "engines/cycles/growth_order.hpp"
#include "engines/cycles/primal_dual.hpp"
#include "engines/cycles/proof.hpp"
#include "engines/cycles/proximal.hpp"
#include "engines/cycles/regions.hpp"
#include "engines/cycles/semidefinite.hpp"
#include "engines/cycles/semidefinite_proof.hpp"
#include "engines/cycles/separation.hpp"
#include "engines/cycles/simplex.hpp"
#include "engines/cycles/triangles.hpp"
#include "linalg/rounding.hpp"
#include "model/terms.hpp"
#include "oracle.hpp"

using namespace bqpgap;
using namespace bqpgap::cycles;
using testing::for_each_point;

namespace {

enum class Weights { signs, integer, real, mixed_scales, huge, tiny };
constexpr Weights all_weights[] = {Weights::signs,        Weights::integer, Weights::real,
                                   Weights::mixed_scales, Weights::huge,    Weights::tiny};

/// Some pairs come twice, so that merging them rounds.
Problem sparse_problem(int n, int edges, Weights kind, std::mt19937& random) {
    const auto weight = [&]() -> double {
        const double real = std::normal_distribution<>()(random);
        if (kind == Weights::signs) return real < 0 ? -1 : 1;
        if (kind == Weights::integer) return std::round(9 * real);
        if (kind == Weights::mixed_scales) return std::ldexp(real, 20 * int(random() % 4));
        return real * (kind == Weights::huge ? 1e100 : kind == Weights::tiny ? 1e-100 : 1);
    };
    ProblemBuilder builder(n);
    const auto vertex = [&] { return static_cast<int>(random() % n); };
    for (int k = 0; k < edges; ++k) builder.add_quadratic(vertex(), vertex(), weight());
    for (int k = vertex(); k > 0; --k) builder.add_linear(vertex(), weight());
    return builder.build();
}

Restriction narrowed(Restriction restriction, int relations, std::mt19937& random) {
    const int n = restriction.size();
    while (relations-- > 0) {
        const Relation relation{int(random() % n), int(random() % (n + 1)), random() % 2 ? 1 : -1};
        restriction = restriction.with({&relation, 1}).value_or(restriction);
    }
    return restriction;
}

Exact exact_minimum(const Problem& problem, const Restriction& restriction) {
    std::optional<Exact> least;
    for_each_point(restriction.free_count(), [&](const Point& x) {
        const Exact value = exact_value(problem, restriction.lift(x));
        if (!least || value < *least) least = value;
    });
    return *least;
}

Relaxation after_rounds(const Problem& problem, int rounds, int threads = 1) {
    Control control;
    Team team(threads);
    Relaxation lp = Relaxation::start(Restriction(problem.size()), problem);
    for (int round = 0; round < rounds; ++round) {
        separate(lp, round, team, control);
        proximal_steps(lp, 2 / lp.graph.scale(), 20, team, control);
    }
    return lp;
}

/// A depth-first tree with small budgets. It holds each outcome against every point of its node.
struct CheckedTree {
    CheckedTree(const Problem& whole, double fixed_cutoff, Isa isa = best_isa())
        : problem(whole), level(fixed_cutoff), control({.isa = isa}) {}

    void search(const Restriction& node, const WarmStart* start) {
        if (node.free_count() == 0) return target.found(node.lift({}));
        const Problem rest = node.apply(problem);
        const Job job{node, [&]() -> const Problem& { return rest; }, target, -infinity, start,
                      1e5};
        const Outcome outcome = engine->work(job, control);
        const Restriction left = node.with(outcome.implied).value();
        for_each_point(node.free_count(), [&](const Point& free) {
            const Point x = node.lift(free);
            if (found.contains(x) || !(exact_value(problem, x) < target.cutoff())) return;
            if (!target.exhaustive && reached(exact_value(problem, x))) return;
            REQUIRE(outcome.bound < infinity);
            REQUIRE(!(exact_value(problem, x) < outcome.bound));
            REQUIRE(left.lift(left.project(x)) == x);
        });
        if (outcome.bound >= target.cutoff()) return;
        if (!outcome.branch) return search(left, outcome.start.get());
        ++branches;
        for (const Relation side : {*outcome.branch, outcome.branch->negated()})
            search(left.with({&side, 1}).value(), outcome.start.get());
    }

    /// Recombination may find a better point outside the node.
    bool reached(const Exact& minimum) const {
        return best && !(minimum < exact_value(problem, *best));
    }

    const Problem& problem;
    double level;  ///< Every point below it is wanted. With infinity, only the best is.
    std::unique_ptr<Engine> engine = make_engine(problem);
    Control control;
    std::set<Point> found;
    std::optional<Point> best;
    double above_best = infinity;
    int branches = 0;
    Target target{[&] { return level < infinity ? level : above_best; },
                  [&](const Point& x) {
                      found.insert(x);
                      if (best && !(exact_value(problem, x) < exact_value(problem, *best))) return;
                      best = x;
                      above_best = exact_value(problem, x).upper() + 1e-15 * problem.magnitude();
                  },
                  [&] { return best; }, level < infinity};
};

bool has_highs() {
    return LinearProgram({1}, {0}, {1}).solve(10) == LinearProgram::Ending::optimal;
}

}  // namespace

TEST_CASE("the cycle engine finds the exact minimum of a subproblem") {
    std::mt19937 random(1);
    int branches = 0;
    for (int trial = 0; trial < 120; ++trial) {
        CAPTURE(trial);
        const int n = 4 + trial % 7;
        const Problem problem = sparse_problem(n, 4 * n, all_weights[trial % 6], random);
        const Restriction node = narrowed(Restriction(n), trial % 5 / 2, random);
        CheckedTree tree(problem, infinity);
        tree.search(node, nullptr);
        CHECK(tree.reached(exact_minimum(problem, node)));
        branches += tree.branches;
    }
    CHECK(branches > 0);
}

TEST_CASE("the cycle engine lists every point below a cutoff") {
    std::mt19937 random(2);
    for (int trial = 0; trial < 24; ++trial) {
        const Problem problem = sparse_problem(9, 20, all_weights[trial % 4], random);
        std::vector<double> values;
        for_each_point(9, [&](const Point& x) { values.push_back(problem.evaluate(x)); });
        std::ranges::sort(values);
        CheckedTree tree(problem, std::nextafter(values[12], infinity));
        tree.search(Restriction(9), nullptr);
        for_each_point(9, [&](const Point& x) {
            if (exact_value(problem, x) < tree.level) CHECK(tree.found.contains(x));
        });
    }
}

TEST_CASE("any multipliers prove a valid bound and valid fixings, also after contraction") {
    std::mt19937 random(3);
    const double garbage[] = {-1,   0,     1e-320, 1e-17,    0.3,
                              1e17, 1e279, 1e308,  infinity, std::nan("")};
    int fixed = 0;
    for (int trial = 0; trial < 300; ++trial) {
        CAPTURE(trial);
        const Problem problem = sparse_problem(8, 18, all_weights[trial % 6], random);
        Relaxation lp = after_rounds(problem, 6);
        const Restriction node = narrowed(lp.restriction, trial % 4, random);
        lp = lp.contract(node, node.apply(problem));
        for (Row& row : lp.rows)
            if (int(random() % 10) < trial % 5) row.multiplier = garbage[random() % 10];

        const Proof proof = prove(lp);
        const Exact minimum = exact_minimum(problem, node);
        REQUIRE(std::isfinite(proof.bound));
        CHECK(!(minimum < proof.bound));
        const double cutoff = minimum.upper() + lp.graph.scale();
        const Restriction left = node.with(lp.relations(proof.fixings(lp.graph, cutoff))).value();
        fixed += node.free_count() - left.free_count();
        for_each_point(node.free_count(), [&](const Point& free) {
            const Point x = node.lift(free);
            if (exact_value(problem, x) < cutoff) CHECK(left.lift(left.project(x)) == x);
        });
    }
    CHECK(fixed > 100);
}

TEST_CASE("the engine finds the exact minimum with unit vectors, on every instruction set") {
    std::mt19937 random(6);
    for (int trial = 0; trial < 36; ++trial) {
        CAPTURE(trial);
        const Problem problem = sparse_problem(9, 36, all_weights[trial % 6], random);
        CheckedTree tree(problem, infinity, std::min(best_isa(), static_cast<Isa>(trial / 6 % 3)));
        const SemidefiniteState start(after_rounds(problem, 0));
        const Restriction node = narrowed(Restriction(9), trial % 5 / 2, random);
        tree.search(node, &start);
        CHECK(tree.reached(exact_minimum(problem, node)));
    }
}

TEST_CASE("any diagonal proves a valid semidefinite bound, and a fitted one beats the box") {
    std::mt19937 random(7);
    Control control;
    for (int trial = 0; trial < 120; ++trial) {
        CAPTURE(trial);
        const Problem problem = sparse_problem(8, 30, all_weights[trial % 6], random);
        const Relaxation lp = after_rounds(problem, trial % 5);
        std::vector<double> diagonal = fit_diagonal(lp, Embedding(9), control);
        if (trial % 5 == 0 && trial % 6 < 3)
            CHECK(prove_semidefinite(lp, diagonal, control).bound > prove(lp).bound);
        for (double& value : diagonal)
            if (int(random() % 8) < trial % 7) value *= std::normal_distribution<>(0, 3)(random);
        CHECK(!(exact_minimum(problem, lp.restriction) <
                prove_semidefinite(lp, diagonal, control).bound));
    }
}

TEST_CASE("a frontier search finds the exact minimum, or bounds it if it is too narrow") {
    std::mt19937 random(8);
    Control control;
    int raised = 0;
    for (int trial = 0; trial < 240; ++trial) {
        CAPTURE(trial);
        const Problem problem = sparse_problem(11, 14 + trial % 25, all_weights[trial % 6], random);
        const Restriction node = narrowed(Restriction(11), trial % 3, random);
        const Problem rest = node.apply(problem);
        Relaxation lp = after_rounds(problem, trial % 5 / 3).contract(node, rest);
        Embedding vectors(lp.graph.vertex_count());
        for (int round = 0; round < trial % 7 / 3; ++round) {
            separate_triangles(lp, rest, vectors, 100, control);
            primal_dual_steps(lp, vectors, 5, control);
        }
        SemidefiniteProof proof =
            prove_semidefinite(lp, fit_diagonal(lp, vectors, control), control);
        for (double& value : proof.diagonal) value += 1e-5 * lp.graph.scale();
        std::vector<int> order = growth_order(lp, 0);
        if (trial % 11 < 4) std::ranges::shuffle(order, random);
        const auto form = FrontierForm::of(lp, proof.diagonal, order, control);
        REQUIRE(form);

        const Exact minimum = exact_minimum(problem, node);
        for (const double cutoff : {round_up(round_up(minimum.value())), infinity})
            for (const std::size_t width : {1, 3, 10000}) {
                bool reached = false;
                const auto found = [&](const Point& x) {
                    reached = reached || !(minimum < exact_value(problem, x));
                };
                const Target target{[&] { return cutoff; }, found};
                const double bound =
                    search_form(*form, node, target, width, infinity, control).bound;
                REQUIRE((reached || (bound < infinity && !(minimum < bound))));
                CHECK((width < 10000 || bound == infinity));
                raised += bound < infinity && bound > proof.bound ? 1 : 0;
            }
    }
    CHECK(raised > 100);
}

TEST_CASE("a frontier search agrees with a plain recursion on bands longer than a word") {
    constexpr int n = 140, width = 5;
    std::mt19937 random(11);
    Control control;
    for (int trial = 0; trial < 6; ++trial) {
        ProblemBuilder band(n);
        std::vector<double> least(1 << width);  // By the signs of the last variables.
        for (int v = 0; v < n; ++v) {
            std::array<int, width> weights = {};
            for (int k = 0; k < std::min(v, width); ++k)
                band.add_quadratic(v, v - 1 - k, weights[k] = int(random() % 3) - 1);
            std::vector<double> next(least.size(), infinity);
            for (int bits = 0; bits < 2 << width; ++bits) {
                double value = least[bits >> 1];
                for (int k = 0; k < width; ++k)
                    value += ((bits ^ bits >> (k + 1)) & 1) != 0 ? -weights[k] : weights[k];
                next[bits % (1 << width)] = std::min(next[bits % (1 << width)], value);
            }
            least = next;
        }
        const Problem problem = band.build();
        const Relaxation lp = after_rounds(problem, trial);
        const SemidefiniteProof proof =
            prove_semidefinite(lp, fit_diagonal(lp, Embedding(n + 1), control), control);
        const double minimum = std::ranges::min(least);
        double best = infinity;
        const Target target{[&] { return minimum + 0.5; },
                            [&](const Point& x) { best = std::min(best, problem.evaluate(x)); }};
        CHECK(search_frontiers(lp, proof.diagonal, target, trial, 1e10, control).bound > minimum);
        CHECK(best == minimum);
    }
}

TEST_CASE("a frontier search merges no prefixes that differ only in what their sums round away") {
    std::mt19937 random(9);
    Control control;
    for (int trial = 0; trial < 40; ++trial) {
        CAPTURE(trial);
        ProblemBuilder ring(9);
        for (int v = 0; v < 9; ++v) {
            ring.add_quadratic(v, (v + 1) % 9, 1);
            ring.add_quadratic(v, (v + 1) % 9, std::ldexp(random() % 100, trial % 2 ? -52 : -80));
        }
        const Problem problem = ring.build();
        const Relaxation lp = after_rounds(problem, 0);
        const auto form = FrontierForm::of(lp, std::vector(10, 3.0), growth_order(lp, 0), control);
        REQUIRE(form);
        CheckedTree tree(problem, infinity);
        search_form(*form, lp.restriction, tree.target, 10000, infinity, control);
        CHECK(tree.reached(exact_minimum(problem, lp.restriction)));
    }
}

TEST_CASE("a warm start from another branch is ignored") {
    std::mt19937 random(4);
    for (int trial = 0; trial < 20; ++trial) {
        const Problem problem = sparse_problem(10, 30, Weights::integer, random);
        const Restriction other = narrowed(Restriction(10), 3, random);
        const Problem rest = other.apply(problem);
        const Target everything{[] { return infinity; }, [](const Point&) {}};
        CheckedTree tree(problem, infinity);
        const Job job{other, [&]() -> const Problem& { return rest; }, everything};
        const Outcome elsewhere = tree.engine->work(job, tree.control);
        const Restriction node = narrowed(Restriction(10), 3, random);
        tree.search(node, elsewhere.start.get());
        CHECK(tree.reached(exact_minimum(problem, node)));
    }
}

TEST_CASE("cycle inequalities are exact on a planar graph, on any number of threads") {
    std::mt19937 random(5);
    for (int trial = 0; trial < 10; ++trial) {
        ProblemBuilder grid(16);
        for (int v = 0; v < 16; ++v) {
            if (v % 4 < 3) grid.add_quadratic(v, v + 1, int(random() % 19) - 9);
            if (v < 12) grid.add_quadratic(v, v + 4, int(random() % 19) - 9);
        }
        const Problem problem = grid.build();
        CHECK(prove(after_rounds(problem, 30, 1 + trial % 4)).bound ==
              doctest::Approx(testing::brute_force(problem)).epsilon(1e-4));
    }
}

TEST_CASE("threads share the root of a large planar graph, and prove its planted optimum") {
    // Each square has one broken edge at the point of ones, the least that it can have.
    constexpr int side = 60;
    std::mt19937 random(10);
    ProblemBuilder grid(side * side);
    double minimum = 0;
    for (int v = 0; v < side * (side - 1); ++v) {
        if (v % side == side - 1) continue;
        const std::array square = {v, v + 1, v + side + 1, v + side};
        const int weight = 1 + int(random() % 9), broken = int(random() % 4);
        for (int k = 0; k < 4; ++k)
            grid.add_quadratic(square[k], square[(k + 1) % 4], k == broken ? weight : -weight);
        minimum -= 2 * weight;
    }
    const Problem problem = grid.build();
    const Restriction root(problem.size());
    const Target below{[&] { return minimum - 1; }, [](const Point&) {}};
    Control control({.threads = 3});
    REQUIRE(team_size(Relaxation::start(root, problem), control) == 3);
    Job job{root, [&]() -> const Problem& { return problem; }, below};
    CHECK(make_engine(problem)->work(job, control).bound == infinity);
    CHECK(prove(after_rounds(problem, 8, 3)).bound <= minimum);
}

TEST_CASE("a team runs each task once, and hands on what one throws") {
    Team team(3);
    std::vector<int> counts(7);
    for (int burst = 0; burst < 200; ++burst) team.run(7, [&](int k) { ++counts[k]; });
    CHECK(counts == std::vector(7, 200));
    CHECK_THROWS_AS(team.run(7, [&](int k) { counts.at(k + 1) = 0; }), std::out_of_range);
    team.run(7, [&](int k) { counts[k] = 1; });
    CHECK(counts == std::vector(7, 1));
}

TEST_CASE("the cycle engine declines dense and constrained problems") {
    CHECK(make_engine(testing::random_problem(60, 1, 0.05)) != nullptr);
    CHECK(make_engine(testing::random_problem(60, 1, 0.5)) == nullptr);
    ProblemBuilder builder(2);
    builder.add_quadratic(0, 1, 1);
    builder.add_equality({1, 1}, 0);
    CHECK(make_engine(builder.build()) == nullptr);
}

TEST_CASE("a path within a component is as short as Floyd and Warshall say") {
    std::mt19937 random(5);
    for (int trial = 0; trial < 20; ++trial) {
        Relaxation lp = after_rounds(sparse_problem(30, 30 + 3 * trial, Weights::signs, random), 0);
        const int n = lp.graph.vertex_count();
        std::vector distances(n, std::vector(n, n));
        for (int e = 0; e < lp.graph.edge_count(); ++e) {
            const auto [u, v] = lp.graph.edge(e);
            lp.z[e] = ((u + v) % 2 == 0 ? 1 : -1) * (random() % 3 == 0 ? 0.5 : 1);
            if (std::abs(lp.z[e]) == 1) distances[u][v] = distances[v][u] = 1;
        }
        for (int k = 0; k < n; ++k)
            for (std::vector<int>& from : distances)
                for (int v = 0; v < n; ++v) from[v] = std::min(from[v], from[k] + distances[k][v]);

        const Components components(lp, trial);
        Connector connector(components);
        for (int u = 0; u < n; ++u)
            for (int v = 0; v < n; ++v) {
                if (u == v || distances[u][v] == n) continue;
                std::vector path = {u};
                connector.connect(u, v, path);
                path.push_back(v);
                REQUIRE(std::ssize(path) == distances[u][v] + 1);
                for (std::size_t k = 1; k < path.size(); ++k)
                    REQUIRE(distances[path[k - 1]][path[k]] == 1);
            }
    }
}

TEST_CASE("the simplex method reaches the LP's value, or leaves all as it was without HiGHS") {
    if (!has_highs()) MESSAGE("this build has no HiGHS, so the simplex method is not tested");
    // The triangle inequalities of K5 allow z = -1/3 on all ten edges.
    for (const double weight : {1e-100, 1.0, 1e100}) {
        ProblemBuilder clique(5);
        for (int i = 0; i < 5; ++i)
            for (int j = 0; j < i; ++j) clique.add_quadratic(i, j, weight);
        Relaxation lp = after_rounds(clique.build(), 0);
        Simplex simplex(lp.graph);
        Control control;
        Team team(1);
        for (int round = 0; round < 20; ++round) {
            separate(lp, round, team, control);
            simplex.solve(lp, infinity, control);
        }
        CHECK(prove(lp).bound / weight == doctest::Approx(has_highs() ? -10.0 / 3 : -10));
    }
}

TEST_CASE("a linear program goes on from one slice of iterations to the next") {
    if (!has_highs()) {
        MESSAGE("skipped: this build has no HiGHS");
        return;
    }
    // The fractional independent set of an odd cycle is a half everywhere.
    constexpr int n = 21;
    LinearProgram program(std::vector(n, -1.0), std::vector(n, 0.0), std::vector(n, 1.0));
    for (int i = 0; i < n; ++i)
        program.add_row(std::vector{i, (i + 1) % n}, std::vector{1.0, 1.0}, 1);
    int slices = 1;
    while (slices < 100 && program.solve(3) == LinearProgram::Ending::iteration_limit) ++slices;
    CHECK(slices > 1);
    for (const double value : program.values()) CHECK(value == doctest::Approx(0.5));
    for (const double value : program.multipliers()) CHECK(value == doctest::Approx(0.5));

    program.add_row(std::vector{0}, std::vector{1.0}, -1);
    CHECK(program.solve(1000) == LinearProgram::Ending::failed);
}
