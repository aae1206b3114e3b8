#pragma once

#include "bqpgap/control.hpp"
#include "paper/principal_form.hpp"

namespace bqpgap {

/// A bound from splitting the rows into `blocks` groups and solving each by itself. It is for
/// forms with far too many rows and columns to finish, and gets stronger with fewer blocks.
double block_bound(const PrincipalForm& principal, int blocks, Control& control);

}  // namespace bqpgap
