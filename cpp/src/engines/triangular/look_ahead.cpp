// Rows and tables list the variables from the last depth to the first, so that the free ones of
// every level come first.
#include "engines/triangular/look_ahead.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "engines/triangular/tuning.hpp"
#include "linalg/norms.hpp"
#include "linalg/rounding.hpp"
#include "linalg/small_cholesky.hpp"

namespace bqpgap {
namespace {

using kernels::row_unit;

enum Table : std::uint8_t { slopes_table, up_table, down_table, weights_table, table_kinds };

/// Past this |ŷ| or |g|, a number of the kernel could overflow.
constexpr double largest_move = 1e4;
/// Beside a larger pivot, the entries that the float32 tables drop are far less than a rounding.
constexpr double least_pivot = 1e-6;

std::int16_t wrapped(double value) { return std::int16_t(std::lrint(value * row_unit)); }

/// The g with L_FF g = -L_Fd, by substitution. R is U with its rows and its columns reversed, and
/// transposed, so a column of L is in one piece. The variable at `free` is the one being fixed.
std::vector<double> slopes_of(const Matrix& R, int free) {
    std::vector<double> g(free);
    for (int i = 0; i < free; ++i) g[i] = -R(i, free);
    for (int j = free - 1; j >= 0; --j) {
        const double step = g[j] /= R(j, j);
        const double* column = R.column(j);
        for (int i = 0; i < j; ++i) g[i] -= step * column[i];
    }
    return g;
}

/// Makes weights that are about right into ones with D <= L_FF'L_FF.
class WeightProver {
public:
    WeightProver(const Matrix& M, const std::vector<int>& order)
        : variables_(order.rbegin(), order.rend()), M_(M.rows(), M.rows()) {
        double trace = 0;
        for (int j = 0; j < M.rows(); ++j) {
            for (int i = j; i < M.rows(); ++i) M_(i, j) = M(variables_[i], variables_[j]);
            trace += M_(j, j);
        }
        // A Cholesky factorisation that ends is that of a matrix within γ trace of the given one,
        // in the 2-norm. There are two: L itself, and the one below, which proves its matrix
        // definite. The third share is for forming that.
        margin_ = 3.01 * blas_roundoff(M.rows() + 3) * trace;
    }

