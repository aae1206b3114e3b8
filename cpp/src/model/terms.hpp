// A Problem stores one double for each coefficient, which is what the searches want. This is the
// rest of the numbers given, which is what a claim of optimality needs.
#pragma once

#include <functional>
#include <vector>

#include "bqpgap/control.hpp"
#include "bqpgap/problem.hpp"
#include "model/exact.hpp"

namespace bqpgap {

/// value * y_i * y_j with i <= j, where y = (x, 1). So j = n in a linear term, and i = n too in the
/// constant.
struct Term {
    int i, j;
    double value;
};

struct Residuals {
    /// What the stored coefficients lack of the sums of the terms given, in order of (i, j).
    std::vector<Term> terms;
    /// The part of `Problem::uncertainty` that the caller declared, and that nothing can settle.
    double declared = 0;
    /// If it is not 0, the coefficients count as the nearest multiples of 1 / denominator: they
    /// were written in decimals, or declared so. That reading moves f by at most `reading_error`.
    double denominator = 0;
    double reading_error = 0;
};

/// f(x), of the terms given.
Exact exact_value(const Problem& problem, const Point& x);
Exact exact_constant(const Problem& problem);
/// Whether f has one value, exactly.
bool is_constant(const Problem& problem);

using TermVisitor = std::function<void(int i, int j, const Exact& weight)>;

/// Visits each term weight * y_i * y_j but the constant, in order of (i, j). Returns false if
/// `control` stopped it, which it asks only on a large problem.
bool for_each_term(const Problem& problem, const TermVisitor& visit, Control* control);
inline void for_each_term(const Problem& problem, const TermVisitor& visit) {
    for_each_term(problem, visit, nullptr);
}

/// Builds a problem that derives from another. Its numbers stand for themselves, never for
/// decimals, unless it takes that over from its source.
class ExactBuilder {
public:
    explicit ExactBuilder(int n) : n_(n), builder_(n) { builder_.derived_ = true; }

    /// The same terms with no constant, in O(n).
    static Problem without_constant(Problem problem);

    /// Adds weight * y_i * y_j, where y = (x, 1).
    void add(int i, int j, const Exact& weight);
    /// Takes over the declared uncertainty and the denominator.
    void inherit(const Residuals& source);
    /// Takes over the constraints of a problem in the same variables.
    void constrain_as(const Problem& source);
    ProblemBuilder& plain() { return builder_; }
    Problem build() const { return builder_.build(); }

private:
    int n_;
    ProblemBuilder builder_;
};

}  // namespace bqpgap
