#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "bqpgap/sum.hpp"

namespace bqpgap {

/// A point of {-1, 1}^n. In a partial assignment, 0 marks a free variable.
using Point = std::vector<std::int8_t>;

/// a'x <= b, or a'x = b. A point that misses by no more than `tolerance` satisfies it.
struct Constraint {
    std::vector<double> a;
    double b = 0;
    bool equality = false;
    double tolerance = 0;

    bool holds_at(const Point& x) const;
};

struct QuadraticConstraint;
struct Residuals;

/// Minimise f(x) = x'Qx + 2c'x + offset over the x in {-1, 1}^n that satisfy the constraints.
///
/// The diagonal of Q is constant on the cube, so it is stored in `constant`. Merging the caller's
/// terms can round, so the caller's f is within `uncertainty` of the stored one at every point,
/// and every bound takes that off. What was rounded is kept too, so that optima are exact.
class Problem {
public:
    Problem() = default;

    int size() const { return static_cast<int>(linear_.size()); }

    /// The j != i with Q_ij != 0 in rising order, and those Q_ij. Q is symmetric.
    std::span<const int> neighbours(int i) const { return row(graph_->neighbours, i); }
    std::span<const double> couplings(int i) const { return row(graph_->couplings, i); }
    /// The number of nonzero Q_ij off the diagonal, in both triangles.
    std::size_t nonzeros() const { return graph_ ? graph_->couplings.size() : 0; }

    /// c, and whether any of it is nonzero.
    const std::vector<double>& linear() const { return linear_; }
    bool has_linear() const;
    /// The diagonal that Q was given with. Only the meaning of a caller's multipliers needs it.
    const std::vector<double>& diagonal() const { return diagonal_; }
    /// offset + trace(Q), the mean of f over the cube.
    double constant() const { return constant_; }
    double uncertainty() const { return uncertainty_; }
    /// At least |f(x) - constant| at every point: the scale of relative tolerances.
    double magnitude() const { return magnitude_; }
    const std::vector<Constraint>& constraints() const { return constraints_; }
    const std::vector<QuadraticConstraint>& quadratic_constraints() const {
        return quadratic_constraints_;
    }
    /// Whether it has constraints of either kind.
    bool is_constrained() const;
    /// For the library's own use.
    const Residuals& residuals() const;

    /// The stored f(x), right to about one rounding, and the same as a Sum that knows its error.
    double evaluate(const Point& x) const;
    Sum sum_terms(const Point& x) const;
    bool is_feasible(const Point& x) const;

    /// The problem that is left in the free variables of `partial`, in their order.
    Problem fix(const Point& partial) const;
    Problem without_constraints() const;

private:
    friend class ExactBuilder;
    friend class ProblemBuilder;

    /// The rows of Q, compressed. Copies of a problem share them.
    struct Graph {
        std::vector<std::size_t> starts = {0};
        std::vector<int> neighbours;
        std::vector<double> couplings;
    };

    template <class T>
    std::span<const T> row(const std::vector<T>& entries, int i) const {
        return {entries.data() + graph_->starts[i], entries.data() + graph_->starts[i + 1]};
    }
    /// Takes the last of the data, and measures the magnitude.
    void finish(Graph graph, Residuals residuals);

    std::shared_ptr<const Graph> graph_;
    std::vector<double> linear_;
    std::vector<double> diagonal_;
    std::vector<Constraint> constraints_;
    std::vector<QuadraticConstraint> quadratic_constraints_;
    std::shared_ptr<const Residuals> residuals_;
    double constant_ = 0;
    double uncertainty_ = 0;
    double magnitude_ = 0;
};

/// g(x) <= 0, or g(x) = 0, where g is the objective of `function`. A point that misses by no more
/// than `tolerance`, in exact arithmetic, satisfies it.
struct QuadraticConstraint {
    Problem function;
    bool equality = false;
    double tolerance = 0;

    bool holds_at(const Point& x) const;
};

/// Collects the terms of a Problem, in any order. Repeated terms add up exactly, so a number that
/// no double holds can be given in pieces. Every member throws std::invalid_argument for an index
/// out of range or a number that is not finite.
class ProblemBuilder {
public:
    explicit ProblemBuilder(int n);

    /// Adds value * x_i * x_j. The indices may be equal.
    void add_quadratic(int i, int j, double value);
    /// Adds value * x_i, which is value / 2 in c.
    void add_linear(int i, double value);
    void add_constant(double value);
    /// Declares that the terms given differ from the intended f by at most `error`. No point is
    /// then called optimal, unless a denominator tells what was intended.
    void add_uncertainty(double error);
    /// Declares that each intended term, but for the constant, is a multiple of 1 / `denominator`,
    /// which is a whole number up to 2^53. Terms that all look like short decimals need no such
    /// call.
    void declare_denominator(double denominator);

    /// a'x = b and a'x <= b, each to a relative 1e-12, so that 0.1 + 0.2 is 0.3.
    void add_equality(std::vector<double> a, double b);
    void add_inequality(std::vector<double> a, double b);
    void add_constraint(Constraint constraint);
    /// See QuadraticConstraint.
    void add_quadratic_constraint(Problem function, bool equality, double tolerance = 0);

    Problem build() const;

private:
    friend class ExactBuilder;

    struct Entry {
        int i, j;
        double value;
    };

    void check_index(int i) const;
    /// Keeps track of how many decimal places the terms need.
    void note_decimals(double value);
    /// Adds to the sum of the terms in y_i y_j, where y = (x, 1).
    void accumulate(Sum& sum, int i, int j, double value);
    void read_as_fractions(Residuals& residuals) const;

    int n_;
    std::vector<Entry> terms_;
    std::vector<Entry> spilled_;  ///< What the sums below could not hold.
    std::vector<Sum> linear_;
    std::vector<double> diagonal_;
    Sum constant_;
    double uncertainty_ = 0;
    std::vector<Constraint> constraints_;
    std::vector<QuadraticConstraint> quadratic_constraints_;
    double decimal_scale_ = 1;  ///< A power of ten, or 0 once a term is no short decimal.
    double total_size_ = 0;     ///< Of the terms other than the constant.
    double denominator_ = 0;
    double reading_error_ = 0;
    bool derived_ = false;
};

}  // namespace bqpgap
