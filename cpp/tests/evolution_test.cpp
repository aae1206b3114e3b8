#include "heuristics/evolution.hpp"

#include <doctest/doctest.h>

#include <cmath>
#include <functional>

#include "heuristics/spin_graph.hpp"
#include "oracle.hpp"
#include "tree/point_search.hpp"

namespace bqpgap::testing {
namespace {

using Draw = std::function<double(std::mt19937_64&)>;

const Draw unit_weight = [](std::mt19937_64&) { return 1; };
const Draw whole_weight = [](std::mt19937_64& random) { return double(1 + random() % 100); };
const Draw real_weight = [](std::mt19937_64& random) { return 1 + std::ldexp(random(), -64); };
const Draw uneven_weight = [](std::mt19937_64& random) {
    return random() % 500 == 0 ? 1e4 + 0.1 : 1 + std::ldexp(random(), -64);
};

struct Planted {
    Problem problem;
    double minimum = 0;
};

/// A sum of frustrated triangles of equal weights. Each has one bad edge at least, and the hidden
/// point has no more (Hen and others, "Probing for quantum speedup in spin-glass problems with
/// planted solutions"). The constant is a corner of a few, and so is a hub.
Planted planted(int n, int triangles, const Draw& draw) {
    std::mt19937_64 random(n);
    Point hidden = random_point(n + 1, random);
    hidden[n] = 1;
    ProblemBuilder builder(n);
    double minimum = 0;
    for (int k = 0; k < triangles; ++k) {
        const int a = int(random() % (n - 1)), b = (a + 1 + int(random() % (n - 2))) % (n - 1);
        int c = k % 5 == 0 ? n : k % 5 == 1 ? n - 1 : int(random() % n);
        if (c == a || c == b) c = n;
        const double weight = draw(random);
        const auto add = [&](int i, int j, double sign) {
            const double value = sign * weight * hidden[i] * hidden[j];
            j == n ? builder.add_linear(i, value) : builder.add_quadratic(i, j, value);
        };
        add(a, b, k % 2 == 0 ? 1 : -1);
        add(a, c, k % 2 == 0 ? -1 : 1);
        add(b, c, -1);
        minimum -= weight;
    }
    return {builder.build(), minimum};
}

/// One for each layout and width of lane.
struct Layout {
    Planted instance;
    bool dense;
    int lane_bytes;
};

std::vector<Layout> layouts() {
    return {
        {planted(200, 700, unit_weight), false, 1}, {planted(200, 700, whole_weight), false, 2},
        {planted(200, 700, real_weight), false, 2}, {planted(200, 700, uneven_weight), false, 4},
        {planted(60, 400, unit_weight), true, 2},   {planted(60, 400, real_weight), true, 4}};
}

Point evolve(const Problem& problem, int steps, Limits limits) {
    Control control(std::move(limits));
    Evolution evolution(problem, 1, control);
    Point best(problem.size(), 1);
    while (steps-- > 0) {
        CHECK(evolution.advance(best, control) > 0);
        if (problem.evaluate(evolution.best()) < problem.evaluate(best)) best = evolution.best();
    }
    return best;
}

TEST_CASE("annealing alone reaches a planted minimum, alike on every instruction set") {
    for (const Layout& layout : layouts()) {
        const Problem& problem = layout.instance.problem;
        const Landscape landscape(problem);
        std::vector<Point> expected;
        for (int isa = 0; isa <= static_cast<int>(best_isa()); ++isa) {
            Control control({.isa = static_cast<Isa>(isa)});
            StopPoller poller(control);
            const SpinGraph graph(landscape, poller);
            CHECK(graph.is_dense() == layout.dense);
            CHECK(graph.lane_bytes() == layout.lane_bytes);

            const auto annealer = Annealer::make(landscape, poller);
            std::vector<Point> batch(annealer->replicas(), Point(problem.size(), 1));
            annealer->anneal(batch, {0.6, 0.05, 300}, 1, poller);
            double least = infinity;
            for (const Point& x : batch) least = std::min(least, problem.evaluate(x));
            CHECK(least == doctest::Approx(layout.instance.minimum).epsilon(1e-12));
            if (isa == 0) expected = batch;
            CHECK(batch == expected);
        }
    }
}

TEST_CASE("a hub follows neighbours whose weights add up to more than a lane holds") {
    constexpr int n = 700;
    ProblemBuilder builder(n);
    for (int i = 1; i < n; ++i) {
        builder.add_quadratic(0, i, 1);
        builder.add_linear(i, 3);
    }
    const Problem problem = builder.build();
    Control control;
    StopPoller poller(control);
    const Landscape landscape(problem);
    const auto annealer = Annealer::make(landscape, poller);
    REQUIRE(annealer->replicas() == 64);
    std::vector<Point> batch(64, Point(n, -1));
    annealer->anneal(batch, {}, 1, poller);
    for (const Point& x : batch) CHECK(problem.evaluate(x) == -4 * (n - 1));
}

TEST_CASE("evolution finds the optimum of small problems, on any number of threads") {
    for (unsigned seed = 0; seed < 12; ++seed) {
        const Problem problem =
            random_problem(1 + int(seed), seed, seed % 2 == 0 ? 1 : 0.15, seed % 3 != 0);
        const Point x = evolve(problem, 16, {.threads = 1 + int(seed % 3)});
        CHECK(problem.evaluate(x) == brute_force(problem));
    }
    CHECK(evolve(ProblemBuilder(5).build(), 16, {}).size() == 5);
}

TEST_CASE("evolution sees small weights beside huge ones, and repeats") {
    const Planted instance = planted(200, 700, uneven_weight);
    REQUIRE(instance.minimum < -1e4);
    const Point x = evolve(instance.problem, 40, {});
    CHECK(instance.problem.evaluate(x) < instance.minimum + 0.5);
    CHECK(evolve(instance.problem, 40, {}) == x);
}

TEST_CASE("a population keeps the best, and then prefers a remote point to a near one") {
    Control control;
    StopPoller poller(control);
    const Point best(20, 1);
    Point near = best, remote = best;
    near[0] = -1;
    std::fill_n(remote.begin(), 10, -1);
    Population population;
    population.select({{remote, 3}, {best, 1}, {near, 2}, {best, 1}}, 8, poller);
    std::vector<Point> kept;
    for (const Population::Member& member : population.members()) kept.push_back(member.x);
    CHECK(kept == std::vector{best, remote, near});
}

/// It spends every budget, and its bound stays where it is.
struct StalledEngine : Engine {
    StalledEngine(double stalled_bound, double foreseen)
        : bound(stalled_bound), forecast(foreseen) {}
    double least_budget(const Job& /*job*/) override { return 0; }
    Outcome work(const Job& job, Control& /*control*/) override {
        if (forecast < infinity && job.budget >= forecast) return {.bound = infinity};
        return {.bound = bound, .forecast = forecast, .cost = job.budget};
    }
    double bound, forecast;
};

/// What the search for points costs, over what the tree does. It starts from an optimal point.
double share_of_points(double gap, double forecast) {
    const Planted instance = planted(200, 700, unit_weight);
    Incumbent incumbent(instance.problem);
    incumbent.offer(evolve(instance.problem, 16, {}));
    REQUIRE(incumbent.value() == instance.minimum);
    const auto make = [&](const Problem&) {
        return std::make_unique<StalledEngine>(instance.minimum - gap, forecast);
    };
    Tree tree(instance.problem, {Restriction(200)}, incumbent.target(),
              {.engines = {{"stalled", make}}});
    PointSearch search(instance.problem, incumbent, tree);
    Control control;
    search.run(1e9, control);
    return search.cost() / tree.statistics().cost;
}

TEST_CASE("a tree whose bound is right ends once the search for points has caught up") {
    const Planted instance = planted(200, 700, whole_weight);
    Incumbent incumbent(instance.problem);
    const auto make = [&](const Problem&) {
        return std::make_unique<StalledEngine>(instance.minimum, infinity);
    };
    double announced = infinity;
    Tree tree(instance.problem, {Restriction(200)}, incumbent.target(),
              {.engines = {{"stalled", make}},
               .on_bound = [&](double) { announced = incumbent.value(); }});
    Control control;
    PointSearch(instance.problem, incumbent, tree).run(1e10, control);
    CHECK(tree.is_closed());
    CHECK(incumbent.value() == instance.minimum);
    CHECK(announced == instance.minimum);
}

TEST_CASE("the work on lent nodes earns steps of the search for points") {
    const Planted instance = planted(200, 700, whole_weight);
    Incumbent incumbent(instance.problem);
    Tree tree(instance.problem, {Restriction(200), instance.minimum}, incumbent.target(), {});
    PointSearch search(instance.problem, incumbent, tree);
    Control control;
    CHECK(!search.run_beside(control));
    const Tree::Loan loan = tree.lend(1).value();
    tree.take_back(loan.ticket, loan.nodes, {.cost = 1e11, .engines = {}});
    while (!tree.has_closed()) REQUIRE(search.run_beside(control));
    CHECK(incumbent.value() == instance.minimum);
}

TEST_CASE("points get a large share only with a wide gap and no proof in sight") {
    CHECK(share_of_points(400, infinity) > 0.15);
    CHECK(share_of_points(400, 3e9) < 0.04);
    CHECK(share_of_points(10, infinity) < 0.04);
}

}  // namespace
}  // namespace bqpgap::testing
