#include "bqpgap/arrangement.hpp"

#include <doctest/doctest.h>

#include <array>
#include <cmath>
#include <random>
#include <set>
#include <stdexcept>

#include "arrangement/best_cell.hpp"
#include "oracle.hpp"

using namespace bqpgap;

namespace {

struct Planes {
    Matrix A;
    std::vector<double> b;
};

template <class Draw>
Planes draw_planes(int n, int d, Draw draw) {
    Planes planes{Matrix(n, d), std::vector<double>(n)};
    for (double& entry : planes.A) entry = draw();
    for (double& entry : planes.b) entry = draw();
    return planes;
}

Planes generic_planes(int n, int d) {
    std::mt19937 random(n);
    return draw_planes(n, d, [&] { return std::normal_distribution()(random); });
}

long double form_value(const Planes& form, const Point& x) {
    long double value = 0;
    for (int j = 0; j < form.A.columns(); ++j) {
        long double sum = 0;
        for (int i = 0; i < form.A.rows(); ++i) sum += x[i] * form.A(i, j);
        value += sum * sum;
    }
    for (int i = 0; i < form.A.rows(); ++i) value += 2 * x[i] * form.b[i];
    return value;
}

/// On each vector path, the best cell is within its margin of `maximum`, and the margin is small.
void check_best_cell(const Planes& form, long double maximum, int threads) {
    for (int isa = 0; isa <= static_cast<int>(best_isa()); ++isa) {
        Control control({.threads = threads, .isa = static_cast<Isa>(isa)});
        const BestCell best = best_cell(form.A, form.b, control);
        REQUIRE(best.finished);
        CHECK(std::ranges::count(best.x, 0) == 0);
        CHECK(form_value(form, best.x) + best.margin >= maximum);
        if (maximum > 0) CHECK(best.margin <= 1e-10 * maximum);
    }
}

}  // namespace

TEST_CASE("the visitor meets each cell once, and the counts agree") {
    const auto [A, b] = generic_planes(20, 3);
    constexpr std::uint64_t expected = 1 + 20 + 190 + 1140;
    Control control({.threads = 3});
    std::multiset<Point> cells;
    CHECK(for_each_cell(A, b, control, [&](auto signs) {
        cells.emplace(signs.begin(), signs.end());
        return true;
    }));
    CHECK(cells.size() == expected);
    CHECK(std::ranges::adjacent_find(cells) == cells.end());
    CHECK(count_cells(A, b, control) == expected);
    CHECK(count_cells(A, b, control, 1e-12) == expected);
    CHECK(count_cells_up_to(expected, A, b, control) == expected);
    CHECK_FALSE(count_cells_up_to(expected - 1, A, b, control));
}

TEST_CASE("the braid arrangement has d! cells in each arithmetic, on several threads") {
    constexpr int d = 6;
    for (const auto& [step, tolerance] : {std::pair(0.0, 0.0), {0.1, 0.0}, {0.1, 1e-9}}) {
        Matrix A(d * (d - 1) / 2, d);
        for (int i = 0, row = 0; i < d; ++i) {
            for (int j = 0; j < i; ++j, ++row) {
                A(row, i) = 1 + step * i;
                A(row, j) = -(1 + step * j);
            }
        }
        Control control({.threads = 3});
        CHECK(count_cells(A, std::vector<double>(A.rows()), control, tolerance) == 720);
    }
}

TEST_CASE("the visitor or the control stops an endless enumeration") {
    const auto [A, b] = generic_planes(100, 8);
    Control control({.threads = 2});
    int seen = 0;
    CHECK_FALSE(for_each_cell(A, b, control, [&](auto) { return ++seen < 10; }));
    CHECK(seen == 10);
    CHECK_FALSE(for_each_cell(A, b, control, [&](auto) {
        control.interrupt();
        return true;
    }));
    CHECK_FALSE(count_cells(A, b, control));

    for (const double seconds : {0.0, 0.05}) {
        Control brief({.seconds = seconds, .threads = 2});
        const BestCell best = best_cell(A, b, brief);
        CHECK_FALSE(best.finished);
        CHECK(std::ranges::count(best.x, 1) + std::ranges::count(best.x, -1) == 100);
    }
}

TEST_CASE("bad planes are refused") {
    auto [A, b] = generic_planes(3, 2);
    Control control;
    CHECK_THROWS_AS(count_cells(A, {}, control), std::invalid_argument);
    A(0, 0) = infinity;
    CHECK_THROWS_AS(count_cells(A, b, control), std::invalid_argument);
}

TEST_CASE("the best cell is the maximum over the cube, however degenerate or scaled the form") {
    std::mt19937 random(1);
    for (int trial = 0; trial < 300; ++trial) {
        CAPTURE(trial);
        const int n = random() % 11, rank = random() % (trial % 10 == 0 ? 12 : 5);
        const double blur = std::array{0.0, 1e-16, 1e-9, 1.0}[random() % 4];
        Planes form = draw_planes(n, rank, [&] {
            return static_cast<int>(random() % 3) - 1 + blur * std::normal_distribution()(random);
        });
        const double scale = std::array{1.0, 1e-9, 1e9, 1e-100, 1e100}[random() % 5];
        const double linear = std::array{0.0, 1e-12, 1.0, 30.0}[random() % 4];
        for (double& entry : form.A) entry *= scale;
        for (double& entry : form.b) entry *= linear * scale * scale;
        long double maximum = 0;
        testing::for_each_point(
            n, [&](const Point& x) { maximum = std::max(maximum, form_value(form, x)); });
        check_best_cell(form, maximum, 1 + trial % 2);
    }
}

TEST_CASE("the best cell in general position is the best of those that the visitor meets") {
    std::mt19937 random(1);
    for (int trial = 0; trial < 24; ++trial) {
        CAPTURE(trial);
        const int rank = 3 + trial % 6, n = std::array{36, 22, 16, 14, 13, 12}[trial % 6];
        Planes form = draw_planes(n, rank, [&] { return std::normal_distribution()(random); });
        for (double& entry : form.b) entry *= std::array{0.0, 0.01, 1.0, 5.0}[trial / 6];
        long double maximum = 0;
        Control control;
        for_each_cell(form.A, form.b, control, [&](std::span<const std::int8_t> signs) {
            maximum = std::max(maximum, form_value(form, {signs.begin(), signs.end()}));
            return true;
        });
        check_best_cell(form, maximum, 1 + trial % 2);
    }
}

TEST_CASE("the best cell of a regular polygon with repeated corners is a half-plane") {
    constexpr int corners = 151, copies = 3;
    const double angle = 2 * std::acos(-1.0) / corners;
    Planes form{Matrix(corners * copies, 6), std::vector<double>(corners * copies)};
    Point half(corners * copies);
    for (int i = 0; i < corners * copies; ++i) {
        // Six columns of rank 2, up to rounding: in general position they would never finish.
        for (int j = 0; j < 6; ++j) form.A(i, j) = std::cos(angle * i + j * std::acos(0.5));
        half[i] = i % corners < corners / 2 ? 1 : -1;
    }
    check_best_cell(form, form_value(form, half), 2);
}
