// The inequalities of the lifted matrix that have a multiplier of their own.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "engines/lifted/model.hpp"

namespace bqpgap::lifted {

/// w_i as the code 2i, and 1 - w_i as 2i + 1.
constexpr int literal_code(int index, bool negated = false) { return 2 * index + int(negated); }

/// Names an inequality in a way that carries over to a subproblem. It is valid for any literals.
struct CutKey {
    enum class Kind : std::int8_t {
        triangle,   ///< The indicator that three literals agree is at least 0.
        product,    ///< So is the slack of an inequality times the first literal.
        quadratic,  ///< And the slack of a quadratic row.
    };

    Kind kind;
    int row = 0;
    std::array<int, 3> literals = {};

    /// The one form of all keys that differ only in the order and signs of a triangle.
    CutKey normalised() const;
    friend bool operator<(const CutKey& a, const CutKey& b);
};

struct Cut {
    CutKey key;
    /// At least 0 at every feasible point. It has no term in a pair that is in conflict.
    Polynomial slack;
    double multiplier = 0;
};

Cut make_cut(const Model& model, CutKey key, double multiplier = 0);

}  // namespace bqpgap::lifted
