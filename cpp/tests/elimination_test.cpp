#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <random>
#include <set>

#include "engines/elimination/elimination_engine.hpp"
#include "engines/elimination/orders.hpp"
#include "engines/elimination/tables.hpp"
#include "model/terms.hpp"
#include "oracle.hpp"

using namespace bqpgap;
using namespace bqpgap::elimination;

namespace {

enum class Data { signs, small, medium, large, real, few_reals, mixed, absurd };
constexpr int kinds_of_data = 8;

double draw(Data data, Random& random) {
    const double unit = std::uniform_real_distribution(-1.0, 1.0)(random);
    const double sign = unit < 0 ? -1 : 1;
    switch (data) {
        case Data::signs:
            return sign;
        case Data::small:
            return std::round(20 * unit);
        case Data::medium:
            return std::round(6000 * unit);
        case Data::large:
            return std::round(1e14 * unit);
        case Data::real:
            return unit;
        case Data::few_reals:
            return sign * std::sqrt(2 + random() % 2);
        case Data::mixed:
            return unit * std::pow(10.0, static_cast<int>(random() % 25) - 12);
        default:
            return sign * std::pow(1e100, static_cast<int>(random() % 3) - 1);
    }
}

Problem random_graph(int n, Data data, Random& random) {
    const auto density = 10 + random() % 70, fields = random() % 3 * 50;
    ProblemBuilder builder(n);
    for (int i = 0; i < n; ++i) {
        if (random() % 100 < fields) builder.add_linear(i, draw(data, random));
        for (int j = 0; j < i; ++j)
            if (random() % 100 < density) builder.add_quadratic(i, j, draw(data, random));
    }
    return builder.build();
}

/// A shuffled torus. With `planted`, that point meets every edge, and its value is minus their sum.
Problem torus(int side, Data data, Random& random, const Point* planted = nullptr) {
    std::vector<int> names(side * side);
    std::iota(names.begin(), names.end(), 0);
    std::shuffle(names.begin(), names.end(), random);
    ProblemBuilder builder(side * side);
    for (int v = 0; v < side * side; ++v)
        for (const int u : {v / side * side + (v + 1) % side, (v + side) % (side * side)}) {
            const int i = names[v], j = names[u];
            const double weight = draw(data, random);
            builder.add_quadratic(
                i, j, planted ? -std::abs(weight) * (*planted)[i] * (*planted)[j] : weight);
        }
    return builder.build();
}

Restriction random_restriction(int n, Random& random) {
    Restriction restriction(n);
    for (auto count = random() % 3; count > 0 && restriction.free_count() > 1; --count) {
        const Relation relation{static_cast<int>(random() % n),
                                static_cast<int>(random() % (n + 1)), random() % 2 == 0 ? 1 : -1};
        restriction = restriction.with({&relation, 1}).value_or(restriction);
    }
    return restriction;
}

Control control_for(Random& random) {
    const auto isa = static_cast<Isa>(random() % (static_cast<int>(best_isa()) + 1));
    return Control({.threads = random() % 4 == 0 ? 3 : 1, .isa = isa});
}

Settings tight_settings(Random& random) {
    Settings settings;
    if (random() % 3 > 0) settings.blocking = {256U << random() % 3, 64U << random() % 2};
    if (random() % 3 == 0) settings.memory_cap = 1 << (7 + random() % 7);
    if (random() % 2 == 0) settings.rounding_worth = -1;
    return settings;
}

/// The least of a tree that takes the engine alone, with rising budgets, and every branch.
struct Driver {
    const Problem& problem;
    Control& control;
    std::unique_ptr<Engine> engine;
    std::optional<Point> best = std::nullopt;
    std::vector<Point> found = {};
    std::optional<double> listed_below = std::nullopt;
    int branches = 0;
    double highest_bound = -infinity;

    Outcome work(const Restriction& restriction, const WarmStart* start, double budget) {
        const Problem rest = restriction.apply(problem);
        const auto cutoff = [&] {
            const double above = best ? exact_value(problem, *best).upper() : infinity;
            return listed_below.value_or(std::nextafter(above, infinity));
        };
        const auto take = [&](const Point& x) {
            if (listed_below) found.push_back(x);
            if (!problem.is_feasible(x)) return;
            if (!best || exact_value(problem, x) < exact_value(problem, *best)) best = x;
        };
        const Target target{cutoff, take, [&] { return best; }, listed_below.has_value()};
        const auto note = [&](double bound) {
            if (branches == 0) highest_bound = std::max(highest_bound, bound);
        };
        return engine->work({restriction, [&]() -> const Problem& { return rest; }, target,
                             -infinity, start, budget, infinity, note},
                            control);
    }

