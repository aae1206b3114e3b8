#pragma once

#include <algorithm>
#include <vector>

#include "bqpgap/control.hpp"
#include "presolve/whole_row.hpp"

namespace bqpgap {

/// A guess that f holds `weight` times the penalty of a row: see penalty.hpp. It proves nothing.
struct HiddenRow {
    WholeRow row;
    double weight = 0;
    /// The side that the linear terms suggest, before it is rounded.
    double centre = 0;
    /// A sum further than this from the centre breaks the row, however the guess is read. It is
    /// infinite if the terms could well be no penalty at all.
    double doubt = infinity;
};

/// The upper one of an even number. There is at least one.
inline double median_of(std::vector<double> values) {
    const auto middle = values.begin() + std::ssize(values) / 2;
    std::ranges::nth_element(values, middle);
    return *middle;
}

}  // namespace bqpgap
