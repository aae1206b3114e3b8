#pragma once

#include "bqpgap/low_rank.hpp"
#include "paper/principal_form.hpp"

namespace bqpgap {

/// A finite bound on `principal.form` by `method`. The good points it meets go to `best`.
UpperBound find_upper_bound(const PrincipalForm& principal, Method method, BestPoint& best,
                            Control& control);

}  // namespace bqpgap
