#include "arrangement/reduced.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <string>

#include "arrangement/exact.hpp"
#include "arrangement/tolerant.hpp"

namespace bqpgap::arrangement {
namespace {

/// Memory grows with the square of the rank, and no run could visit a share of 2^128 cells.
constexpr std::size_t max_rank = 128;

}  // namespace

Reduced reduce(const Matrix& A, std::span<const double> b, double tolerance, Halve halve,
               StopPoller& poller) {
    const auto finite = [](double value) { return std::isfinite(value); };
    if (b.size() != A.rows()) throw std::invalid_argument("b needs one entry for each row of A");
    if (!std::ranges::all_of(A, finite)) throw std::invalid_argument("A contains NaN or infinity");
    if (!std::ranges::all_of(b, finite)) throw std::invalid_argument("b contains NaN or infinity");
    if (!(tolerance >= 0 && tolerance < 1))
        throw std::invalid_argument("tol is relative, and must be at least 0 and below 1");
    return tolerance == 0 ? reduce_exactly(A, b, halve, poller)
                          : reduce_tolerantly(A, b, tolerance, halve, poller);
}

void check_room_for_normal(std::size_t rank) {
    if (rank < max_rank) return;
    const std::string limit = std::to_string(max_rank);
    throw std::invalid_argument("the normals have rank above the limit of " + limit +
                                ", so there are more than 2^" + limit + " cells");
}

std::vector<int> remaining_columns(std::vector<int> independent, bool mirrored) {
    if (!mirrored) independent.insert(independent.begin(), 0);
    return independent;
}

}  // namespace bqpgap::arrangement
