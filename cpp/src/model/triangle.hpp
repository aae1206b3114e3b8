#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <tuple>
#include <vector>

#include "bqpgap/matrix.hpp"

namespace bqpgap {

/// A triangle inequality with its multiplier. With z_k = signs[k] * y[variables[k]], the slack
/// 1 + z_0 z_1 + z_0 z_2 + z_1 z_2 is 4 where all three are equal, and 0 elsewhere on the cube.
struct Triangle {
    std::array<std::int16_t, 3> variables;
    std::array<std::int8_t, 3> signs;
    float multiplier = 0;

    /// Sorts the variables and makes the last sign 1, so that equal inequalities look equal.
    void normalise();
};

/// The same for any odd number of variables: their signed sum is not 0, so the slack
/// ((Σz)² - 1) / 2 = (size - 1) / 2 + Σ z_a z_b is not negative. Five make a pentagonal inequality.
struct Clique {
    static constexpr int most_size = 15;

    /// Twice the variable, and 1 more if its sign is negative.
    std::array<std::int16_t, most_size> literals{};
    std::int16_t size = 0;
    float multiplier = 0;

    std::span<const std::int16_t> members() const { return std::span(literals).first(size); }
    auto key() const { return std::tie(size, literals); }
    /// Sorts the variables and makes the first sign 1.
    void normalise();

    /// Calls visit(i, j, the product of their signs), with i before j.
    template <class Visit>
    void for_each_pair(Visit visit) const {
        constexpr std::array<float, 2> signs = {1, -1};
        for (int a = 0; a < size; ++a)
            for (int b = a + 1; b < size; ++b)
                visit(literals[a] >> 1, literals[b] >> 1, signs[(literals[a] ^ literals[b]) & 1]);
    }
};

/// Multipliers of all kinds, for the matrix C of `homogeneous_matrix`.
struct Multipliers {
    std::vector<double> diagonal;
    std::vector<Triangle> triangles;
    /// The power of two that the inequalities' multipliers are counted in.
    double unit = 1;
    /// Of five or more. A search gains nothing from their slacks.
    std::vector<Clique> cliques = {};

    void add(const Clique& clique);
    /// Takes the slacks times their multipliers off y'Cy, but for their constants, which it sums.
    double subtract_slacks(Matrix& C) const;
};

}  // namespace bqpgap