    void solve(const Restriction& restriction, std::shared_ptr<const WarmStart> start = nullptr) {
        for (double budget = 1e4; budget < 1e12; budget *= 4) {
            const Outcome outcome = work(restriction, start.get(), budget);
            if (outcome.bound == infinity) return;
            start = outcome.start;
            if (!outcome.branch) continue;
            ++branches;
            for (const Relation& side : {*outcome.branch, outcome.branch->negated()})
                solve(restriction.with({&side, 1}).value(), start);
            return;
        }
        FAIL("the engine neither closed nor split the subproblem");
    }
};

Exact exact_minimum(const Problem& problem, const Restriction& restriction) {
    std::optional<Exact> least;
    testing::for_each_point(restriction.free_count(), [&](const Point& x) {
        const Exact value = exact_value(problem, restriction.lift(x));
        if (!least || value < *least) least = value;
    });
    return *least;
}

}  // namespace

TEST_CASE("elimination finds the exact optimum, whatever the data, blocks and memory") {
    int branches = 0;
    for (int seed = 0; seed < 1200; ++seed) {
        CAPTURE(seed);
        Random random(seed);
        const int n = 1 + static_cast<int>(random() % 13);
        const Problem problem = random_graph(n, static_cast<Data>(seed % kinds_of_data), random);
        const Restriction restriction = random_restriction(n, random);
        Control control = control_for(random);
        Driver driver{problem, control, make_engine_with(problem, tight_settings(random))};
        driver.solve(restriction);
        const Exact minimum = exact_minimum(problem, restriction);
        REQUIRE((exact_value(problem, driver.best.value()) - minimum).sign() == 0);
        REQUIRE(driver.highest_bound <= minimum.lower());
        branches += driver.branches;
    }
    CHECK(branches > 100);
}

TEST_CASE("elimination lists each point below the cutoff once") {
    for (int seed = 0; seed < 400; ++seed) {
        CAPTURE(seed);
        Random random(seed);
        const int n = 1 + static_cast<int>(random() % 11);
        const Problem problem = random_graph(n, static_cast<Data>(seed % kinds_of_data), random);
        const Restriction restriction = random_restriction(n, random);
        const double cutoff =
            exact_minimum(problem, restriction).upper() + 0.3 * problem.magnitude() + 0.25;
        Control control = control_for(random);
        Driver driver{problem, control, make_engine_with(problem, tight_settings(random))};
        driver.listed_below = cutoff;
        driver.solve(restriction);
        const std::set<Point> found(driver.found.begin(), driver.found.end());
        REQUIRE(found.size() == driver.found.size());
        int missed = 0, surplus = 0;
        testing::for_each_point(restriction.free_count(), [&](const Point& rest) {
            const Point x = restriction.lift(rest);
            const Exact value = exact_value(problem, x);
            missed += value < cutoff && !found.contains(x);
            surplus += value.value() > cutoff + 1e-9 * problem.magnitude() && found.contains(x);
        });
        REQUIRE(missed == 0);
        REQUIRE(surplus == 0);
    }
}

TEST_CASE("elimination lists a long path best first") {
    // Its points are any first value, and any set of edges that are not met, at 2 each.
    constexpr int n = 1000;
    ProblemBuilder builder(n);
    for (int i = 1; i < n; ++i) builder.add_quadratic(i - 1, i, i % 3 == 0 ? 1 : -1);
    const Problem problem = builder.build();
    Control control;
    Driver driver{problem, control, make_engine(problem)};
    driver.listed_below = -(n - 1) + 3;
    driver.solve(Restriction(n));
    CHECK(std::set<Point>(driver.found.begin(), driver.found.end()).size() == 2 * n);
    CHECK(std::ranges::is_sorted(driver.found, {},
                                 [&](const Point& x) { return problem.evaluate(x); }));
}

