// With x = 1 - 2z and z in {0, 1}^n,
//
//     f(x) - f(1) = sum_{i<j} 8 Q_ij z_i z_j - sum_i 4 (sum_j Q_ij + c_i) z_i.
//
// Two values of f thus differ by a sum of these coefficients, each taken -1, 0 or 1 times. Whatever
// the step, the distances of the coefficients from its multiples add up to a valid noise, so
// finding the step needs no rigour.
#include "model/value_grid.hpp"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "linalg/rounding.hpp"

namespace bqpgap {
namespace {

/// How far rounding may have moved a coefficient off the grid, relative to the terms behind it.
constexpr double data_roundoff = 0x1p-47;
/// A step counts only when it is this many times its noise.
constexpr double step_over_noise = 1024;

struct Coefficients {
    std::vector<double> sizes;  ///< Their absolute values: those of the pairs, then of the rows.
    std::size_t pairs = 0;
    double error = 0;        ///< At least the total error of `sizes`.
    double largest_row = 0;  ///< The most that one flip can change f.
};

Coefficients binary_coefficients(const Problem& problem) {
    Coefficients result;
    result.sizes.resize(problem.nonzeros() / 2 + problem.size());
    for (int i = 0; i < problem.size(); ++i) {
        const auto neighbours = problem.neighbours(i);
        const auto couplings = problem.couplings(i);
        Sum row;
        row += problem.linear()[i];
        double row_size = std::abs(problem.linear()[i]);
        for (std::size_t k = 0; k < couplings.size(); ++k) {
            row += couplings[k];
            row_size += std::abs(couplings[k]);
            if (neighbours[k] < i) result.sizes[result.pairs++] = 8 * std::abs(couplings[k]);
        }
        result.sizes[problem.nonzeros() / 2 + i] = 4 * std::abs(row.value());
        result.error = add_up(result.error, 4 * row.error());
        result.largest_row = std::max(result.largest_row, 4 * row_size);
    }
    return result;
}

/// The distance from `value` to a near multiple of `step`, with one rounding.
double off_grid(double value, double step) {
    return std::abs(std::fma(-std::rint(value / step), step, value));
}

/// The greatest common divisor, or 0 if it is below `smallest`. fmod never rounds.
double exact_step(const std::vector<double>& values, double smallest) {
    double step = 0;
    for (double value : values) {
        if (value == 0 || (step > 0 && off_grid(value, step) == 0)) continue;
        while (value > 0) step = std::exchange(value, std::fmod(step, value));
        if (step < smallest) return 0;
    }
    return step;
}

/// The first denominator q of the continued fraction of value / step that puts `value` within
/// `tolerance` of a multiple of step / q.
double subdivision(double value, double step, double tolerance) {
    double previous = 0, denominator = 1;
    for (double rest = std::fmod(value, step); rest > denominator * tolerance;) {
        const double next = std::fmod(step, rest);
        const double quotient = std::rint((step - next) / rest);
        previous = std::exchange(denominator, quotient * denominator + previous);
        step = std::exchange(rest, next);
    }
    return denominator;
}

/// A whole fraction of one coefficient that has all of them near a multiple, or 0. Unlike the
/// remainders of Euclid's algorithm, such a fraction does not magnify the errors of the data.
/// The pairs go first, since the rows are long sums and so less precise.
double approximate_step(const Coefficients& coefficients) {
    const auto& [sizes, pairs, error, largest_row] = coefficients;
    const double base =
        *std::max_element(sizes.begin(), pairs > 0 ? sizes.begin() + pairs : sizes.end());
    double parts = 1;
    for (std::size_t k = 0; k < sizes.size(); ++k) {
        const double tolerance = data_roundoff * (k < pairs ? base : largest_row);
        if (off_grid(sizes[k], base / parts) > tolerance)
            parts *= subdivision(sizes[k], base / parts, tolerance);
        if (base / parts < step_over_noise * tolerance) return 0;
    }
    return base / parts;
}

double total_off_grid(const std::vector<double>& values, double step) {
    double total = 0;
    for (const double value : values) total += off_grid(value, step);
    return total * (1 + accumulated_roundoff(static_cast<double>(values.size()) + 4));
}

}  // namespace

ValueGrid value_grid(const Problem& problem) {
    const Coefficients coefficients = binary_coefficients(problem);
    const auto& [sizes, pairs, error, largest_row] = coefficients;
    if (largest_row == 0) return {};
    const double base_noise = add_up(error, 2 * problem.uncertainty());

    // Any doubles have a common divisor. One as small as their rounding errors may hide a larger
    // step, unless the data are integers.
    const double exact = exact_step(sizes, unit_roundoff * largest_row);
    const ValueGrid fine = exact >= step_over_noise * base_noise && exact > 0
                               ? ValueGrid{exact, base_noise}
                               : ValueGrid{};
    if (fine.step >= std::min(1.0, step_over_noise * data_roundoff * largest_row)) return fine;

    const double step = approximate_step(coefficients);
    if (step > 0) {
        const double noise = add_up(base_noise, total_off_grid(sizes, step));
        if (step >= step_over_noise * noise) return {step, noise};
    }
    return fine;
}

}  // namespace bqpgap
