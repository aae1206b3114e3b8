#include <doctest/doctest.h>

#include <cmath>
#include <random>
#include <set>
#include <vector>

#include "engines/lifted/enumeration.hpp"
#include "engines/lifted/lifted_engine.hpp"
#include "oracle.hpp"
#include "tree/strategy.hpp"

namespace bqpgap::testing {
namespace {

/// Rows of every kind. Most hold at one hidden point, and a few are redundant or infeasible.
Problem model_with_rows(int n, unsigned seed) {
    std::mt19937 random(seed);
    const auto number = [&] {
        const double whole = int(random() % 19) - 9;
        return seed % 3 == 0 ? std::ldexp(whole + 0.1, int(random() % 24) - 12) : whole;
    };
    ProblemBuilder builder(n);
    Point hidden(n);
    for (int i = 0; i < n; ++i) {
        hidden[i] = random() % 3 == 0 ? 1 : -1;
        builder.add_linear(i, number());
        for (int j = 0; j < i; ++j) builder.add_quadratic(i, j, number());
    }
    for (int rows = 1 + int(random() % 4); rows > 0; --rows) {
        const unsigned kind = random() % 7;
        if (kind == 6) {
            const Problem g = random_problem(n, random(), 0.3);
            ProblemBuilder row(n);
            for (int i = 0; i < n; ++i) {
                row.add_linear(i, 2 * g.linear()[i]);
                for (std::size_t k = 0; k < g.neighbours(i).size(); ++k)
                    row.add_quadratic(i, g.neighbours(i)[k], g.couplings(i)[k]);
            }
            row.add_constant(-g.evaluate(hidden));
            builder.add_quadratic_constraint(row.build(), random() % 3 == 0, double(random() % 3));
            continue;
        }
        std::vector<double> a(n);
        double b = 0;
        if (kind < 2) {  // Exactly one, or at most one, of a few literals.
            const int first = int(random() % n), size = 2 + int(random() % 3);
            for (int k = 0; k < size; ++k) a[(first + k) % n] = -hidden[(first + k) % n];
            a[first] = -a[first];
        } else {
            for (double& value : a) value = kind == 2 ? 1 : random() % 2 == 0 ? number() : 0;
        }
        for (int i = 0; i < n; ++i) b += a[i] * hidden[i];
        if (random() % 12 == 0) b -= 3;
        for (int copies = random() % 5 == 0 ? 2 : 1; copies > 0; --copies) {
            if (kind == 5)
                builder.add_constraint({a, b, true, 2.5});
            else if (kind == 1 || kind == 4)
                builder.add_inequality(a, b);
            else
                builder.add_equality(a, b);
        }
    }
    return builder.build();
}

}  // namespace

TEST_CASE("the lifted engine leaves unconstrained problems alone") {
    CHECK(lifted::kind().make(random_problem(5, 0)) == nullptr);
}

TEST_CASE("the lifted engine alone agrees with brute force, by search and by branching") {
    int infeasible = 0;
    for (unsigned seed = 0; seed < 200; ++seed) {
        CAPTURE(seed);
        const Problem problem = model_with_rows(4 + int(seed % 7), seed);
        const double minimum = brute_force(problem);
        Strategy strategy{.reductions = false, .heuristics = false};
        strategy.tree.engines = {
            lifted::kind({.heuristics = seed % 4 == 0, .search_limit = double(seed / 4 % 2)})};
        Control control;
        const Solution solution = solve(problem, {}, strategy, control);
        CHECK(solution.status == (minimum < infinity ? Status::optimal : Status::infeasible));
        CHECK(solution.bound <= minimum);
        if (solution.x) CHECK(problem.evaluate(*solution.x) == minimum);
        infeasible += int(minimum == infinity);
    }
    CHECK(infeasible > 0);
    CHECK(infeasible < 60);
}

TEST_CASE("the lifted engine loses no wanted point under contractions and warm starts") {
    for (unsigned seed = 0; seed < 150; ++seed) {
        CAPTURE(seed);
        const int n = 9;
        const Problem problem = model_with_rows(n, seed);
        const double cutoff = std::min(brute_force(problem), 1e9) + 0.0317 * problem.magnitude();
        std::set<Point> found;
        Target target{[&] { return cutoff; }, [&](const Point& x) { found.insert(x); }};
        target.exhaustive = true;
        const auto engine = lifted::kind({false, double(seed % 2)}).make(problem);
        std::shared_ptr<const WarmStart> start;
        Restriction restriction(n);
        for (int depth = 0; depth < 3; ++depth) {
            const Relation tie{depth, 4 + depth + int(seed % 3), seed % 5 < 2 ? 1 : -1};
            restriction = restriction.with({&tie, 1}).value();
            const Problem rest = restriction.apply(problem);
            Control control;
            const Outcome outcome =
                engine->work({restriction, [&]() -> const Problem& { return rest; }, target,
                              -infinity, start.get()},
                             control);
            for_each_point(rest.size(), [&](const Point& y) {
                Point x = restriction.lift(y);
                if (!problem.is_feasible(x) || problem.evaluate(x) >= cutoff) return;
                if (found.contains(x)) return;
                CHECK(outcome.bound <= problem.evaluate(x));
                x.push_back(1);
                for (const auto [i, j, sign] : outcome.implied) CHECK(x[i] == sign * x[j]);
            });
            start = outcome.start;
            const auto narrower = restriction.with(outcome.implied);
            if (!narrower || narrower->free_count() < restriction.free_count()) break;
        }
    }
}

TEST_CASE("the lifted proof and its search hold for any multipliers") {
    using namespace lifted;
    int proofs = 0;
    for (unsigned seed = 0; seed < 200; ++seed) {
        CAPTURE(seed);
        const int n = 8;
        const Problem problem = model_with_rows(n, seed);
        const Model model(problem, choose_polarity(problem));
        std::mt19937 random(seed);
        std::normal_distribution<> garbage(0, std::pow(100.0, int(seed % 8) - 1));
        Matrix dual(n + 1, n + 1);
        for (double& value : dual) value = garbage(random);
        const auto literal = [&] { return int(random() % (2 * n + 2)); };
        std::vector<Cut> cuts;
        const auto add = [&](CutKey key) { cuts.push_back(make_cut(model, key, garbage(random))); };
        for (int k = 0; k < 8; ++k)
            add({CutKey::Kind::triangle, 0, {literal(), literal(), literal()}});
        for (int k = 0; k < std::ssize(model.inequalities); ++k)
            add({CutKey::Kind::product, k, {literal()}});
        for (int k = 0; k < std::ssize(model.quadratic_slacks); ++k)
            add({CutKey::Kind::quadratic, k});

        const Lagrangian form = Lagrangian::make(model, AffineSpace(model), dual, cuts).value();
        const double shift = form.best_shift();
        const auto certificate = Certificate::make(form, shift, search_order(model, form, shift));
        if (!certificate) continue;
        ++proofs;
        const double minimum = brute_force(problem), cutoff = std::min(minimum, 1e9) + 10.5;
        CHECK(certificate->base <= minimum);
        const Point forced = certificate->forced(cutoff);
        std::set<Point> found;
        Control control;
        CHECK(Enumeration(model, form, cuts, *certificate)
                  .run({[&] { return cutoff; }, [&](const Point& x) { found.insert(x); }}, infinity,
                       control));
        for_each_point(n, [&](const Point& x) {
            if (!problem.is_feasible(x) || problem.evaluate(x) >= cutoff) return;
            CHECK(found.contains(x));
            for (int i = 0; i < n; ++i) CHECK(forced[i] * model.polarity[i] * x[i] >= 0);
        });
    }
    CHECK(proofs > 180);
}

}  // namespace bqpgap::testing
