// A problem in the variables z in {0, 1}^n, where products with rows are sparse. Throughout this
// folder w = (z, 1), so index n stands for the constant.
#pragma once

#include <cstdint>
#include <vector>

#include "bqpgap/matrix.hpp"
#include "bqpgap/problem.hpp"
#include "model/terms.hpp"

namespace bqpgap::lifted {

/// More than underflow can take from any sum in this folder.
inline constexpr double underflow_margin = 1e-280;

/// constant + the sum of value * z_i * z_j, with i >= j. A linear term has i = j.
struct Polynomial {
    std::vector<Term> terms;
    double constant = 0;

    double at(const std::vector<std::int8_t>& z) const;
    /// The sum of the sizes of all coefficients.
    double size() const;
};

/// At every feasible point a'z <= side + tolerance, and in an equality also >= side - tolerance.
struct Row {
    struct Entry {
        int index;
        double value;
    };

    std::vector<Entry> entries;
    double side = 0, tolerance = 0;
    /// Whether it says no more than that its variables are in conflict.
    bool is_clique = false;

    Row negated() const;
    double size() const;
    /// At least what a'z can rise above its least value, with the rounding of any running sum.
    double room() const;
};

/// For each variable, the sign of x_i that z_i = 1 is to mean: the one that the rows make rare.
Point choose_polarity(const Problem& problem);

struct Model {
    Model(const Problem& problem, Point signs);

    bool in_conflict(int i, int j) const { return conflicts[std::size_t(i) * n + j] != 0; }
    Point point(const std::vector<std::int8_t>& z) const;

    int n;
    Point polarity;
    /// Not above the exact f, even with the rounding of `at`.
    Polynomial objective;
    /// The rows with no real tolerance that are equalities, scaled to a length of about 1.
    std::vector<Row> equalities;
    /// Constraint k is at 2k, and its other side at 2k + 1. Those that say nothing are empty.
    std::vector<Row> inequalities;
    /// The quadratic rows, each of which is at least 0 at every feasible point.
    std::vector<Polynomial> quadratic_slacks;
    /// The pairs with z_i z_j = 0 at every feasible point.
    std::vector<std::int8_t> conflicts;
    /// A partition of the variables. A block of two or more has exactly one z_i = 1.
    std::vector<std::vector<int>> blocks;
};

}  // namespace bqpgap::lifted
