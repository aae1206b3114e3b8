// Symmetric matrices reduced to tridiagonal form, for estimates of their smallest eigenvalue.
// Nothing here is a proof: see definite.hpp.
#pragma once

#include <functional>
#include <vector>

#include "bqpgap/control.hpp"
#include "bqpgap/matrix.hpp"

namespace bqpgap {

/// Up to here `tridiagonalize` takes well under 0.1 s, so it needs no polling.
inline constexpr int largest_direct_order = 600;

struct Tridiagonal {
    std::vector<double> diagonal;
    std::vector<double> beside;  ///< Entry i joins rows i and i + 1.

    /// The smallest eigenvalue, to rounding. There must be at least one row.
    double lowest() const;
};

/// U'AU for an orthogonal U whose first column is the first unit vector. It reads the lower
/// triangle.
Tridiagonal tridiagonalize(Matrix A);

/// Writes Ax to y.
using SymmetricProduct = std::function<void(const double* x, double* y)>;

/// Builds the tridiagonal form one row at a time, in O(n) memory. Lost orthogonality only repeats
/// eigenvalues that have converged, so no basis is kept.
class Lanczos {
public:
    Lanczos(SymmetricProduct product, std::vector<double> start);

    /// Adds a row. False if the steps so far span an invariant subspace, so that it was the last.
    bool step();
    const Tridiagonal& form() const { return form_; }

private:
    SymmetricProduct product_;
    std::vector<double> previous_, current_, next_;
    Tridiagonal form_;
};

/// The same numbers in (-0.5, 0.5) on every call: a start that favours no direction.
std::vector<double> random_direction(std::size_t n);

struct Estimate {
    double value = 0;
    double error = 0;  ///< A guess at how far below `value` the truth is.
};

/// The largest step limit up to `steps` at which the guess of the error is sound, or the least one.
int lanczos_checkpoint(double steps);

/// Takes Lanczos steps until the error is within `tolerance`, or the steps or the time are up.
Estimate lanczos_lowest(int n, const SymmetricProduct& product, double tolerance, int step_limit,
                        Control& control);

}  // namespace bqpgap
