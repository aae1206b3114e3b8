// The lowest eigenpairs of S = Q + diag(λ), for the Q with a zero diagonal. Nothing here is proven.
#pragma once

#include <span>
#include <vector>

#include "bqpgap/control.hpp"
#include "bqpgap/matrix.hpp"
#include "bqpgap/problem.hpp"
#include "linalg/dense.hpp"

namespace bqpgap {

Matrix first_columns(const Matrix& A, int count);

/// Holds S reduced to tridiagonal form, so that only the eigenvectors asked for are computed.
class Spectrum {
public:
    Spectrum() = default;
    /// It has no values if `control` stops the reduction of a large matrix.
    Spectrum(const Problem& problem, std::span<const double> multipliers, Control& control);
    /// The lowest few, found some other way.
    explicit Spectrum(Eigenpairs lowest);

    /// Rising.
    const std::vector<double>& values() const { return lowest_.values; }
    /// The vectors of the first `count` values, one a column.
    Matrix vectors(int count) const;
    /// The same, or no columns if there are many and `control` stops the work.
    Matrix vectors(int count, Control& control) const;

private:
    void reduce_panel(int first, std::vector<double>& work);
    Matrix tridiagonal_vectors(int count) const;

    Eigenpairs lowest_;  ///< Has no vectors when the members below are in use.
    Matrix reflectors_;
    std::vector<double> reflector_scales_;
    std::vector<double> diagonal_;
    std::vector<double> subdiagonal_;
};

/// All the eigenvalues, up to the size where that is affordable. Otherwise
/// the lowest ones, past the nullity and `level` as far as those are small. None if the problem is
/// too large for the dense matrices of a level bound, or the time is up.
Spectrum lowest_spectrum(const Problem& problem, std::span<const double> multipliers,
                         const Matrix& factor, int level, Control& control);

}  // namespace bqpgap
