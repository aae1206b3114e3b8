// At a feasible point, a row with tolerance t has (a'x - b)² <= t² if it is an equality, and
// a'x - b <= t in any case. So adding weight * ((a'x - b)² - t²), or (a'x - b - t) times a factor
// that is not negative, raises f at no feasible point. Weights and factors only decide the
// strength.
#include "sdp/lagrangian.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>
#include <vector>

#include "linalg/definite.hpp"
#include "linalg/rounding.hpp"
#include "model/dense_form.hpp"
#include "sdp/dual_point.hpp"
#include "sdp/interior_point.hpp"
#include "sdp/products.hpp"
#include "sdp/rows.hpp"

namespace bqpgap {
namespace {

/// A penalty that is this many times the objective's norm loses about the inverse of the bound.
/// A much larger one would lose more than that to rounding.
constexpr double stiff_penalty = 0x1p16;
/// Where only the low-rank descent is affordable, a stiffer penalty than this would stall it.
constexpr double soft_penalty = 4;
/// A row that is nearly a combination of others gets up to this much more weight.
constexpr double largest_boost = 64;
/// The penalties may add this many terms: about 1 GiB while the problem is built.
constexpr double largest_fill = 2e7;
/// Outside this range of magnitudes, the penalties could leave the range that a Problem allows.
constexpr double largest_magnitude = 1e85;
/// A cap on the multipliers of inequalities, over the norm of the objective, for the same reason.
constexpr double largest_weight = 1e15;
/// A smaller term goes into the uncertainty instead, so that nothing underflows.
constexpr double negligible_term = 1e-105;
/// The gap, relative to the objective's magnitude, at which the rows' multipliers are good enough.
constexpr double multiplier_gap = 1e-7;
/// The same, when there are no multipliers to find and the question is only feasibility.
constexpr double feasibility_gap = 0.1;

std::vector<int> nonzeros(const std::vector<double>& values) {
    std::vector<int> indices;
    for (int i = 0; i < std::ssize(values); ++i)
        if (values[i] != 0) indices.push_back(i);
    return indices;
}

/// f without its constraints, and terms that are at most 0 where those hold.
class Lagrangian {
public:
    explicit Lagrangian(const Problem& problem) : builder_(problem.size()) {
        for (int i = 0; i < problem.size(); ++i) {
            builder_.add_linear(i, 2 * problem.linear()[i]);
            for (std::size_t k = 0; const int j : problem.neighbours(i))
                if (const double coupling = problem.couplings(i)[k++]; j < i)
                    builder_.add_quadratic(i, j, 2 * coupling);
        }
        builder_.add_constant(problem.constant());
        builder_.add_uncertainty(problem.uncertainty());
    }

    void add_square(const Constraint& row, double weight) {
        const std::vector<int> support = nonzeros(row.a);
        fill_ += std::pow(support.size(), 2) / 2;
        if (fill_ > largest_fill) return;
        // The weight is a power of two, so only the products of two entries round.
        for (const int i : support) {
            const double scaled = weight * row.a[i];
            for (const int j : support)
                if (j < i) builder_.add_quadratic(i, j, product(2 * scaled, row.a[j]));
            builder_.add_linear(i, product(-2 * scaled, row.b));
            builder_.add_constant(product(scaled, row.a[i]));
        }
        builder_.add_constant(product(weight * row.b, row.b));
        allow(weight * row.tolerance, row.tolerance);
    }

    void add_product(const Constraint& row, const Factor& factor) {
        // Rounding the mean up leaves a factor that is not negative.
        double mean = factor.constant;
        for (const double slope : factor.slopes) mean = add_up(mean, std::abs(slope));
        if (mean == 0) return;
        const std::vector<int> varying = nonzeros(factor.slopes);
        for (const int i : nonzeros(row.a)) {
            for (const int j : varying) {
                const double term = product(row.a[i], factor.slopes[j]);
                i == j ? builder_.add_constant(term) : builder_.add_quadratic(i, j, term);
            }
            builder_.add_linear(i, product(row.a[i], mean));
        }
        for (const int j : varying) builder_.add_linear(j, product(-row.b, factor.slopes[j]));
        builder_.add_constant(product(-row.b, mean));
        allow(varying.empty() ? mean : 2 * mean, row.tolerance);
    }

