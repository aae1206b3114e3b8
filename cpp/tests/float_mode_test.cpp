#include "runtime/float_mode.hpp"

#include <doctest/doctest.h>

#include <array>
#include <cfenv>
#include <cmath>

#include "bqpgap/arrangement.hpp"
#include "bqpgap/bound.hpp"
#include "bqpgap/bqpgap.h"
#include "oracle.hpp"
#include "runtime/parallel.hpp"

#ifdef __x86_64__
#include <xmmintrin.h>
#endif

using namespace bqpgap;
using namespace bqpgap::testing;

namespace {

/// Rounds in `direction` and flushes what underflows, for its own lifetime.
class HostMode {
public:
    explicit HostMode(int direction) {
        std::fesetround(direction);
#if defined(__x86_64__)
        _mm_setcsr(_mm_getcsr() | 0x8040);
#elif defined(__aarch64__)
        unsigned long fpcr = 0;
        asm volatile("mrs %0, fpcr" : "=r"(fpcr));
        asm volatile("msr fpcr, %0" : : "r"(fpcr | 1UL << 24));
#endif
    }
    ~HostMode() { std::fesetenv(FE_DFL_ENV); }
};

/// What arithmetic shows of the mode: how ±1/3 and 1/10 round, and whether underflow is gradual.
std::array<double, 4> probe() {
    volatile double one = 1, three = 3, ten = 10, tiny = 0x1p-1022;
    volatile double third = one / three, negative = -one / three, tenth = one / ten;
    volatile double subnormal = tiny / 4;
    volatile double restored = subnormal * 0x1p100;
    return {third, negative, tenth, restored};
}

constexpr std::array directions = {FE_TONEAREST, FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO};

Matrix nearly_parallel_normals() {
    Matrix A(3, 2);
    A(0, 0) = A(1, 0) = A(2, 1) = 1;
    A(1, 1) = 1e-310;
    return A;
}

}  // namespace

TEST_CASE("the guard sets the default mode on every thread, and gives the caller's back") {
    const auto standard = probe();
    for (const int direction : directions) {
        const HostMode host(direction);
        const auto callers = probe();
        REQUIRE(callers != standard);
        CHECK(with_float_mode(probe) == standard);
        CHECK_THROWS(with_float_mode([] { throw std::runtime_error("unwinds"); }));

        std::array<std::array<double, 4>, 3> seen{};
        Control control;
        run_parallel(control, 3, [&](int worker) { seen[worker] = probe(); });
        for (const auto& mode : seen) CHECK(mode == standard);
        CHECK(probe() == callers);
        CHECK(std::fegetround() == direction);
    }
}

TEST_CASE("a callback gets the caller's mode, and cannot change the core's") {
    const auto standard = probe();
    const HostMode host(FE_UPWARD);
    const auto callers = probe();
    with_float_mode([&] {
        const FloatMode nested;
        with_callers_float_mode([&] {
            CHECK(probe() == callers);
            CHECK(with_float_mode(probe) == standard);
            std::fesetround(FE_DOWNWARD);
        });
        CHECK(probe() == standard);
    });
    CHECK(probe() == callers);
}

TEST_CASE("cells are exact in any mode of the caller, whose visitor keeps that mode") {
    const Matrix A = nearly_parallel_normals();
    const std::vector<double> b(3);
    for (const int direction : directions) {
        const HostMode host(direction);
        struct Visits {
            std::array<double, 4> mode = probe();
            int count = 0;
        } visits;
        Control control;
        CHECK(count_cells(A, b, control) == 6);
        CHECK(count_cells_up_to(10, A, b, control) == 6);
        const auto visit = [](const std::int8_t* /*signs*/, void* data) {
            auto& own = *static_cast<Visits*>(data);
            own.count += probe() == own.mode ? 1 : 0;
            std::fesetround(FE_DOWNWARD);
            return 1;
        };
        const std::array<double, 6> rows = {1, 0, 1, 1e-310, 0, 1};
        CHECK(bqpgap_for_each_cell(3, 2, rows.data(), nullptr, visit, &visits) == BQPGAP_OK);
        CHECK(visits.count == 6);
        CHECK(probe() == visits.mode);
    }
}

TEST_CASE("distances and low-rank maxima do not depend on the caller's mode") {
    Matrix W(9, 2);
    std::vector<double> a(9);
    for (int i = 0; i < 9; ++i) W(i, 0) = std::sin(i), W(i, 1) = std::cos(3 * i), a[i] = 0.1 * i;
    const auto results = [&] {
        Control control;
        return std::array{maximize_low_rank(W, a, Method::automatic, control).upper,
                          distance(W, a, Method::automatic, control).lower};
    };
    const auto standard = results();
    for (const int direction : directions) {
        const HostMode host(direction);
        CHECK(results() == standard);
    }
}

TEST_CASE("an outside SDP solver that changes the mode does not change the bound") {
    const Problem problem = random_problem(9, 4);
    const auto bound_after = [&](int direction) {
        const auto solver = [direction](const Problem& /*problem*/, Control& /*control*/) {
            std::fesetround(direction);
            return SdpAnswer{std::vector<double>(9, 0.1), {}, true};
        };
        Control control;
        return bound(problem, {.sdp = solver}, control).bound;
    };
    for (const int direction : directions) {
        CHECK(bound_after(direction) == bound_after(FE_TONEAREST));
        CHECK(std::fegetround() == FE_TONEAREST);
    }
}
