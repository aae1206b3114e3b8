#pragma once

#include "engines/triangular/form.hpp"

namespace bqpgap {

/// An estimate of what `triangular_search` would cost, in its nominal nanoseconds. It is usually
/// within a factor of 2, and costs a few hundred nodes for each level.
double estimate_search(const TriangularForm& form, double cutoff);

/// About the highest cutoff, up to `cutoff`, whose search fits in `budget`.
double affordable_cutoff(const TriangularForm& form, double cutoff, double budget);

}  // namespace bqpgap