    /// Shrinks the `guess` until it is proven. The weights stay as they are if that fails.
    void improve(std::vector<double>& weights, const std::vector<double>& guess, Control& control) {
        namespace tuning = triangular::tuning;
        const int free = static_cast<int>(weights.size());
        std::vector<double> trial(free);
        for (double cut = shrink_; cut < 1 && !control.should_stop();
             cut *= tuning::shrink_growth) {
            Matrix A(free, free);
            for (int j = 0; j < free; ++j) {
                trial[j] = std::max(0.0, (1 - cut) * guess[variables_[j]]);
                std::copy_n(M_.column(j) + j, free - j, &A(j, j));
                A(j, j) -= trial[j] + margin_;
            }
            if (!quick_cholesky(A, control)) continue;
            weights = trial;
            shrink_ = std::max(tuning::least_shrink, cut * tuning::shrink_decay);
            return;
        }
    }

private:
    std::vector<int> variables_;
    Matrix M_;
    double margin_ = 0;
    double shrink_ = triangular::tuning::least_shrink;
};

}  // namespace

LookAhead::LookAhead(int levels)
    : root_((levels / kernels::row_padding + 1) * kernels::row_padding),
      tables_(root_.size() * levels * table_kinds),
      errors_(levels) {
    for (int depth = 0; depth < levels; ++depth)
        levels_.push_back({levels - 1 - depth, 1, table(depth, slopes_table),
                           table(depth, up_table), table(depth, down_table),
                           table(depth, weights_table), 0});
}

std::int16_t* LookAhead::table(int depth, int kind) {
    return tables_.data() + root_.size() * (depth * table_kinds + kind);
}

void LookAhead::set_slopes(int depth, std::span<const double> slopes) {
    const int repeats = levels_[depth].repeats = int(largest_entry(slopes) * 1.001) + 1;
    for (int j = 0; j < std::ssize(slopes); ++j) {
        table(depth, slopes_table)[j] = wrapped(slopes[j] / repeats);
        table(depth, up_table)[j] = wrapped(2 * slopes[j]);
        table(depth, down_table)[j] = std::int16_t(-table(depth, up_table)[j]);
        if (depth == 0) root_[j] = wrapped(slopes[j] - 1);
    }
}

void LookAhead::set_weights(int depth, std::span<const double> weights) {
    const double step = 1.001 * std::max(one_norm(weights) / kernels::weight_budget,
                                         largest_entry(weights) / row_unit);
    // Smaller weights would make subnormal products, and prune nothing.
    if (step < 1e-20) return;
    levels_[depth].scale = float(step * 2 / row_unit);
    for (int j = 0; j < std::ssize(weights); ++j)
        table(depth, weights_table)[j] = std::int16_t(weights[j] / step);
}

std::optional<LookAhead> LookAhead::make(const Matrix& M, const OrderedCholesky& factor,
                                         const LookAheadPlan& plan, double unit,
                                         double entry_roundoff, Control& control) {
    const int n = M.rows();
    Matrix R(n, n);
    for (int d = 0; d < n; ++d)
        for (int j = 0; j <= d; ++j) R(n - 1 - d, n - 1 - j) = factor.U(j, d);

    LookAhead result(n);
    WeightProver prover(M, factor.order);
    std::vector<double> weights(n), scaled;
    // How far each entry of a row may be from the ŷ of exact arithmetic on the computed slopes.
    std::vector<double> errors(n);
    double inverse_squares = 0, reach_squares = 0;
    for (int depth = 0; depth < n; ++depth) {
        if (control.should_stop()) return std::nullopt;
        const int free = n - 1 - depth;
        const std::vector<double> slopes = slopes_of(R, free);
        const double pivot = factor.U(depth, depth),
                     row_norm = one_norm(column_of(factor.U, depth));
        const double reach = row_norm / pivot;  // No |δ| is larger.
        if (!(reach < largest_move && one_norm(slopes) < largest_move &&
              pivot > least_pivot * unit))
            return std::nullopt;
        result.set_slopes(depth, slopes);
        inverse_squares += (1 + inner(slopes, slopes)) / (pivot * pivot);
        reach_squares += row_norm * row_norm;

        // Each product and each table entry is within half a unit. A child takes `repeats` products
        // with a slope, and at most (reach + 1) / 2 jumps. Its δ is within a unit and the
        // float32's.
        const double rounding = (result.levels_[depth].repeats + (reach + 1) / 4) / row_unit;
        const double move_error = 1.0 / row_unit + (entry_roundoff + 8 * float_roundoff) * reach;
        weights.resize(free);
        if (free > 0 && !plan.weights[depth].empty())
            prover.improve(weights, plan.weights[depth], control);
        scaled.clear();
        double squares = 0;
        for (int j = 0; j < free; ++j) {
            errors[j] += rounding + std::abs(slopes[j]) * move_error;
            scaled.push_back(weights[j] / unit / unit);
            squares += scaled[j] * errors[j] * errors[j];
        }
        result.set_weights(depth, scaled);
        result.errors_[depth] = float(1.001 * std::sqrt(squares));
    }

    // The slopes over their pivots are the columns of a K with |LK - I| <= γ|L||K| (Higham, Theorem
    // 8.5), and ŷ comes from K times the fixed entries e of Ly. Those of the true inverse differ
    // from it by at most |(LK - I)e| in the norm of M_FF, and so in that of D.
    const double residual = blas_roundoff(n + 1) * two_norm(factor.U) * std::sqrt(inverse_squares);
    for (float& error : result.errors_)
        error += float(1.001 * residual * std::sqrt(reach_squares) / unit);
    return result;
}

}  // namespace bqpgap
