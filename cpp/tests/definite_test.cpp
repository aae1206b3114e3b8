#include "linalg/definite.hpp"

#include <doctest/doctest.h>

#include <cmath>
#include <vector>

using namespace bqpgap;

namespace {

/// The lower triangle of scale * (a path's Laplacian + lowest * I), with that smallest eigenvalue.
Matrix path(int n, double lowest, double scale = 1) {
    Matrix A(n, n);
    for (int i = 0; i < n; ++i) {
        A(i, i) = scale * (lowest + (i > 0) + (i + 1 < n));
        if (i > 0) A(i, i - 1) = -scale;
    }
    return A;
}

}  // namespace

TEST_CASE("a singular matrix is proven nearly semidefinite, and an indefinite one is not") {
    Control control({.threads = 2});
    for (const int n : {1, 2, 30, 1000}) {
        const auto error = prove_nearly_psd(path(n, 0), control);
        CHECK(error.value_or(1) <= 1e-15 * n * (n + 6));
        CHECK(!prove_nearly_psd(path(n, -0x1p-24), control));
    }
    CHECK(prove_nearly_psd(Matrix(), control) == 0.0);
    CHECK(!prove_nearly_psd(path(3, NAN), control));
}

TEST_CASE("the error of a proof covers a negative eigenvalue that slips through") {
    Control control;
    CHECK(prove_nearly_psd(path(30, -0x1p-48), control).value() >= 0x1p-48);
}

TEST_CASE("the eigenvalue bound is below the smallest eigenvalue and close to it, at any scale") {
    Control control;
    for (const int n : {1, 5, 40, 650})
        for (const double scale : {0x1p-300, 1.0, 0x1p300}) {
            // ones - I has the eigenvalues -1 and n - 1, where Gershgorin's bound is 1 - n.
            Matrix A(n, n);
            for (int j = 0; j < n; ++j)
                for (int i = j + 1; i < n; ++i) A(i, j) = scale;
            const double lowest = n > 1 ? -1 : 0;
            const double bound = lowest_eigenvalue_bound(A, control) / scale;
            CHECK(bound <= lowest);
            CHECK(bound >= lowest - 1e-6);
        }
}

TEST_CASE("a stopped proof of a large matrix claims nothing, and the bound falls back to discs") {
    Control control({.seconds = 0});
    CHECK(!prove_nearly_psd(path(700, 1), control));
    const double bound = lowest_eigenvalue_bound(path(700, -3), control);
    CHECK(bound <= -3);
    CHECK(bound > -3.001);
}

TEST_CASE("the sparse factorisation tells the smallest eigenvalue of a torus, which is -4") {
    constexpr int side = 22, n = side * side;
    SparseSymmetric A;
    for (int i = 0; i < n; ++i) {
        for (const int step : {1, side, n - side, n - 1}) {
            A.columns.push_back((i + step) % n);
            A.values.push_back(-1);
        }
        A.starts.push_back(A.values.size());
    }
    Control control;
    const Elimination plan = plan_elimination(A, infinity, control).value();
    CHECK(plan.tail() < n / 2);
    const std::vector<double> zero(n);
    CHECK(prove_eigenvalue_floor(A, zero, -4, plan, control).value_or(0) <= -4);
    CHECK(!prove_eigenvalue_floor(A, zero, -4 + 1e-8, plan, control));
}