TEST_CASE("tables in any order, lanes and blocks give the minimum and a point that has it") {
    for (int seed = 0; seed < 300; ++seed) {
        CAPTURE(seed);
        Random random(seed);
        const int n = 10 + static_cast<int>(random() % 7);
        const Problem problem = random_graph(n, Data::signs, random);
        const Point reference(n, 1);
        const WeightedGraph weighted = weighted_graph(problem, reference);
        Order order(n + 1);
        std::iota(order.begin(), order.end(), 0);
        std::shuffle(order.begin(), order.end(), random);
        const Schedule schedule =
            make_schedule(weighted.graph, weighted.weights, *bucket_tree(weighted.graph, order),
                          1 << seed % 5, tight_settings(random).blocking);
        Control control = control_for(random);
        Tables tables(schedule, Tables::least_memory(schedule) * (1 + seed % 3), control);
        const double minimum = testing::brute_force(problem);
        REQUIRE(problem.evaluate(reference) +
                    weighted.weights.unit * static_cast<double>(tables.minimum().value()) ==
                minimum);
        const Flips flips = tables.trace().value();
        REQUIRE(problem.evaluate(flipped(reference, flips)) == minimum);
    }
}

TEST_CASE("a vertex whose weight just fits a lane, or just does not, is compared rightly") {
    for (const double limit : {0x1p7, 0x1p15, 0x1p31})
        for (int seed = 0; seed < 60; ++seed) {
            // Each vertex of this clique of four weighs limit - 1, limit or limit + 1.
            Random random(seed);
            const double weights[] = {1, limit / 2, limit / 2 - 2 + seed % 3};
            ProblemBuilder builder(4);
            for (int i = 0; i < 4; ++i)
                for (int j = 0; j < i; ++j)
                    builder.add_quadratic(i, j, draw(Data::signs, random) * weights[(i ^ j) - 1]);
            const Problem problem = builder.build();
            Control control;
            Driver driver{problem, control, make_engine(problem)};
            driver.solve(Restriction(4));
            REQUIRE(problem.evaluate(driver.best.value()) == testing::brute_force(problem));
        }
}

TEST_CASE("on tori, small blocks and little memory change no optimum") {
    for (int seed = 0; seed < 14; ++seed) {
        CAPTURE(seed);
        Random random(seed);
        const Problem problem = torus(7, static_cast<Data>(seed % 7), random);
        Control plain({.isa = Isa::portable}), other = control_for(random);
        Driver roomy{problem, plain, make_engine(problem)};
        Driver tight{problem, other, make_engine_with(problem, {1 << 18, {512, 64}, -1})};
        roomy.solve(Restriction(problem.size()));
        tight.solve(Restriction(problem.size()));
        CHECK((exact_value(problem, *roomy.best) - exact_value(problem, *tight.best)).sign() == 0);
        // From a reference that is nearly optimal, the trace skips most passes.
        for (int k = 0; k < 3; ++k) (*tight.best)[random() % problem.size()] *= -1;
        tight.solve(Restriction(problem.size()));
        CHECK((exact_value(problem, *roomy.best) - exact_value(problem, *tight.best)).sign() == 0);
    }
}

TEST_CASE("orders that threads look for at once give the optimum of a long strip") {
    // Each coupling is met by the point of ones, so that is the minimum.
    constexpr int n = 2100, width = 16;
    ProblemBuilder builder(n);
    for (int i = width; i < n; ++i)
        for (const int step : {1, 5, width}) builder.add_quadratic(i, i - step, -1);
    const Problem problem = builder.build();
    Control control({.threads = 3});
    Driver driver{problem, control, make_engine(problem)};
    driver.solve(Restriction(n));
    CHECK(problem.evaluate(*driver.best) == problem.evaluate(Point(n, 1)));
}

TEST_CASE("annealing keeps true frontiers, and a shuffled torus gets about its treewidth") {
    Random random(1);
    const Problem problem = torus(12, Data::signs, random);
    const Graph graph = weighted_graph(problem, Point(problem.size(), 1)).graph;
    Control control;
    double cost = 0;
    Sweep sweep =
        sweep_order(graph, guide_order(graph, Course::end_to_end, 0, random, cost), 1, cost);
    anneal(graph, sweep, infinity, 5, random, control, cost);
    std::set<int> done, frontier;
    for (int k = 0; k < graph.size(); ++k) {
        done.insert(sweep.order[k]);
        frontier.erase(sweep.order[k]);
        for (const int u : graph.neighbours(sweep.order[k]))
            if (!done.contains(u)) frontier.insert(u);
        REQUIRE(sweep.frontiers[k] == frontier.size());
    }
    OrderSearch search;
    search.advance(graph, 1, infinity, control);
    CHECK(search.best.value().width <= 24);
}

