#include <doctest/doctest.h>

#include <array>
#include <cmath>
#include <numeric>
#include <random>

#include "engines/flow/flow_engine.hpp"
#include "model/terms.hpp"
#include "oracle.hpp"

using namespace bqpgap;

namespace {

/// One for each type of capacity, and one whose terms round when they are merged.
enum class Weights { small, large, real, mixed, merged };
constexpr Weights all_weights[] = {Weights::small, Weights::large, Weights::real, Weights::mixed,
                                   Weights::merged};

double draw_size(std::mt19937& random, Weights weights) {
    const double real = std::uniform_real_distribution(0.01, 1.0)(random);
    const double small = 1 + static_cast<double>(random() % 3);
    if (weights == Weights::small) return small;
    if (weights == Weights::large) return small * 0x1p40 + static_cast<double>(random() % 2);
    if (weights == Weights::real) return real * (random() % 8 == 0 ? 1e-4 : 1);
    return real * std::pow(10.0, static_cast<int>(random() % 3) * 13 - 13);
}

using Edges = std::vector<std::pair<int, int>>;

/// Submodular but for a share of repulsive edges, and then shuffled and flipped.
Problem signed_problem(int n, const Edges& edges, std::mt19937& random, Weights weights,
                       double repulsive, double field = 1) {
    std::vector<int> names(n), flips(n);
    std::iota(names.begin(), names.end(), 0);
    std::shuffle(names.begin(), names.end(), random);
    for (int& flip : flips) flip = random() % 2 == 0 ? 1 : -1;
    ProblemBuilder builder(n);
    builder.add_constant(draw_size(random, weights));
    for (int copy = 0; copy < (weights == Weights::merged ? 3 : 1); ++copy) {
        for (int i = 0; i < n; ++i)
            builder.add_linear(
                i, field * draw_size(random, weights) * (static_cast<int>(random() % 5) - 2));
        for (const auto& [i, j] : edges) {
            const int sign = std::bernoulli_distribution(repulsive)(random) ? 1 : -1;
            builder.add_quadratic(names[i], names[j],
                                  sign * flips[i] * flips[j] * draw_size(random, weights));
        }
    }
    return builder.build();
}

Edges random_edges(int n, double density, std::mt19937& random) {
    Edges edges;
    for (int i = 0; i < n; ++i)
        for (int j = 0; j < i; ++j)
            if (std::bernoulli_distribution(density)(random)) edges.emplace_back(i, j);
    return edges;
}

Edges grid_edges(int side) {
    Edges edges;
    for (int i = 0; i < side * side; ++i) {
        if (i % side > 0) edges.emplace_back(i, i - 1);
        if (i >= side) edges.emplace_back(i, i - side);
    }
    return edges;
}

/// Stands in for the tree.
struct Trial {
    explicit Trial(const Problem& whole) : Trial(whole, Restriction(whole.size())) {}
    Trial(const Problem& whole, const Restriction& node)
        : problem(whole), restriction(node), rest(node.apply(whole)) {}

    Outcome work(Limits limits = {}) {
        Control control(std::move(limits));
        return flow::make_engine(problem)->work(job, control);
    }

    const Problem& problem;
    Restriction restriction;
    Problem rest;
    double cutoff = infinity;
    double reported = -infinity;
    std::vector<Point> found;
    Target target{.cutoff = [this] { return cutoff; },
                  .found = [this](const Point& x) { found.push_back(x); }};
    Job job{.restriction = restriction,
            .rest = [this]() -> const Problem& { return rest; },
            .target = target,
            .on_bound = [this](double bound) { reported = bound; }};
};

bool meets(Point x, const std::vector<Relation>& relations) {
    x.push_back(1);
    return std::ranges::all_of(relations, [&](Relation r) { return x[r.i] == r.sign * x[r.j]; });
}

Restriction random_restriction(int n, std::mt19937& random) {
    Restriction restriction(n);
    for (unsigned k = random() % 3; k > 0; --k) {
        const Relation relation{static_cast<int>(random() % n),
                                static_cast<int>(random() % (n + 1)), random() % 2 == 0 ? 1 : -1};
        restriction = restriction.with({&relation, 1}).value_or(restriction);
    }
    return restriction;
}

/// The points of the subproblem with their exact values, best first.
std::vector<std::pair<Exact, Point>> ranked_points(const Trial& trial) {
    std::vector<std::pair<Exact, Point>> points;
    testing::for_each_point(trial.rest.size(), [&](const Point& rest) {
        const Point x = trial.restriction.lift(rest);
        points.emplace_back(exact_value(trial.problem, x), x);
    });
    std::ranges::sort(points, [](const auto& a, const auto& b) { return a.first < b.first; });
    return points;
}

/// Roof duality is the linear programme whose vertices are half-integral: a variable may be 0, and
/// a coupling then pays for the distance between its ends.
double half_integral_minimum(const Problem& problem) {
    const int n = problem.size();
    double least = infinity;
    std::vector<int> y(n + 1, 1);
    for (int code = 0; code < std::pow(3, n); ++code) {
        for (int i = 0, digits = code; i < n; ++i, digits /= 3) y[i] = digits % 3 - 1;
        double value = problem.constant();
        for_each_term(problem, [&](int i, int j, const Exact& weight) {
            value += std::abs(weight.value()) * (std::abs(y[i] + weight.sign() * y[j]) - 1);
        });
        least = std::min(least, value);
    }
    return least;
}

}  // namespace

