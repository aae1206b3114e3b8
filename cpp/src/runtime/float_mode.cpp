#include "runtime/float_mode.hpp"

#include <cfloat>
#include <cstdint>
#include <utility>

// The parts of -ffast-math that set no macro are refused in cmake/float_flags.cmake.
#if defined(__FAST_MATH__) || defined(__ASSOCIATIVE_MATH__) || defined(__RECIPROCAL_MATH__) || \
    defined(__NO_SIGNED_ZEROS__) || __FINITE_MATH_ONLY__
#error "bqpgap's proofs need IEEE arithmetic: build it without -ffast-math or any part of it"
#endif
static_assert(FLT_EVAL_METHOD == 0, "bqpgap's proofs need each operation rounded to its own type");

namespace bqpgap {
namespace {

/// The mode that the core was entered in on this thread, if that is not the default one.
thread_local const std::fenv_t* entry_mode = nullptr;

/// Whether the control bits are those that FE_DFL_ENV sets. In glibc that also clears flush-to-zero
/// and denormals-are-zero. False where this cannot be told.
bool is_default_mode() {
#if defined(__x86_64__)
    // The C library takes its rounding direction from the x87 unit, so that counts too.
    std::uint32_t sse = 0;
    std::uint16_t x87 = 0;
    asm volatile("stmxcsr %0\n\tfnstcw %1" : "=m"(sse), "=m"(x87));
    return (sse & 0xffc0) == 0x1f80 && (x87 & 0x0f3f) == 0x033f;
#elif defined(__aarch64__)
    std::uint64_t fpcr = 0;
    asm volatile("mrs %0, fpcr" : "=r"(fpcr));
    return fpcr == 0;
#else
    return false;
#endif
}

}  // namespace

FloatMode::FloatMode() : changed_(!is_default_mode()) {
    if (!changed_) return;
    std::fegetenv(&callers_);
    std::fesetenv(FE_DFL_ENV);
    outer_ = std::exchange(entry_mode, &callers_);
}

FloatMode::~FloatMode() {
    if (!changed_) return;
    entry_mode = outer_;
    std::fesetenv(&callers_);
}

CallersFloatMode::CallersFloatMode() : callers_(std::exchange(entry_mode, nullptr)) {
    if (callers_ != nullptr) std::fesetenv(callers_);
}

CallersFloatMode::~CallersFloatMode() {
    if (!is_default_mode()) std::fesetenv(FE_DFL_ENV);
    entry_mode = callers_;
}

}  // namespace bqpgap
