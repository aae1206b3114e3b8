// With x = 1 - 2z and z in {0, 1}^n,
//
//     f(x) - f(1) = sum_{i<j} 8 Q_ij z_i z_j - sum_i 4 (sum_j Q_ij + c_i) z_i.
//
// Two values of f thus differ by a sum of these coefficients, each taken -1, 0 or 1 times, and so
// by a multiple of their greatest common divisor.
#include "model/value_grid.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "linalg/rounding.hpp"
#include "model/terms.hpp"

namespace bqpgap {
namespace {

/// A step counts only when it is this many times its noise.
constexpr double step_over_noise = 1024;
/// Adding and subtracting this rounds a smaller number to a whole one.
constexpr double shifter = 0x1.8p52;

/// The greatest common divisor of doubles. fmod never rounds.
class Divisor {
public:
    void add(double value) {
        value = std::abs(value);
        // Nearly always a shortcut: with a power of two as the step, none of this rounds wrongly.
        if (inverse_ > 0 && ((value * inverse_ + shifter) - shifter) * step_ == value) return;
        if (value == 0 || (step_ > 0 && std::fma(-std::rint(value / step_), step_, value) == 0))
            return;
        while (value > 0) step_ = std::exchange(value, std::fmod(step_, value));
        inverse_ = step_ == binary_scale(step_) ? 1 / step_ : 0;
    }
    double step() const { return step_; }

private:
    double step_ = 0;
    double inverse_ = 0;
};

/// The step of the problem with the coefficients `read(Q_ij)` and `read(c_i)`, or 0 if it is lost
/// in the rounding of a row.
template <class Read>
double common_step(const Problem& problem, Read read) {
    // No row adds up to more than half of the magnitude.
    const double pivot = extraction_pivot(read(problem.magnitude()) / 2);
    Divisor divisor;
    for (int i = 0; i < problem.size(); ++i) {
        const auto neighbours = problem.neighbours(i);
        const auto couplings = problem.couplings(i);
        const auto is_on_grid = [=](double value) { return (value + pivot) - pivot == value; };
        double row = read(problem.linear()[i]), size = 0;
        bool exact = is_on_grid(row);
        for (std::size_t k = 0; k < couplings.size(); ++k) {
            const double coupling = read(couplings[k]);
            row += coupling;
            size += std::abs(coupling);
            exact = exact && is_on_grid(coupling);
            if (neighbours[k] < i) divisor.add(8 * coupling);
        }
        if (exact) {
            divisor.add(4 * row);
        } else {
            divisor.add(4 * read(problem.linear()[i]));
            for (const double coupling : couplings) divisor.add(4 * read(coupling));
        }
        if (divisor.step() > 0 && divisor.step() < unit_roundoff * size) return 0;
    }
    return divisor.step();
}

ValueGrid grid_of_fractions(const Problem& problem) {
    const Residuals& residuals = problem.residuals();
    const double denominator = 2 * residuals.denominator;  // Q_ij is half of a term.
    // The last term covers the rounding of the step, as often as it fits into the range of f.
    const double noise = add_up(2 * add_up(residuals.reading_error, problem.uncertainty()),
                                4 * unit_roundoff * problem.magnitude());
    if (noise * denominator >= 0.5) return {};
    const double step =
        common_step(problem, [=](double value) { return std::rint(value * denominator); }) /
        denominator;
    return step >= step_over_noise * noise ? ValueGrid{step, noise} : ValueGrid{};
}

}  // namespace

ValueGrid value_grid(const Problem& problem) {
    const Residuals& residuals = problem.residuals();
    if (residuals.denominator > 0)
        if (const ValueGrid grid = grid_of_fractions(problem); grid.step > 0) return grid;
    if (residuals.declared > 0) return {};
    Divisor divisor;
    const double stored = common_step(problem, [](double value) { return value; });
    if (stored == 0) return {};
    divisor.add(stored);
    for (const Term& term : residuals.terms)
        if (term.i < problem.size()) divisor.add(2 * term.value);
    return {divisor.step(), 0};
}

}  // namespace bqpgap
