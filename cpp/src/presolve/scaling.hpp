#pragma once

#include "bqpgap/control.hpp"
#include "bqpgap/problem.hpp"
#include "model/exact.hpp"

namespace bqpgap {

/// The problem in the units that suit a search, with f = offset + (its objective) / scale.
///
/// Decimals and other fractions are multiplied out to integers, so that their ties are exact ones.
/// A constant that dwarfs the rest is set aside, and a tiny objective is scaled up.
class Scaled {
public:
    /// If `control` stops it, the terms stay as they are.
    Scaled(const Problem& given, Control& control);

    const Problem& problem() const { return problem_; }
    double scale() const { return scale_; }
    double offset() const { return offset_.value(); }
    /// Whether the order of points here is their order by the numbers given.
    bool is_faithful() const { return faithful_; }

    /// A lower bound here, as one on the given objective.
    double given_bound(double bound) const;
    /// And the other way round.
    double scaled_bound(double given) const;
    /// A value here, as about that of the given objective.
    double given_value(double value) const { return offset() + value / scale_; }

private:
    bool multiply(const Problem& given, double scale, bool round, Control& control);

    Problem problem_;
    double scale_ = 1;
    Exact offset_;
    double error_ = 0;
    bool faithful_;
};

}  // namespace bqpgap
