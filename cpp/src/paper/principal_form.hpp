#pragma once

#include <vector>

#include "paper/exclusion/low_rank_form.hpp"

namespace bqpgap {

/// A form turned so that its columns are orthogonal, without the columns that do not matter. So
/// its rank is the true one, and the searches see how long or short each direction is.
struct PrincipalForm {
    LowRankForm form;
    double top = 0;    ///< At least the largest eigenvalue of W'W.
    double error = 0;  ///< The form that was given exceeds this one by no more, at any point.
};

PrincipalForm principal_form(const LowRankForm& given);

}  // namespace bqpgap
