#include "engines/lifted/cone.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "engines/lifted/tuning.hpp"
#include "linalg/dense.hpp"
#include "linalg/lapack.hpp"

namespace bqpgap::lifted {
namespace {

/// The lower triangle of X becomes that of PXP, where P = I - UU'.
void remove_span(const Matrix& U, Matrix& X) {
    const int order = X.rows(), rank = U.columns();
    if (rank == 0) return;
    mirror_lower(X);
    Matrix G = multiply(X, U);
    const Matrix inner = multiply(U, multiply(U, G, Transpose::yes));
    std::transform(G.begin(), G.end(), inner.begin(), G.begin(),
                   [](double g, double h) { return g - h / 2; });
    lapack().dsyr2k("L", "N", &order, &rank, &fortran::minus_one, U.data(), &order, G.data(),
                    &order, &fortran::one, X.data(), &order);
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
    const int order = model.n + 1;
    int first = 0;
    while (first < order && values[first] <= tuning::rank_tolerance * values.back()) ++first;
    normals_ = Matrix(order, order - first);
    std::copy(vectors.column(first), vectors.column(order), normals_.data());
}

double Cone::project(Matrix& X) const {
    const int order = X.rows();
    remove_span(normals_, X);
    auto [values, vectors] = eigenpairs(X);
    int rank = 0;
    for (int k = 0; k < order; ++k) {
        if (values[k] <= 0) continue;
        ++rank;
        const double root = std::sqrt(values[k]);
        for (int i = 0; i < order; ++i) vectors(i, k) *= root;
    }
    lapack().dsyrk("L", "N", &order, &rank, &fortran::one, vectors.column(order - rank), &order,
                   &fortran::zero, X.data(), &order);
    return eigen_cost(order) + 0.15 * order * order * normals_.columns();
}

}  // namespace bqpgap::lifted
