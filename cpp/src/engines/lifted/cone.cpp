#include "engines/lifted/cone.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "engines/lifted/tuning.hpp"
#include "linalg/dense.hpp"
#include "linalg/lapack.hpp"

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
    const int rank = int(std::ranges::count_if(last_.values, [](double v) { return v > 0; }));
    Matrix factor = positive_ = column_range(last_.vectors, size - rank, size);
    for (int k = 0; k < rank; ++k) {
        const double root = std::sqrt(last_.values[size - rank + k]);
        for (int i = 0; i < order; ++i) factor(i, k) *= root;
    }
    lapack().dsyrk("L", "N", &order, &rank, &fortran::one, factor.data(), &order, &fortran::zero,
                   X.data(), &order);
    return eigen_cost(size) + (face_ ? product_cost(order, size, order + 2 * size) : 0);
}

// In the basis of the eigenvectors, an entry between two positive eigenvalues stays, one between
// two others goes, and one between p > 0 and q <= 0 is scaled by p / (p - q).
double Cone::project_linearly(Matrix& X) const {
    const int order = X.rows(), size = last_.vectors.columns(), rank = positive_.columns();
    const int others = size - rank;
    mirror_lower(X);
    Matrix half = multiply(last_.vectors, multiply(X, positive_), Transpose::yes);
    for (int k = 0; k < rank; ++k) {
        const double p = last_.values[others + k];
        for (int i = 0; i < others; ++i) half(i, k) *= p / (p - last_.values[i]);
        for (int i = others; i < size; ++i) half(i, k) /= 2;
    }
    half = multiply(last_.vectors, half);
    lapack().dsyr2k("L", "N", &order, &rank, &fortran::one, half.data(), &order, positive_.data(),
                    &order, &fortran::zero, X.data(), &order);
    return product_cost(order, rank, 2 * (order + size)) + order * order;
}

}  // namespace bqpgap::lifted
