#include "arrangement/tolerant.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <vector>

namespace bqpgap::arrangement {
namespace {

/// A finer tolerance would not cover the rounding of the elimination itself.
constexpr double finest_tolerance = 1e-13;
/// A row that is 1 somewhere keeps a part in the chosen coordinates if less than this is dropped.
constexpr double largest_dropped_entry = 0.5;

/// The rows (b_i, A_i), each with 1 as its largest entry. The unit of length is the median
/// distance of the planes from the origin, if that is above 1.
Dictionary normalised(const Matrix& A, std::span<const double> b) {
    std::vector<double> sizes(A.rows()), distances(A.rows());
    for (int i = 0; i < A.rows(); ++i) {
        for (int j = 0; j < A.columns(); ++j) sizes[i] = std::max(sizes[i], std::abs(A(i, j)));
        if (sizes[i] == 0) continue;
        distances[i] = std::min(std::abs(b[i]) / sizes[i], std::numeric_limits<double>::max());
    }
    std::vector<double> off_origin = distances;
    std::erase(off_origin, 0.0);
    std::ranges::sort(off_origin);
    const double median = off_origin.empty() ? 0 : off_origin[(off_origin.size() - 1) / 2];

    Dictionary table(A.rows(), A.columns() + 1);
    for (int i = 0; i < A.rows(); ++i) {
        const double distance = sizes[i] == 0 ? 1 : distances[i] / std::max(median, 1.0);
        table(i, 0) = sign_of(b[i]) * std::min(distance, 1.0);
        for (int j = 0; j < A.columns() && sizes[i] != 0; ++j)
            table(i, j + 1) = A(i, j) / sizes[i] / std::max(distance, 1.0);
    }
    return table;
}

void exchange(Dictionary& table, Pivot at) {
    const double pivot = table(at.row, at.column);
    for (int i = 0; i < table.rows(); ++i) table(i, at.column) /= pivot;
    for (int j = 0; j < table.columns(); ++j) {
        const double multiple = j == at.column ? 0 : table(at.row, j);
        for (int i = 0; i < table.rows(); ++i) table(i, j) -= multiple * table(i, at.column);
    }
}

/// Makes independent planes the variables, by complete pivoting, and returns their columns.
std::vector<int> choose_coordinates(Dictionary& table, double tolerance, StopPoller& poller) {
    std::vector<int> independent;
    while (true) {
        poller.spend(std::int64_t{table.rows()} * table.columns());
        const auto planes_moved = static_cast<double>(independent.size() + 1);
        double largest = std::min(tolerance * planes_moved, largest_dropped_entry);
        Pivot best;
        for (int j = 1; j < table.columns(); ++j) {
            if (std::ranges::count(independent, j) != 0) continue;
            for (int i = 0; i < table.rows(); ++i) {
                if (std::abs(table(i, j)) <= largest) continue;
                largest = std::abs(table(i, j));
                best = {i, j};
            }
        }
        if (best.column == 0) return independent;
        check_room_for_normal(independent.size());
        exchange(table, best);
        independent.push_back(best.column);
    }
}

Dictionary select_columns(const Dictionary& table, const std::vector<int>& columns) {
    Dictionary selected(table.rows(), static_cast<int>(columns.size()));
    for (int j = 0; j < selected.columns(); ++j)
        for (int i = 0; i < table.rows(); ++i) selected(i, j) = table(i, columns[j]);
    return selected;
}

/// Zeroes the entries within their radius, but never the largest of a row: a plane stays a plane.
void snap(Dictionary& table) {
    for (int i = 0; i < table.rows(); ++i) {
        double largest = 0;
        for (int j = 0; j < table.columns(); ++j)
            largest = std::max(largest, std::abs(table(i, j)));
        for (int j = 0; j < table.columns(); ++j) {
            const double size = std::abs(table(i, j));
            if (size < largest && size <= table.ball(i, j).radius) table(i, j) = 0;
        }
    }
}

}  // namespace

Reduced reduce_tolerantly(const Matrix& A, std::span<const double> b, double tolerance, Halve halve,
                          StopPoller& poller) {
    tolerance = std::max(tolerance, finest_tolerance);
    Dictionary table = normalised(A, b);
    const std::vector<int> independent = choose_coordinates(table, tolerance, poller);
    table = select_columns(table, remaining_columns(independent, false));
    set_tolerant_radii(table, tolerance);
    snap(table);

    const double* constants = table.column(0).values;
    const bool central = std::count(constants, constants + table.rows(), 0.0) == table.rows();
    const bool mirrored = halve == Halve::yes && central && !independent.empty();
    std::vector<int> variables;
    for (int j = 1; j < table.columns(); ++j) variables.push_back(j);
    table = select_columns(table, remaining_columns(variables, mirrored));
    set_tolerant_radii(table, tolerance);
    return {std::move(table), mirrored, Arithmetic::tolerant, tolerance};
}

void set_tolerant_radii(Dictionary& table, double tolerance) {
    // Column 0 holds the movement of each row until its own turn comes, which is last.
    double* moves = table.column(0).radii;
    std::fill_n(moves, table.rows(), tolerance);
    for (int j = 1; j < table.columns(); ++j)
        for (int i = 0; i < table.rows(); ++i) moves[i] += tolerance * std::abs(table(i, j));
    for (int j = table.columns() - 1; j >= 0; --j) {
        double length = 1;
        for (int i = 0; i < table.rows(); ++i) length = std::max(length, std::abs(table(i, j)));
        for (int i = 0; i < table.rows(); ++i) table.column(j).radii[i] = moves[i] * length;
    }
}

}  // namespace bqpgap::arrangement