TEST_CASE("a shuffled Chimera graph of side k gets a width of about 4k") {
    constexpr int side = 7, n = 8 * side * side;
    Random random(4);
    std::vector<int> names(n);
    std::iota(names.begin(), names.end(), 0);
    std::shuffle(names.begin(), names.end(), random);
    ProblemBuilder builder(n);
    for (int v = 0; v < n; ++v) {
        const bool vertical = v % 8 < 4;
        for (int k = 4; vertical && k < 8; ++k)
            builder.add_quadratic(names[v], names[v / 8 * 8 + k], 1);
        if (vertical ? v + 8 * side < n : v / 8 % side + 1 < side)
            builder.add_quadratic(names[v], names[v + (vertical ? 8 * side : 8)], 1);
    }
    Control control;
    OrderSearch search;
    search.advance(weighted_graph(builder.build(), Point(n, 1)).graph, 1, 5e7, control);
    CHECK(search.best.value().width <= 4 * side + 4);
}

TEST_CASE("a graph that is too wide gets better points, and no bound or branch") {
    Random random(2);
    Point planted(30 * 30);
    for (auto& value : planted) value = random() % 2 == 0 ? 1 : -1;
    const Problem problem = torus(30, Data::medium, random, &planted);
    Control control;
    Driver driver{problem, control, make_engine(problem)};
    const Outcome outcome = driver.work(Restriction(problem.size()), nullptr, 3e8);
    CHECK(outcome.bound == -infinity);
    CHECK(!outcome.branch);
    CHECK(problem.evaluate(driver.best.value()) == problem.evaluate(planted));
}

TEST_CASE("elimination forecasts what it has no budget for, and claims nothing when stopped") {
    Random random(3);
    const Problem problem = torus(11, Data::signs, random);
    const Restriction whole(problem.size());
    Control control, stopped({.seconds = 0});
    Driver driver{problem, control, make_engine(problem)};
    const Outcome first = driver.work(whole, nullptr, 1e5);
    CHECK(first.bound == -infinity);
    CHECK(!first.branch);
    REQUIRE(std::isfinite(first.forecast));
    Driver late{problem, stopped, make_engine(problem)};
    CHECK(late.work(whole, first.start.get(), infinity).bound == -infinity);
    CHECK(driver.work(whole, first.start.get(), first.forecast).bound == infinity);
}

TEST_CASE("elimination with short rows closes a node, or splits it at variables of the problem") {
    constexpr int n = 9;
    int feasible = 0, infeasible = 0, branches = 0;
    for (int seed = 0; seed < 200; ++seed) {
        CAPTURE(seed);
        Random random(seed);
        ProblemBuilder builder(n);
        const auto variable = [&] { return static_cast<int>(random() % n); };
        const auto number = [&] { return (1 + variable()) * (random() % 2 ? 1.0 : -1.0); };
        for (int k = 0; k < 20; ++k) builder.add_quadratic(variable(), variable(), number());
        builder.add_linear(variable(), number());
        for (int r = 0; r < 3; ++r) {
            std::vector<double> a(n);
            for (int k = 0; k < 4; ++k)
                a[variable()] = number() * (seed % 2 ? std::sqrt(k + 1) : 1);
            (r + seed % 4 == 0) ? builder.add_equality(a, number())
                                : builder.add_inequality(a, number());
        }
        const Problem problem = builder.build();
        const Restriction node = random_restriction(n, random);
        Control control = control_for(random);
        Driver driver{problem, control, make_engine_with(problem, tight_settings(random))};
        const Outcome outcome = driver.work(node, nullptr, infinity);
        if (const auto branch = outcome.branch) {
            REQUIRE(std::max(branch->i, branch->j) <= n);
            REQUIRE(node.with({&*branch, 1}).value().free_count() == node.free_count() - 1);
            ++branches;
        }
        if (outcome.bound < infinity) continue;
        REQUIRE((driver.best ? problem.evaluate(*driver.best) : infinity) ==
                testing::brute_force(node.apply(problem)));
        ++(driver.best ? feasible : infeasible);
    }
    CHECK(std::min({feasible, infeasible, branches}) > 5);
}

TEST_CASE("elimination declines dense problems and long rows") {
    CHECK(make_engine(testing::random_problem(60, 1)) == nullptr);
    ProblemBuilder builder(30);
    builder.add_equality(std::vector(30, 1.0), 0);
    const Problem problem = builder.build();
    Control control;
    Driver driver{problem, control, make_engine(problem)};
    CHECK(driver.work(Restriction(30), nullptr, infinity).bound == -infinity);
}
