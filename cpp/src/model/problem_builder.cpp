#include <algorithm>
#include <cmath>
#include <numeric>
#include <stdexcept>
#include <string>
#include <utility>

#include "bqpgap/problem.hpp"
#include "linalg/rounding.hpp"

namespace bqpgap {
namespace {

/// Far above the rounding of decimal data, and below 1 for integer rows that sum to under 1e12.
constexpr double feasibility_tolerance = 1e-12;
/// Between these, the squares of the data and their error margins neither overflow nor underflow.
constexpr double largest_magnitude = 1e120;
constexpr double smallest_magnitude = 1e-120;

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

/// Half of `sum`. What rounding loses of the whole, underflow included, is added to `uncertainty`.
double halve(const Sum& sum, double& uncertainty) {
    const double half = sum.value() / 2;
    const double error = sum.error() + std::abs(sum.value() - 2 * half);
    if (error > 0) uncertainty = add_up(uncertainty, error);
    return half;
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

void ProblemBuilder::add_quadratic(int i, int j, double value) {
    check_index(i);
    check_index(j);
    check_finite(value);
    if (i == j) {
        diagonal_[i] += value;
        constant_ += value;
    } else if (value != 0) {
        terms_.push_back({std::min(i, j), std::max(i, j), value});
    }
}

void ProblemBuilder::add_linear(int i, double value) {
    check_index(i);
    check_finite(value);
    linear_[i] += value;
}

void ProblemBuilder::add_constant(double value) {
    check_finite(value);
    constant_ += value;
}

void ProblemBuilder::add_uncertainty(double error) {
    check_finite(error);
    uncertainty_ = add_up(uncertainty_, std::abs(error));
}

void ProblemBuilder::add_equality(std::vector<double> a, double b) {
    const double tolerance = feasibility_tolerance * row_magnitude(a, b);
    add_constraint({std::move(a), b, true, tolerance});
}

void ProblemBuilder::add_inequality(std::vector<double> a, double b) {
    const double tolerance = feasibility_tolerance * row_magnitude(a, b);
    add_constraint({std::move(a), b, false, tolerance});
}

void ProblemBuilder::add_constraint(Constraint constraint) {
    if (constraint.a.size() != n_)
        throw std::invalid_argument("a constraint needs one coefficient for each variable");
    std::ranges::for_each(constraint.a, check_finite);
    check_finite(constraint.b);
    check_finite(constraint.tolerance);
    check_magnitude(row_magnitude(constraint.a, constraint.b), "a constraint");
    constraints_.push_back(std::move(constraint));
}

Problem ProblemBuilder::build() const {
    Problem problem;
    double uncertainty = add_up(uncertainty_, constant_.error());

    // Two stable counting sorts put the terms in order of (i, j) in linear time.
    const auto sorted_by = [&](const std::vector<Term>& terms, int Term::* key) {
        std::vector<std::size_t> next(n_ + 1);
        for (const Term& term : terms) ++next[term.*key + 1];
        std::partial_sum(next.begin(), next.end(), next.begin());
        std::vector<Term> sorted(terms.size());
        for (const Term& term : terms) sorted[next[term.*key]++] = term;
        return sorted;
    };
    std::vector<Term> terms = sorted_by(sorted_by(terms_, &Term::j), &Term::i);

    std::size_t merged = 0;
    problem.starts_.assign(n_ + 1, 0);
    for (std::size_t k = 0; k < terms.size();) {
        const int i = terms[k].i, j = terms[k].j;
        Sum total;
        for (; k < terms.size() && terms[k].i == i && terms[k].j == j; ++k) total += terms[k].value;
        const double coupling = halve(total, uncertainty);
        if (coupling == 0) continue;
        terms[merged++] = {i, j, coupling};
        ++problem.starts_[i + 1];
        ++problem.starts_[j + 1];
    }
    terms.resize(merged);

    std::partial_sum(problem.starts_.begin(), problem.starts_.end(), problem.starts_.begin());
    problem.neighbours_.resize(2 * merged);
    problem.couplings_.resize(2 * merged);
    std::vector<std::size_t> next = problem.starts_;
    for (const auto [i, j, coupling] : terms) {
        problem.neighbours_[next[i]] = j;
        problem.neighbours_[next[j]] = i;
        problem.couplings_[next[i]++] = problem.couplings_[next[j]++] = coupling;
    }

    for (const Sum& total : linear_) problem.linear_.push_back(halve(total, uncertainty));
    problem.diagonal_ = diagonal_;
    problem.constraints_ = constraints_;
    problem.constant_ = constant_.value();
    problem.uncertainty_ = uncertainty;
    problem.measure();
    check_magnitude(problem.magnitude(), "the objective");
    check_magnitude(std::max(std::abs(problem.constant()), 1.0), "the objective");
    return problem;
}

}  // namespace bqpgap
