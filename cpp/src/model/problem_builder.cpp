#include <algorithm>
#include <cmath>
#include <numeric>
#include <stdexcept>
#include <string>
#include <utility>

#include "bqpgap/problem.hpp"
#include "linalg/rounding.hpp"
#include "model/terms.hpp"
#include "runtime/float_mode.hpp"

namespace bqpgap {
namespace {

/// Far above the rounding of decimal data, and below 1 for integer rows that sum to under 1e12.
constexpr double feasibility_tolerance = 1e-12;
/// Between these, the squares of the data and their error margins neither overflow nor underflow.
constexpr double largest_magnitude = 1e120;
constexpr double smallest_magnitude = 1e-120;
/// A change of domain divides a decimal by up to this power of two, which rounds nothing.
constexpr double domain_factor = 16;
/// Terms are read as decimals only while all of them together have under 14 digits. Then a double
/// stands for one decimal alone, and rounding is far below the last place.
constexpr double most_decimal_units = 0x1p45;

void check_finite(double value) {
    if (!std::isfinite(value)) throw std::invalid_argument("a coefficient is NaN or infinite");
}

void check_magnitude(double magnitude, const std::string& what) {
    if (!(magnitude <= largest_magnitude) || (magnitude > 0 && magnitude < smallest_magnitude))
        throw std::invalid_argument("the coefficients of " + what +
                                    " must sum to between 1e-120 and 1e120 in absolute value; "
                                    "scale them");
}

double row_magnitude(const std::vector<double>& a, double b) {
    double total = std::abs(b);
    for (const double value : a) total += std::abs(value);
    return total;
}

}  // namespace

ProblemBuilder::ProblemBuilder(int n) : n_(n) {
    if (n < 0) throw std::invalid_argument("the number of variables is negative");
    linear_.resize(n);
    diagonal_.resize(n);
}

void ProblemBuilder::check_index(int i) const {
    if (i < 0 || i >= n_)
        throw std::invalid_argument("variable " + std::to_string(i) + " is out of range for " +
                                    std::to_string(n_) + " variables");
}

void ProblemBuilder::note_decimals(double value) {
    total_size_ += std::abs(value);
    const double whole = domain_factor * value;
    for (; decimal_scale_ > 0; decimal_scale_ *= 10) {
        if (domain_factor * total_size_ * decimal_scale_ > most_decimal_units ||
            decimal_scale_ > 1e20) {
            decimal_scale_ = 0;
            return;
        }
        // Adding and subtracting this rounds to a whole number.
        const double units = (whole * decimal_scale_ + 0x1.8p52) - 0x1.8p52;
        if (units / decimal_scale_ == whole) return;
    }
}

void ProblemBuilder::accumulate(Sum& sum, int i, int j, double value) {
    if (const double lost = sum.absorb(value); lost != 0) spilled_.push_back({i, j, lost});
}

void ProblemBuilder::add_quadratic(int i, int j, double value) {
    const FloatMode mode;
    check_index(i);
    check_index(j);
    check_finite(value);
    if (i == j) {
        diagonal_[i] += value;
        accumulate(constant_, n_, n_, value);
    } else if (value != 0) {
        note_decimals(value);
        terms_.push_back({std::min(i, j), std::max(i, j), value});
    }
}

void ProblemBuilder::add_linear(int i, double value) {
    const FloatMode mode;
    check_index(i);
    check_finite(value);
    note_decimals(value);
    accumulate(linear_[i], i, n_, value);
}

void ProblemBuilder::add_constant(double value) {
    const FloatMode mode;
    check_finite(value);
    accumulate(constant_, n_, n_, value);
}

void ProblemBuilder::add_uncertainty(double error) {
    const FloatMode mode;
    check_finite(error);
    uncertainty_ = add_up(uncertainty_, std::abs(error));
}

void ProblemBuilder::declare_denominator(double denominator) {
    if (!(denominator >= 1 && denominator <= 0x1p53) || denominator != std::floor(denominator))
        throw std::invalid_argument("the denominator must be a whole number from 1 to 2^53");
    denominator_ = denominator;
}

void ProblemBuilder::add_equality(std::vector<double> a, double b) {
    const FloatMode mode;
    const double tolerance = feasibility_tolerance * row_magnitude(a, b);
    add_constraint({std::move(a), b, true, tolerance});
}

void ProblemBuilder::add_inequality(std::vector<double> a, double b) {
    const FloatMode mode;
    const double tolerance = feasibility_tolerance * row_magnitude(a, b);
    add_constraint({std::move(a), b, false, tolerance});
}

void ProblemBuilder::add_constraint(Constraint constraint) {
    if (constraint.a.size() != n_)
        throw std::invalid_argument("a constraint needs one coefficient for each variable");
    std::ranges::for_each(constraint.a, check_finite);
    check_finite(constraint.b);
    check_finite(constraint.tolerance);
    if (!derived_) check_magnitude(row_magnitude(constraint.a, constraint.b), "a constraint");
    constraints_.push_back(std::move(constraint));
}

void ProblemBuilder::add_quadratic_constraint(Problem function, bool equality, double tolerance) {
    if (function.size() != n_ || function.is_constrained())
        throw std::invalid_argument(
            "a quadratic constraint needs a function of the same variables, with no constraints of "
            "its own");
    check_finite(tolerance);
    quadratic_constraints_.push_back({std::move(function), equality, tolerance});
}

void ProblemBuilder::read_as_fractions(Residuals& residuals) const {
    if (denominator_ > 0) {
        residuals.denominator = denominator_;
        residuals.reading_error = std::max(reading_error_, uncertainty_);
    } else if (decimal_scale_ > 1 && uncertainty_ == 0 && !derived_) {
        residuals.denominator = domain_factor * decimal_scale_;
        residuals.reading_error = unit_roundoff * total_size_ * (1 + 0x1p-10);
    }
    // Only then is the nearest multiple the one that was meant.
    if (4 * residuals.reading_error * residuals.denominator >= 1)
        residuals.denominator = residuals.reading_error = 0;
}

Problem ProblemBuilder::build() const {
    const FloatMode mode;
    Problem problem;
    Problem::Graph graph;
    double uncertainty = add_up(uncertainty_, constant_.error());
    Residuals residuals{.terms = {}, .declared = uncertainty_};
    read_as_fractions(residuals);
    const auto keep = [&](int i, int j, double lost) {
        if (lost != 0) residuals.terms.push_back({i, j, lost});
    };
    // Half of a sum. What rounding loses of the whole, underflow included, is kept.
    const auto halve = [&](int i, int j, const Sum& sum) {
        const double half = sum.value() / 2, underflow = sum.value() - 2 * half;
        if (const double error = sum.error() + std::abs(underflow); error > 0) {
            uncertainty = add_up(uncertainty, error);
            keep(i, j, sum.residual());
            keep(i, j, underflow);
        }
        return half;
    };
    for (const auto [i, j, lost] : spilled_) keep(i, j, lost);
    keep(n_, n_, constant_.residual());

    // Two stable counting sorts put the terms in order of (i, j) in linear time.
    const auto sorted_by = [&](const std::vector<Entry>& terms, int Entry::* key) {
        std::vector<std::size_t> next(n_ + 1);
        for (const Entry& term : terms) ++next[term.*key + 1];
        std::partial_sum(next.begin(), next.end(), next.begin());
        std::vector<Entry> sorted(terms.size());
        for (const Entry& term : terms) sorted[next[term.*key]++] = term;
        return sorted;
    };
    const bool in_order = std::ranges::is_sorted(
        terms_, {}, [](const Entry& term) { return std::pair(term.i, term.j); });
    std::vector<Entry> terms =
        in_order ? terms_ : sorted_by(sorted_by(terms_, &Entry::j), &Entry::i);

    std::size_t merged = 0;
    graph.starts.assign(n_ + 1, 0);
    for (std::size_t k = 0; k < terms.size();) {
        const int i = terms[k].i, j = terms[k].j;
        Sum total;
        for (; k < terms.size() && terms[k].i == i && terms[k].j == j; ++k)
            keep(i, j, total.absorb(terms[k].value));
        const double coupling = halve(i, j, total);
        if (coupling == 0) continue;
        terms[merged++] = {i, j, coupling};
        ++graph.starts[i + 1];
        ++graph.starts[j + 1];
    }
    terms.resize(merged);

    std::partial_sum(graph.starts.begin(), graph.starts.end(), graph.starts.begin());
    graph.neighbours.resize(2 * merged);
    graph.couplings.resize(2 * merged);
    std::vector<std::size_t> next = graph.starts;
    for (const auto [i, j, coupling] : terms) {
        graph.neighbours[next[i]] = j;
        graph.neighbours[next[j]] = i;
        graph.couplings[next[i]++] = graph.couplings[next[j]++] = coupling;
    }

    for (int i = 0; i < n_; ++i) problem.linear_.push_back(halve(i, n_, linear_[i]));
    problem.diagonal_ = diagonal_;
    problem.constraints_ = constraints_;
    problem.quadratic_constraints_ = quadratic_constraints_;
    problem.constant_ = constant_.value();
    problem.uncertainty_ = uncertainty;
    problem.finish(std::move(graph), std::move(residuals));
    if (derived_) return problem;
    check_magnitude(problem.magnitude(), "the objective");
    check_magnitude(std::max(std::abs(problem.constant()), 1.0), "the objective");
    return problem;
}

}  // namespace bqpgap
