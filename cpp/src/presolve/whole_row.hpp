// Rows in whole numbers, which presolve can rewrite without any rounding.
#pragma once

#include <compare>
#include <cstdint>
#include <optional>
#include <vector>

#include "bqpgap/problem.hpp"
#include "model/restriction.hpp"

namespace bqpgap {

/// lower <= sum of weight * z_variable <= upper, where z = (1 + x) / 2.
///
/// In normal form the variables rise, the weights have no common factor, the first is positive, and
/// neither side lies outside the range of the sum. It cannot hold if lower > upper.
struct WholeRow {
    struct Entry {
        int variable;
        std::int64_t weight;
        auto operator<=>(const Entry&) const = default;
    };

    std::vector<Entry> entries;
    std::int64_t lower = 0, upper = 0;
    std::vector<int> sources = {};  ///< The given rows that it stands for.

    /// The row in normal form that holds at just the same points, tolerance included. Nothing, if
    /// the coefficients are not modest multiples of one number.
    static std::optional<WholeRow> of(const Constraint& row);
    /// At most one of these literals is true. Literal 2i is z_i, and 2i + 1 is 1 - z_i.
    static WholeRow clique(const std::vector<int>& literals);

    std::int64_t least() const;
    std::int64_t most() const;
    bool binds_below() const { return lower > least(); }
    bool binds_above() const { return upper < most(); }
    /// Its literals, if it says only that at most one of them is true. Otherwise none.
    std::vector<int> as_clique() const;

    void normalise();
    /// Rewrites it in the free variables.
    void substitute(const Restriction& restriction);
    /// Adds it to a problem in n variables, where `positions` tells the place of each of its own.
    void add_to(ProblemBuilder& builder, int n, const std::vector<int>& positions) const;
};

}  // namespace bqpgap
