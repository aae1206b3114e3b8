#include "engines/lifted/cone.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>
#include <vector>

#include "engines/lifted/tuning.hpp"
#include "linalg/dense.hpp"
#include "linalg/lapack.hpp"
#include "runtime/parallel.hpp"

namespace bqpgap::lifted {
namespace {

double product_cost(double rows, double inner, double columns) {
    return 0.06 * rows * inner * columns;
}

Matrix column_range(const Matrix& A, int first, int end) {
    Matrix part(A.rows(), end - first);
    std::copy(A.column(first), A.column(end), part.data());
    return part;
}

}  // namespace

Matrix equality_matrix(const Model& model) {
    Matrix B(static_cast<int>(model.equalities.size()), model.n + 1);
    for (int k = 0; k < B.rows(); ++k) {
        for (const auto& [i, value] : model.equalities[k].entries) B(k, i) = value;
        B(k, model.n) = -model.equalities[k].side;
    }
    return B;
}

Cone::Cone(const Model& model, double unit) {
    if (model.equalities.empty()) return;
    Matrix B = equality_matrix(model);
    for (int k = 0; k < B.rows(); ++k) B(k, model.n) /= unit;
    const auto [values, vectors] = eigenpairs(multiply(B, B, Transpose::yes));
    int nullity = 0;
    while (nullity <= model.n && values[nullity] <= tuning::rank_tolerance * values.back())
        ++nullity;
    face_ = column_range(vectors, 0, nullity);
}

double Cone::project(Matrix& X) {
    const int order = X.rows(), size = face_ ? face_->columns() : order;
    if (face_) {
        mirror_lower(X);
        last_ = eigenpairs(multiply(*face_, multiply(X, *face_), Transpose::yes));
        last_.vectors = multiply(*face_, last_.vectors);
    } else {
        last_ = eigenpairs(X);
    }
    rank_ = int(std::ranges::count_if(last_.values, [](double v) { return v > 0; }));
    Matrix factor = column_range(last_.vectors, size - rank_, size);
    for (int k = 0; k < rank_; ++k) {
        const double root = std::sqrt(last_.values[size - rank_ + k]);
        for (int i = 0; i < order; ++i) factor(i, k) *= root;
    }
    lapack().dsyrk("L", "N", &order, &rank_, &fortran::one, factor.data(), &order, &fortran::zero,
                   X.data(), &order);
    return eigen_cost(size) + (face_ ? product_cost(order, size, order + 2 * size) : 0);
}

double Cone::project_linearly(Matrix& X, Control& control) const {
    const int order = X.rows(), size = last_.vectors.columns();
    const double cost = product_cost(order, rank_, 2 * (order + size));
    const int parts = int(std::clamp(cost / tuning::least_part, 1.0, double(control.threads())));
    mirror_lower(X);
    std::vector<Matrix> terms(parts);
    run_parallel(control, parts, [&](int k) {
        terms[k] = linear_term(X, size - rank_ + rank_ * k / parts,
                               size - rank_ + rank_ * (k + 1) / parts);
    });
    X = std::move(terms[0]);
    for (int k = 1; k < parts; ++k)
        std::transform(X.begin(), X.end(), terms[k].begin(), X.begin(), std::plus());
    return cost + order * order;
}

// In the basis of the eigenvectors, an entry between two positive eigenvalues stays, one between
// two others goes, and one between p > 0 and q <= 0 is scaled by p / (p - q).
Matrix Cone::linear_term(const Matrix& X, int first, int end) const {
    const int order = X.rows(), size = last_.vectors.columns(), count = end - first;
    const Matrix positive = column_range(last_.vectors, first, end);
    Matrix half = multiply(last_.vectors, multiply(X, positive), Transpose::yes);
    for (int k = 0; k < count; ++k) {
        const double p = last_.values[first + k];
        for (int i = 0; i < size; ++i)
            half(i, k) *= i < size - rank_ ? p / (p - last_.values[i]) : 0.5;
    }
    half = multiply(last_.vectors, half);
    Matrix term(order, order);
    lapack().dsyr2k("L", "N", &order, &count, &fortran::one, half.data(), &order, positive.data(),
                    &order, &fortran::one, term.data(), &order);
    return term;
}

}  // namespace bqpgap::lifted
