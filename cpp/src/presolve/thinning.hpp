// A finer proof that no group has two ones, for disjoint groups: see enforcement.hpp for its use.
//
// Let the fullest groups of a point have m > 1 ones, and clear one at random in each of them. A
// product of ones in such a group and in a group with fewer is lost with chance 1/m. Between two
// such groups the chance is 2/m - 1/m^2, and each answers for half. So the mean fall of f is a sum
// over the fullest groups, and each term is a mean over the pairs of that group's ones. If no pair
// can make it negative, some choice does not raise f. Where couplings have both signs, those of a
// pair partly cancel, which a single flip cannot use.
#pragma once

#include <vector>

#include "presolve/hidden_row.hpp"

namespace bqpgap {

/// True only if each point with two variables at `hot` in a group is no better than one with fewer.
bool thinning_never_costs(const Problem& problem, const std::vector<HiddenRow>& groups, int hot,
                          Control& control);

}  // namespace bqpgap
