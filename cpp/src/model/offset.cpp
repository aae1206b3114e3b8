#include "model/offset.hpp"

#include <cmath>

#include "linalg/rounding.hpp"

namespace bqpgap {
namespace {

/// Beside a constant this many times the magnitude, rounding would blur whether a gap is zero.
constexpr double large_offset = 1e3;

/// The stored objective less its constant, exactly.
Problem without_constant(const Problem& problem) {
    ProblemBuilder builder(problem.size());
    for (int i = 0; i < problem.size(); ++i) {
        builder.add_linear(i, 2 * problem.linear()[i]);
        for (std::size_t k = 0; const int j : problem.neighbours(i))
            builder.add_quadratic(i, j, problem.couplings(i)[k++]);
    }
    for (const Constraint& row : problem.constraints()) builder.add_constraint(row);
    for (const auto& [function, equality, tolerance] : problem.quadratic_constraints())
        builder.add_quadratic_constraint(function, equality, tolerance);
    return builder.build();
}

}  // namespace

double Offset::add_to_bound(double bound) const {
    return add_down(add_down(bound, -uncertainty), value);
}

double Offset::take_from_bound(double bound) const {
    return add_down(add_down(bound, -value), -uncertainty);
}

double Offset::take_from_cutoff(double cutoff) const {
    return add_up(add_up(cutoff, -value), uncertainty);
}

Centred::Centred(const Problem& given) : given_(given) {
    if (std::abs(given.constant()) > large_offset * given.magnitude())
        centred_ = without_constant(given);
}

Offset Centred::offset() const {
    return centred_ ? Offset{given_.constant(), given_.uncertainty()} : Offset{};
}

}  // namespace bqpgap
