// Random problems, and brute force to check the core against.
#pragma once

#include <algorithm>
#include <limits>
#include <random>

#include "bqpgap/problem.hpp"

namespace bqpgap::testing {

/// Integer coefficients in [-9, 9], so that every value is exact.
inline Problem random_problem(int n, unsigned seed, double density = 1, bool linear = true) {
    std::mt19937 random(seed);
    const auto coefficient = [&] { return static_cast<int>(random() % 19) - 9; };
    ProblemBuilder builder(n);
    for (int i = 0; i < n; ++i) {
        if (linear) builder.add_linear(i, coefficient());
        for (int j = 0; j < i; ++j)
            if (random() % 1000 < 1000 * density) builder.add_quadratic(i, j, coefficient());
    }
    return builder.build();
}

template <class Visit>
void for_each_point(int n, Visit visit) {
    Point x(n);
    for (unsigned bits = 0; bits < 1U << n; ++bits) {
        for (int i = 0; i < n; ++i) x[i] = (bits >> i & 1) != 0 ? 1 : -1;
        visit(x);
    }
}

/// The minimum over the feasible points, or infinity.
inline double brute_force(const Problem& problem) {
    double best = std::numeric_limits<double>::infinity();
    for_each_point(problem.size(), [&](const Point& x) {
        if (problem.is_feasible(x)) best = std::min(best, problem.evaluate(x));
    });
    return best;
}

}  // namespace bqpgap::testing
