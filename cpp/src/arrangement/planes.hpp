// The calls of bqpgap/arrangement.hpp, for planes that are given in any form.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>

#include "arrangement/reduced.hpp"

namespace bqpgap::arrangement {

/// Reduces the planes, in whatever form they were given.
struct Planes {
    int count = 0;
    std::function<Reduced(StopPoller&)> reduce;
};

/// A and b must outlive the result.
inline Planes planes_of(const Matrix& A, std::span<const double> b, double tolerance) {
    return {A.rows(), [&A, b, tolerance](StopPoller& poller) {
                return reduce(A, b, tolerance, Halve::yes, poller);
            }};
}

std::optional<std::uint64_t> count_cells(const Planes& planes, Control& control);
std::optional<std::uint64_t> count_cells_up_to(std::uint64_t limit, const Planes& planes,
                                               Control& control);

}  // namespace bqpgap::arrangement