TEST_CASE("the flow engine keeps an exact optimum, and in exhaustive mode every wanted point") {
    std::mt19937 random(1);
    int closed = 0, narrowed[2] = {}, contractions = 0;
    for (int round = 0; round < 1500; ++round) {
        CAPTURE(round);
        const int n = 3 + static_cast<int>(random() % 6);
        const Problem problem =
            signed_problem(n, random_edges(n, 0.7, random), random, all_weights[round % 5],
                           0.25 * (round % 3), random() % 2 == 0 ? 1 : 0.25);
        Trial trial(problem, random_restriction(n, random));
        const bool exhaustive = trial.target.exhaustive = round % 2 == 1;
        const auto points = ranked_points(trial);
        const Exact& optimum = points[0].first;
        if (const unsigned rank = random() % 6; rank < std::min<std::size_t>(5, points.size()))
            trial.cutoff = points[rank].first.upper();

        const Outcome outcome = trial.work();
        CHECK_FALSE(optimum < trial.reported);
        REQUIRE(trial.found.size() == 1);
        CHECK(trial.restriction.lift(trial.restriction.project(trial.found[0])) == trial.found[0]);
        const auto is_kept = [&](const auto& point) {
            return point.second == trial.found[0] ||
                   (!(point.first < outcome.bound) && meets(point.second, outcome.implied));
        };
        bool optimum_kept = false;
        for (const auto& point : points) {
            if (exhaustive && point.first < trial.cutoff) CHECK(is_kept(point));
            if (!(optimum < point.first) && is_kept(point)) optimum_kept = true;
        }
        if (optimum < trial.cutoff) CHECK(optimum_kept);

        closed += outcome.bound == infinity;
        narrowed[exhaustive] += !outcome.implied.empty();
        for (const Relation& relation : outcome.implied) contractions += relation.j < n;
    }
    CHECK(closed > 300);
    CHECK(narrowed[0] > 30);
    CHECK(narrowed[1] > 200);
    CHECK(contractions > 30);
}

TEST_CASE("the flow engine's bound is that of the roof dual") {
    std::mt19937 random(2);
    for (int round = 0; round < 100; ++round) {
        const Problem problem =
            signed_problem(6, random_edges(6, 0.8, random), random, all_weights[round % 2], 0.4);
        Trial trial(problem);
        trial.work();
        CHECK(trial.reported == half_integral_minimum(problem));
    }
}

TEST_CASE("a large submodular problem is closed by a point whose value is the bound") {
    std::mt19937 random(3);
    for (const Weights weights : all_weights)
        for (const double field : {0.0, 0.125, 1.0})
            for (const bool dense : {false, true}) {
                const Edges edges = dense ? random_edges(60, 0.8, random) : grid_edges(30);
                const Problem problem = signed_problem(dense ? 60 : 900, edges, random, weights, 0,
                                                       dense ? 32 * field : field);
                Trial trial(problem);
                REQUIRE(flow::make_engine(problem) != nullptr);
                CHECK(flow::make_engine(problem)->least_budget(trial.job) < infinity);
                CHECK(trial.work().bound == infinity);
                CHECK(exact_value(problem, trial.found.at(0)).lower() == trial.reported);
            }
}

TEST_CASE("a nearly submodular grid loses most variables, and all that roof duality can fix") {
    std::mt19937 random(4);
    const Problem problem = signed_problem(3600, grid_edges(60), random, Weights::small, 0.1);
    Trial trial(problem);
    const Outcome outcome = trial.work();
    Trial next(problem, trial.restriction.with(outcome.implied).value());
    REQUIRE(next.rest.size() > 0);
    CHECK(next.rest.size() < 1800);
    CHECK(next.work().implied.empty());
    CHECK(next.reported == outcome.bound);
    next.job.start = outcome.start.get();
    CHECK(flow::make_engine(problem)->least_budget(next.job) == infinity);
}

TEST_CASE("a flow that is stopped leaves a bound, and asks for more") {
    std::mt19937 random(5);
    const Problem problem = signed_problem(14400, grid_edges(120), random, Weights::small, 0, 0.25);
    Trial whole(problem), hurried(problem), interrupted(problem);
    const double cost = whole.work().cost;
    hurried.job.budget = cost / 2;
    const Outcome outcome = hurried.work();
    CHECK(outcome.bound < whole.reported);
    CHECK(outcome.implied.empty());
    hurried.job.start = outcome.start.get();
    CHECK(flow::make_engine(problem)->least_budget(hurried.job) > cost);

    Control control;
    control.interrupt();
    CHECK(flow::make_engine(problem)->work(interrupted.job, control).bound < outcome.bound);
}

TEST_CASE("the flow engine passes over no point for terms that only come near their decimals") {
    // In decimals the linear terms cancel, so both aligned points are optimal.
    ProblemBuilder builder(3);
    for (int i = 0; i < 3; ++i) builder.add_linear(i, std::array{0.1, 0.2, -0.3}[i]);
    for (int i = 0; i < 2; ++i) builder.add_quadratic(i, i + 1, -1);
    const Problem problem = builder.build();
    Trial trial(problem);
    trial.cutoff = -1.9;
    const Outcome outcome = trial.work();
    CHECK(outcome.bound <= -2);
    CHECK(outcome.bound > -2.001);
    CHECK(meets({1, 1, 1}, outcome.implied));
    CHECK(meets({-1, -1, -1}, outcome.implied));
}

TEST_CASE("the flow engine declines constraints, and frustration with weak linear terms") {
    CHECK(flow::make_engine(testing::random_problem(60, 1)) == nullptr);
    ProblemBuilder builder(2);
    builder.add_equality({1, 1}, 0);
    CHECK(flow::make_engine(builder.build()) == nullptr);

    std::mt19937 random(6);
    const Problem glass = signed_problem(400, grid_edges(20), random, Weights::small, 0.5, 0);
    Trial trial(glass);
    CHECK(flow::make_engine(glass)->least_budget(trial.job) == infinity);
}