    Problem build() const {
        ProblemBuilder builder = builder_;
        builder.add_uncertainty(add_up(error_.value(), error_.error()));
        return builder.build();
    }

private:
    /// The rounded product. Its error is recorded.
    double product(double a, double b) {
        const double rounded = a * b;
        if (std::abs(rounded) < negligible_term) {
            if (b != 0) error_ += 2 * negligible_term;
            return 0;
        }
        error_ += std::abs(std::fma(a, b, -rounded));
        return rounded;
    }

    void allow(double a, double b) { error_ += product(a, b); }

    ProblemBuilder builder_;
    Sum error_;
    double fill_ = 0;
};

/// About the spectral norm of a random matrix with the same entries, or 1 for a zero objective.
double objective_scale(const Problem& problem) {
    double square = 0;
    for (int i = 0; i < problem.size(); ++i) {
        square += 2 * problem.linear()[i] * problem.linear()[i];
        for (const double coupling : problem.couplings(i)) square += coupling * coupling;
    }
    return binary_scale(4 * std::sqrt(square / problem.size()));
}

/// Whether y, shifted to feasibility, proves that `relaxed` is everywhere above `ceiling`.
bool stays_above(const Problem& relaxed, const std::vector<double>& y, double ceiling,
                 Control& control) {
    if (dual_bound(relaxed, y) <= ceiling) return false;
    Matrix S = homogeneous_matrix(relaxed);
    for (int i = 0; i < S.rows(); ++i) S(i, i) = y[i];
    return dual_bound(relaxed, lift(y, lowest_eigenvalue_bound(S, control))) > ceiling;
}

}  // namespace

std::optional<Problem> relax_constraints(const Problem& problem, Control& control) {
    std::optional<Rows> rows = classify_rows(problem, control);
    if (!rows) return std::nullopt;
    const int n = problem.size();
    const double size = std::max(problem.magnitude(), std::abs(problem.constant()));
    const bool tiny = problem.magnitude() > 0 && problem.magnitude() < 1 / largest_magnitude;
    if ((rows->equalities.empty() && rows->inequalities.empty()) || size > largest_magnitude ||
        tiny)
        return problem.without_constraints();

    const bool affordable = n < largest_interior_order;
    const double scale = objective_scale(problem);
    const double penalty = scale * (affordable ? stiff_penalty : soft_penalty);
    Lagrangian lagrangian(problem);
    for (std::size_t k = 0; k < rows->equalities.size(); ++k) {
        const double boost = binary_scale(std::clamp(2 / rows->novelty[k], 1.0, largest_boost));
        lagrangian.add_square(rows->equalities[k], penalty * boost);
    }
    for (const Constraint& row : rows->forcing) lagrangian.add_product(row, {{}, penalty});
    Problem relaxed = lagrangian.build();

    // One equality within reach always has a point in the relaxation.
    const std::vector<Constraint>& inequalities = rows->inequalities;
    if (!affordable || (inequalities.empty() && rows->equalities.size() < 2)) return relaxed;
    const Products products(inequalities, n);

    const double ceiling =
        add_up(problem.constant(), add_up(problem.magnitude(), problem.uncertainty()));
    const double span = std::max(problem.magnitude(), scale);
    const InteriorGoal goal{
        .absolute_gap = span * (inequalities.empty() ? feasibility_gap : multiplier_gap),
        .cutoff = ceiling + span - relaxed.constant()};
    // The other half of the time is for the bound of the result.
    Control part(control, control.remaining() / 2, 1);
    const InteriorSolution dual =
        solve_interior(homogeneous_matrix(relaxed), products.rows(), goal, part);
    if (!dual.finished) return relaxed;  // Its multipliers could weaken the bound.

    if (!inequalities.empty()) {
        const std::vector<Factor> factors =
            products.combine(dual.row_multipliers, goal.absolute_gap, largest_weight * scale);
        for (std::size_t k = 0; k < inequalities.size(); ++k)
            lagrangian.add_product(inequalities[k], factors[k]);
        relaxed = lagrangian.build();
    }
    if (stays_above(relaxed, dual.multipliers, ceiling, control)) return std::nullopt;
    return relaxed;
}

}  // namespace bqpgap
