#include "model/offset.hpp"

#include <cmath>

#include "linalg/rounding.hpp"
#include "model/terms.hpp"

namespace bqpgap {
namespace {

/// Beside a constant this many times the magnitude, rounding would blur whether a gap is zero.
constexpr double large_offset = 1e3;

}  // namespace

bool has_large_offset(const Problem& problem) {
    return std::abs(problem.constant()) > large_offset * problem.magnitude();
}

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
    if (has_large_offset(given)) centred_ = ExactBuilder::without_constant(given);
}

Offset Centred::offset() const {
    return centred_ ? Offset{given_.constant(), given_.uncertainty()} : Offset{};
}

}  // namespace bqpgap
