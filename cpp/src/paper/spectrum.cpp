#include "paper/spectrum.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

#include "linalg/lapack.hpp"
#include "model/dense_form.hpp"
#include "paper/nullity.hpp"
#include "paper/subspace.hpp"
#include "paper/tuning.hpp"

namespace bqpgap {
namespace {

/// Room for LAPACK's blocked code, per row, and so the width of a panel.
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

Spectrum::Spectrum(const Problem& problem, std::span<const double> multipliers, Control& control)
    : reflectors_(coupling_matrix(problem)),
      reflector_scales_(problem.size()),
      diagonal_(problem.size()),
      subdiagonal_(problem.size()) {
    const int n = problem.size(), work_size = work_per_row * n;
    if (n == 0) return;
    for (int i = 0; i < n; ++i) reflectors_(i, i) = multipliers[i];
    std::vector<double> work(work_size);
    int done = 0, info = 0;
    for (; n - done > paper::tuning::largest_unpolled_order; done += work_per_row) {
        if (control.should_stop()) {
            diagonal_.clear();
            return;
        }
        reduce_panel(done, work);
    }
    const int rest = n - done;
    lapack().dsytrd("L", &rest, &reflectors_(done, done), &n, &diagonal_[done], &subdiagonal_[done],
                    &reflector_scales_[done], work.data(), &work_size, &info);
    lowest_.values = diagonal_;
    work = subdiagonal_;
    lapack().dsterf(&n, lowest_.values.data(), work.data(), &info);
    check(info);
}

// One step of the blocked Householder reduction, which leaves what `dsytrd` itself would.
void Spectrum::reduce_panel(int first, std::vector<double>& work) {
    Matrix& A = reflectors_;
    const int n = A.rows(), width = work_per_row, next = first + width;
    const int height = n - first, below = n - next;
    lapack().dlatrd("L", &height, &width, &A(first, first), &n, &subdiagonal_[first],
                    &reflector_scales_[first], work.data(), &n);
    lapack().dsyr2k("L", "N", &below, &width, &fortran::minus_one, &A(next, first), &n,
                    &work[width], &n, &fortran::one, &A(next, next), &n);
    for (int j = first; j < next; ++j) {
        A(j + 1, j) = subdiagonal_[j];
        diagonal_[j] = A(j, j);
    }
}

Spectrum::Spectrum(Eigenpairs lowest) : lowest_(std::move(lowest)) {}

Matrix Spectrum::vectors(int count) const {
    Control unlimited;
    return vectors(count, unlimited);
}

Matrix Spectrum::vectors(int count, Control& control) const {
    if (diagonal_.empty()) return first_columns(lowest_.vectors, count);
    const int n = reflectors_.rows(), work_size = work_per_row * n;
    if (count == 0) return {n, 0};
    Matrix U = tridiagonal_vectors(count);
    std::vector<double> work(work_size);
    int info = 0;
    constexpr int batch = paper::tuning::largest_unpolled_order;
    for (int first = 0; first < count; first += batch) {
        if (count > batch && control.should_stop()) return {};
        const int width = std::min(batch, count - first);
        lapack().dormtr("L", "L", "N", &n, &width, reflectors_.data(), &n, reflector_scales_.data(),
                        U.column(first), &n, work.data(), &work_size, &info);
    }
    return U;
}

Matrix Spectrum::tridiagonal_vectors(int count) const {
    const int n = reflectors_.rows(), work_size = work_per_row * n;
    const int first = 1, last = count <= paper::tuning::few_vectors ? count : n;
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

Spectrum lowest_spectrum(const Problem& problem, std::span<const double> multipliers,
                         const Matrix& factor, int level, Control& control) {
    const int n = problem.size();
    if (n > paper::tuning::largest_spectrum_order ||
        (n > paper::tuning::largest_unpolled_order && control.should_stop()))
        return {};
    if (n <= paper::tuning::largest_reduced_order) return {problem, multipliers, control};

    int count = primal_rank(factor, n) + paper::tuning::spare_values;
    if (level + paper::tuning::spare_values <= paper::tuning::most_values)
        count = std::max(count, level + paper::tuning::spare_values);
    Eigenpairs lowest;
    for (; count <= paper::tuning::most_values; count *= 2) {
        lowest = lowest_eigenpairs(problem, multipliers, count, control);
        if (control.should_stop()) return {};
        const int zeros = nullity(lowest.values, eigenvalue_scale(problem), factor, n);
        if (zeros < count) break;
    }
    return Spectrum(std::move(lowest));
}

}  // namespace bqpgap
