#pragma once

#include "bqpgap/control.hpp"
#include "paper/principal_form.hpp"

namespace bqpgap {

/// The bound by subset sum if the form measures the distance to a hyperplane, or nearly so:
/// WW' = tI - uu', and a is parallel to u. Otherwise infinity.
UpperBound hyperplane_bound(const PrincipalForm& principal, BestPoint& best, Control& control);

}  // namespace bqpgap
