#pragma once

#include "bqpgap/control.hpp"
#include "paper/exclusion/low_rank_form.hpp"

namespace bqpgap {

/// The search goes some 25 calls deep for each column, and long before this it cannot finish.
inline constexpr int largest_exclusion_rank = 256;

/// A rough guess of the seconds that the search takes on one thread, fitted to random forms.
double exclusion_cost(const LowRankForm& form);

/// Maximises a form with 1 to `largest_exclusion_rank` columns, none of them zero. `upper` is a
/// proven bound to start from. The bound returned falls with time until it meets `best`.
UpperBound exclusion_search(const LowRankForm& form, BestPoint& best, double upper,
                            Control& control);

}  // namespace bqpgap
