// Weights are often near multiples of one unit: a penalty beside small prices, or thirds that were
// rounded. Then f = constant + unit * g + h, with whole weights in g and |h| <= H far below the
// unit. Points are ordered by g first and by h next, and any other unit above H orders them the
// same. The least such unit brings the differences in h out of the rounding margins of a search.
#pragma once

#include <optional>

#include "bqpgap/control.hpp"
#include "bqpgap/problem.hpp"
#include "model/exact.hpp"

namespace bqpgap {

/// A problem with the same order of points as a given one, and smaller weights.
class Compressed {
public:
    /// Nothing, if the weights have no such unit or need none, or `control` stops the work.
    static std::optional<Compressed> of(const Problem& given, Control& control);

    const Problem& problem() const { return problem_; }
    /// A lower bound here, as one on the given objective.
    double given_bound(double bound) const;

private:
    static std::optional<Compressed> with_unit(const Problem& given, double unit, Control& control);

    Problem problem_;
    Exact constant_;
    double unit_ = 0;
    double small_unit_ = 0;  ///< A power of two above `rest_`.
    double rest_ = 0;        ///< H
};

}  // namespace bqpgap
