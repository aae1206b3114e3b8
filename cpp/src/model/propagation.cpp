// The least a'x of a completion takes -|a_i| for each free variable, and the other value of x_i
// adds 2|a_i| to that. Where the row has less room left, x_i is forced.
#include "model/propagation.hpp"

#include <cmath>

#include "linalg/rounding.hpp"

namespace bqpgap {
namespace {

/// At least what side * (a'x - b) can rise above its least value before the row fails.
double room(const Constraint& row, int side, const Point& partial) {
    double least = -side * row.b, size = std::abs(row.b) + std::abs(row.tolerance);
    for (std::size_t i = 0; i < partial.size(); ++i) {
        least += partial[i] == 0 ? -std::abs(row.a[i]) : side * partial[i] * row.a[i];
        size += std::abs(row.a[i]);
    }
    // The margin covers this sum, and the one by which a point is tested.
    return row.tolerance - least + 2 * accumulated_roundoff(double(partial.size()) + 4) * size;
}

/// The number of variables that side * (a'x - b) <= 0 fixes, or -1 if it cannot hold.
int force(const Constraint& row, int side, Point& partial) {
    const double left = room(row, side, partial);
    if (left < 0) return -1;
    int forced = 0;
    for (std::size_t i = 0; i < partial.size(); ++i) {
        if (partial[i] != 0 || 2 * std::abs(row.a[i]) <= left) continue;
        partial[i] = side * row.a[i] > 0 ? -1 : 1;
        ++forced;
    }
    return forced;
}

}  // namespace

bool propagate(const Problem& problem, Point& partial, Control& control) {
    for (bool changed = true; changed;) {
        changed = false;
        for (const Constraint& row : problem.constraints()) {
            for (const int side : {1, -1}) {
                const int forced = side > 0 || row.equality ? force(row, side, partial) : 0;
                if (forced < 0) return false;
                changed = changed || forced > 0;
            }
            if (control.should_stop()) return true;
        }
    }
    return true;
}

void add_fixings(const Restriction& restriction, const Point& partial,
                 std::vector<Relation>& relations) {
    const std::vector<int> variables = restriction.representatives();
    for (std::size_t i = 0; i < partial.size(); ++i)
        if (partial[i] != 0) relations.push_back({variables[i], restriction.size(), partial[i]});
}

}  // namespace bqpgap
