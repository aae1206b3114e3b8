#include "paper/spectrum.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

#include "linalg/lapack.hpp"
#include "model/dense_form.hpp"
#include "paper/nullity.hpp"
#include "paper/subspace.hpp"

namespace bqpgap {
namespace {

/// A slow machine's seconds for the reduction, over n^3.
constexpr double reduction_seconds = 4e-10;
/// Ctrl-C has to wait for a reduction, so none may take longer.
constexpr double longest_reduction = 0.7;
/// A reduction this short is done even when the time is up, so that the result is complete.
constexpr double negligible_seconds = 0.02;
/// Beyond this order, the search gains less than the error of the SDP, and M takes much memory.
constexpr int largest_order = 3000;
/// The eigenvalues to compute past the expected nullity, so that its jump shows.
constexpr int spare_values = 4;
/// Subspace iteration is for a few eigenvalues.
constexpr int most_values = 100;
/// Inverse iteration is quadratic in the size of a cluster, so beyond this all vectors are cheaper.
constexpr int few_vectors = 32;
/// Room for LAPACK's blocked code, per row.
constexpr int work_per_row = 32;

void check(int info) {
    if (info != 0) throw std::runtime_error("the eigenvalue iteration did not converge");
}

}  // namespace

Matrix first_columns(const Matrix& A, int count) {
    Matrix first(A.rows(), count);
    std::copy(A.column(0), A.column(count), first.begin());
    return first;
}

Spectrum::Spectrum(const Problem& problem, std::span<const double> multipliers)
    : reflectors_(coupling_matrix(problem)),
      reflector_scales_(problem.size()),
      diagonal_(problem.size()),
      subdiagonal_(problem.size()) {
    const int n = problem.size(), work_size = work_per_row * n;
    if (n == 0) return;
    for (int i = 0; i < n; ++i) reflectors_(i, i) = multipliers[i];
    std::vector<double> work(work_size);
    int info = 0;
    lapack().dsytrd("L", &n, reflectors_.data(), &n, diagonal_.data(), subdiagonal_.data(),
                    reflector_scales_.data(), work.data(), &work_size, &info);
    lowest_.values = diagonal_;
    work = subdiagonal_;
    lapack().dsterf(&n, lowest_.values.data(), work.data(), &info);
    check(info);
}

Spectrum::Spectrum(Eigenpairs lowest) : lowest_(std::move(lowest)) {}

Matrix Spectrum::vectors(int count) const {
    if (diagonal_.empty()) return first_columns(lowest_.vectors, count);
    const int n = reflectors_.rows(), work_size = work_per_row * n;
    if (count == 0) return {n, 0};
    Matrix U = tridiagonal_vectors(count);
    std::vector<double> work(work_size);
    int info = 0;
    lapack().dormtr("L", "L", "N", &n, &count, reflectors_.data(), &n, reflector_scales_.data(),
                    U.data(), &n, work.data(), &work_size, &info);
    return U;
}

Matrix Spectrum::tridiagonal_vectors(int count) const {
    const int n = reflectors_.rows(), work_size = work_per_row * n;
    const int first = 1, last = count <= few_vectors ? count : n;
    const double unused = 0;
    std::vector<double> diagonal = diagonal_, subdiagonal = subdiagonal_;
    std::vector<double> values(n), work(work_size);
    std::vector<int> support(2 * static_cast<std::size_t>(n)), integer_work(work_size);
    Matrix Z(n, last);
    int found = 0, info = 0;
    lapack().dstevr("V", "I", &n, diagonal.data(), subdiagonal.data(), &unused, &unused, &first,
                    &last, &unused, &found, values.data(), Z.data(), &n, support.data(),
                    work.data(), &work_size, integer_work.data(), &work_size, &info);
    // A vector that did not converge costs strength only, so `info` is of no concern.
    return first_columns(Z, count);
}

bool has_time_for_spectrum(Control& control) {
    return !control.should_stop() && control.remaining() >= longest_reduction;
}

Spectrum lowest_spectrum(const Problem& problem, std::span<const double> multipliers,
                         const Matrix& factor, int level, Control& control) {
    const int n = problem.size();
    const double seconds = reduction_seconds * std::pow(n, 3);
    if (seconds <= negligible_seconds) return {problem, multipliers};
    if (n > largest_order || control.should_stop()) return {};
    if (seconds <= std::min(longest_reduction, control.remaining())) return {problem, multipliers};

    int count = primal_rank(factor, n) + spare_values;
    if (level + spare_values <= most_values) count = std::max(count, level + spare_values);
    // The other half of the time is for the search.
    Control half(control, control.remaining() / 2, 1);
    Eigenpairs lowest;
    for (; count <= most_values; count *= 2) {
        lowest = lowest_eigenpairs(problem, multipliers, count, half);
        const int zeros = nullity(lowest.values, eigenvalue_scale(problem), factor, n);
        if (zeros < count || half.should_stop()) break;
    }
    return Spectrum(std::move(lowest));
}

}  // namespace bqpgap
