// Beside a huge constant, doubles cannot tell the values of f apart. So it is set aside.
#pragma once

#include <optional>

#include "bqpgap/problem.hpp"

namespace bqpgap {

bool has_large_offset(const Problem& problem);

/// The caller's objective is `value` above the one being worked on, to within `uncertainty`.
struct Offset {
    double value = 0;
    double uncertainty = 0;

    /// A lower bound on the objective being worked on, as one on the caller's.
    double add_to_bound(double bound) const;
    /// The other way round.
    double take_from_bound(double bound) const;
    /// A point below the caller's `cutoff` is below the result in the objective being worked on.
    double take_from_cutoff(double cutoff) const;
};

/// A problem with its constant taken off, if that dwarfs the rest.
class Centred {
public:
    /// `given` must outlive this.
    explicit Centred(const Problem& given);

    const Problem& problem() const { return centred_ ? *centred_ : given_; }
    Offset offset() const;

private:
    const Problem& given_;
    std::optional<Problem> centred_;
};

}  // namespace bqpgap
