#pragma once

#include <optional>

#include "engines/triangular/form.hpp"

namespace bqpgap {

/// The nominal nanoseconds of one plain plan for n variables.
double plan_cost(int n);

/// The search that a form is to suit.
struct Purpose {
    double cutoff = infinity;
    /// How far above the base it goes, if it stops short of the cutoff.
    double reach = infinity;
    bool look_ahead = false;
};

/// Moves the rough diagonal `multipliers` to where they suit the search, and makes their form. Adds
/// the nominal cost to `spent`. Nothing, if `control` stops it. `roughness` is as for `centre`.
std::optional<TriangularForm> centred_form(const Problem& problem, const Matrix& C,
                                           Multipliers& multipliers, double roughness,
                                           Purpose purpose, double& spent, Control& control);

}  // namespace bqpgap
