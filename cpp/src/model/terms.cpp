#include "model/terms.hpp"

#include <algorithm>

namespace bqpgap {

Exact exact_value(const Problem& problem, const Point& x) {
    const int n = problem.size();
    Exact total = problem.constant();
    for (int i = 0; i < n; ++i) {
        total += 2 * problem.linear()[i] * x[i];
        const auto neighbours = problem.neighbours(i);
        const auto couplings = problem.couplings(i);
        for (std::size_t k = 0; k < neighbours.size() && neighbours[k] < i; ++k)
            total += 2 * couplings[k] * (x[i] * x[neighbours[k]]);
    }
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

void for_each_term(const Problem& problem,
                   const std::function<void(int i, int j, const Exact& weight)>& visit) {
    const int n = problem.size();
    const std::vector<Term>& residuals = problem.residuals().terms;
    auto next = residuals.begin();
    for (int i = 0; i < n; ++i) {
        const auto neighbours = problem.neighbours(i);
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
