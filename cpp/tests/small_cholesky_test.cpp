#include "linalg/small_cholesky.hpp"

#include <doctest/doctest.h>

namespace bqpgap {
namespace {

/// The second difference matrix. Its inverse has (min(i, j) + 1) (n - max(i, j)) / (n + 1).
Matrix second_differences(int n) {
    Matrix A(n, n);
    for (int i = 0; i < n; ++i) A(i, i) = 2;
    for (int i = 1; i < n; ++i) A(i, i - 1) = -1;
    return A;
}

}  // namespace

TEST_CASE("the quick Cholesky method inverts a matrix, and back, on each vector path") {
    for (int path = 0; path <= static_cast<int>(best_isa()); ++path) {
        const auto isa = static_cast<Isa>(path);
        Control control({.isa = isa});
        for (const int n : {1, 3, 8, 13, 24, 41, 64}) {
            Matrix A = second_differences(n);
            REQUIRE(quick_cholesky(A, control));
            quick_cholesky_invert(A, isa);
            Matrix back = A;
            REQUIRE(quick_cholesky(back, control));
            quick_cholesky_invert(back, isa);
            for (int j = 0; j < n; ++j) {
                for (int i = j; i < n; ++i) {
                    CHECK(A(j, i) == doctest::Approx((j + 1.0) * (n - i) / (n + 1)));
                    CHECK(back(i, j) == doctest::Approx(second_differences(n)(i, j)));
                }
            }
            Matrix indefinite = second_differences(n);
            indefinite(n - 1, n - 1) = (n - 1.0) / n - 0.01;
            CHECK_FALSE(quick_cholesky(indefinite, control));
        }
    }
}

}  // namespace bqpgap
