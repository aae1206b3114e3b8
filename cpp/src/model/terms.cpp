#include "model/terms.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "linalg/rounding.hpp"

namespace bqpgap {

Exact exact_value(const Problem& problem, const Point& x) {
    const int n = problem.size();
    // Two plain sums take the leading digits of each term, and as a rule that is all of them.
    const double pivot = extraction_pivot(problem.magnitude());
    const double fine_pivot =
        extraction_pivot(4 * unit_roundoff * pivot * double(problem.nonzeros() + n));
    double coarse_sum = 0, fine_sum = 0;
    Exact total = problem.constant();
    const auto add = [&](double term) {
        const double coarse = (term + pivot) - pivot;
        coarse_sum += coarse;
        if (coarse == term) return;
        const double fine = ((term - coarse) + fine_pivot) - fine_pivot;
        fine_sum += fine;
        if (fine != term - coarse) total += (term - coarse) - fine;
    };
    for (int i = 0; i < n; ++i) {
        const double twice = 2.0 * x[i];
        add(twice * problem.linear()[i]);
        const auto neighbours = problem.neighbours(i);
        const auto couplings = problem.couplings(i);
        for (std::size_t k = 0; k < neighbours.size() && neighbours[k] < i; ++k)
            add(twice * x[neighbours[k]] * couplings[k]);
    }
    (total += coarse_sum) += fine_sum;
    for (const auto [i, j, value] : problem.residuals().terms)
        total += value * (i < n ? x[i] : 1) * (j < n ? x[j] : 1);
    return total;
}

Exact exact_constant(const Problem& problem) {
    Exact constant = problem.constant();
    for (const Term& term : problem.residuals().terms)
        if (term.i == problem.size()) constant += term.value;
    return constant;
}

bool is_constant(const Problem& problem) {
    const std::vector<Term>& residuals = problem.residuals().terms;
    return problem.magnitude() == 0 && (residuals.empty() || residuals.front().i == problem.size());
}

bool for_each_term(const Problem& problem, const TermVisitor& visit, Control* control) {
    constexpr std::size_t terms_between_polls = 1 << 14;
    std::size_t unpolled = 0;
    const int n = problem.size();
    const std::vector<Term>& residuals = problem.residuals().terms;
    auto next = residuals.begin();
    for (int i = 0; i < n; ++i) {
        const auto neighbours = problem.neighbours(i);
        if ((unpolled += neighbours.size() + 1) > terms_between_polls && control != nullptr) {
            if (control->should_stop()) return false;
            unpolled = 0;
        }
        std::size_t k = std::ranges::upper_bound(neighbours, i) - neighbours.begin();
        for (int j = i; j < n;) {
            const auto pending = [&] { return next != residuals.end() && next->i == i; };
            const int stored = k < neighbours.size() ? neighbours[k] : n;
            j = pending() ? std::min(stored, next->j) : stored;
            Exact weight =
                j < stored ? 0 : 2 * (j < n ? problem.couplings(i)[k++] : problem.linear()[i]);
            for (; pending() && next->j == j; ++next) weight += next->value;
            if (weight.sign() != 0) visit(i, j, weight);
        }
    }
    return true;
}

Problem ExactBuilder::without_constant(Problem problem) {
    Residuals residuals = problem.residuals();
    std::erase_if(residuals.terms, [&](const Term& term) { return term.i == problem.size(); });
    problem.constant_ = 0;
    problem.uncertainty_ = residuals.declared;
    for (const Term& term : residuals.terms)
        problem.uncertainty_ = add_up(problem.uncertainty_, std::abs(term.value));
    problem.residuals_ = std::make_shared<const Residuals>(std::move(residuals));
    return problem;
}

void ExactBuilder::add(int i, int j, const Exact& weight) {
    weight.for_each_part([&](double part) {
        if (i == j)
            builder_.add_constant(part);
        else if (std::max(i, j) == n_)
            builder_.add_linear(std::min(i, j), part);
        else
            builder_.add_quadratic(i, j, part);
    });
}

void ExactBuilder::inherit(const Residuals& source) {
    builder_.add_uncertainty(source.declared);
    builder_.denominator_ = source.denominator;
    builder_.reading_error_ = source.reading_error;
}

void ExactBuilder::constrain_as(const Problem& source) {
    builder_.constraints_ = source.constraints();
    builder_.quadratic_constraints_ = source.quadratic_constraints();
}

}  // namespace bqpgap
