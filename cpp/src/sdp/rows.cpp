#include "sdp/rows.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>
#include <map>
#include <numeric>
#include <utility>

#include "linalg/norms.hpp"
#include "linalg/rounding.hpp"
#include "sdp/tuning.hpp"

namespace bqpgap {
namespace {

/// Sums of integers below this are exact, with bits to spare.
constexpr int lattice_bits = 50;

/// At least |a'x| on the cube.
double reach(const Constraint& row) {
    Sum sum;
    for (const double value : row.a) sum += std::abs(value);
    return add_up(sum.value(), sum.error());
}

/// At least what a few roundings of each term can change a'x - b by.
double rounding_allowance(const Constraint& row) {
    return 4 * unit_roundoff * (reach(row) + std::abs(row.b)) +
           (row.a.size() + 1) * std::numeric_limits<double>::min();
}

bool out_of_reach(const Constraint& row) {
    return (row.equality ? std::abs(row.b) : -row.b) > add_up(reach(row), row.tolerance);
}

/// When the coefficients are integers times a power of two, a'x is sum(a) less a multiple of twice
/// their gcd. This moves b to the largest such value that the row allows, and the tolerance to 0.
/// False if an equality allows none. The row must be within reach, and not always true.
bool round_to_lattice(Constraint& row) {
    const double unit = std::ldexp(binary_scale(reach(row)), -lattice_bits);
    if (!(unit >= std::numeric_limits<double>::min()) || row.tolerance > reach(row)) return true;
    std::int64_t step = 0, sum = 0;
    for (const double value : row.a) {
        const auto whole = static_cast<std::int64_t>(value / unit);
        if (static_cast<double>(whole) * unit != value) return true;
        step = std::gcd(step, 2 * whole);
        sum += whole;
    }
    const double highest = add_up(row.b, row.tolerance), lowest = add_down(row.b, -row.tolerance);
    auto top = static_cast<std::int64_t>(std::floor(highest / unit));
    top -= ((top - sum) % step + step) % step;
    const auto value = [&](std::int64_t units) { return static_cast<double>(units) * unit; };
    if (row.equality && value(top) < lowest) return false;
    if (row.equality && value(top - step) >= lowest) return true;  // It allows several values.
    row.b = value(top);
    row.tolerance = 0;
    return true;
}

/// Scales by a power of two, which rounds only what underflows.
void normalize(Constraint& row) {
    const double first = binary_scale(reach(row));
    double square = 0;
    for (const double value : row.a) square += (value / first) * (value / first);
    const double scale = first * binary_scale(std::sqrt(square));
    bool exact = true;
    const auto shrink = [&](double& value) {
        const double given = std::exchange(value, value / scale);
        exact = exact && value * scale == given;
    };
    std::ranges::for_each(row.a, shrink);
    shrink(row.b);
    shrink(row.tolerance);
    if (!exact) row.tolerance = add_up(row.tolerance, rounding_allowance(row));
}

/// Gram-Schmidt on equalities. What is left of a row is an equality too, with the rounding in its
/// tolerance, so one that is out of reach proves that the system has no solution.
Constraint orthogonal_part(Constraint row, const std::vector<Constraint>& basis) {
    for (const Constraint& other : basis) {
        const double along = inner(row.a, other.a) / inner(other.a, other.a);
        if (along == 0) continue;
        for (std::size_t i = 0; i < row.a.size(); ++i) row.a[i] -= along * other.a[i];
        row.b -= along * other.b;
        const double inherited =
            std::abs(along) * add_up(other.tolerance, rounding_allowance(other));
        row.tolerance = add_up(row.tolerance, add_up(round_up(inherited), rounding_allowance(row)));
    }
    return row;
}

/// Keeps the tightest of the inequalities with one left side, and turns two that face each other
/// into an equality where they meet. False if they leave no room.
bool merge_inequalities(std::vector<Constraint> given, std::vector<Constraint>& equalities,
                        std::vector<Constraint>& inequalities) {
    std::map<std::vector<double>, Constraint> tightest;
    for (Constraint& row : given) {
        const auto [place, fresh] = tightest.try_emplace(row.a, row);
        if (!fresh && row.b < place->second.b) place->second = std::move(row);
    }
    for (const auto& [a, row] : tightest) {
        const auto facing = tightest.find(negated(row).a);
        if (facing != tightest.end()) {
            const Constraint& other = facing->second;
            const double slack = add_up(row.tolerance, other.tolerance);
            const double room = add_up(row.b, other.b);
            if (room < -slack) return false;
            if (room <= slack) {
                if (a < other.a) equalities.push_back({a, row.b, true, 2 * slack});
                continue;
            }
        }
        inequalities.push_back(row);
    }
    return true;
}

}  // namespace

Constraint negated(Constraint row) {
    for (double& value : row.a) value = -value;
    row.b = -row.b;
    return row;
}

std::optional<Rows> classify_rows(const Problem& problem, Control& control) {
    Rows rows;
    std::vector<Constraint> equalities, inequalities;
    for (std::size_t read = 0; Constraint row : problem.constraints()) {
        // Leaving rows out only relaxes the problem further.
        if ((read += row.a.size()) > sdp::tuning::unpolled_entries && control.should_stop()) break;
        // A point is tested by a rounded sum, which may pass when the exact one just fails.
        row.tolerance =
            add_up(std::max(row.tolerance, 0.0) * (1 + 4 * unit_roundoff),
                   std::pow(row.a.size() + 2, 2) * unit_roundoff * rounding_allowance(row));
        if (out_of_reach(row)) return std::nullopt;
        if (reach(row) <= std::max(row.tolerance, row.equality ? 0 : row.b + row.tolerance))
            continue;
        if (!round_to_lattice(row)) return std::nullopt;
        normalize(row);
        if (row.equality && row.b > 0) row = negated(std::move(row));
        if (row.b <= row.tolerance - reach(row)) {
            rows.forcing.push_back(row);
            row.equality = true;  // Implied, as a'x is at least -reach.
            row.tolerance = add_up(2 * row.tolerance, rounding_allowance(row));
        }
        (row.equality ? equalities : inequalities).push_back(std::move(row));
    }
    if (!merge_inequalities(std::move(inequalities), equalities, rows.inequalities))
        return std::nullopt;

    std::vector<Constraint> basis;
    for (Constraint& row : equalities) {
        if (basis.size() * problem.size() > sdp::tuning::unpolled_work && control.should_stop())
            break;
        Constraint rest = orthogonal_part(row, basis);
        if (out_of_reach(rest)) return std::nullopt;
        const double novelty = inner(rest.a, rest.a);
        if (novelty < sdp::tuning::negligible_novelty) continue;
        basis.push_back(std::move(rest));
        rows.equalities.push_back(std::move(row));
        rows.novelty.push_back(novelty);
    }
    return rows;
}

}  // namespace bqpgap
