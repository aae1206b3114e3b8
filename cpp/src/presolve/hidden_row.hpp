#pragma once

#include <optional>

#include "bqpgap/problem.hpp"

namespace bqpgap {

/// A guess that f is mostly `weight` times the squared residual of a row in whole numbers.
struct HiddenRow {
    Constraint row;
    double weight = 0;
};

/// Nothing, unless the couplings are nearly of rank one. It proves nothing.
std::optional<HiddenRow> find_hidden_row(const Problem& problem);

}  // namespace bqpgap
