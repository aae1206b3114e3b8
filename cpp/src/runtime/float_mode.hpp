// The floating-point mode that every proof assumes: round to nearest, gradual underflow, no traps.
#pragma once

#include <atomic>
#include <cfenv>

namespace bqpgap {

/// Sets the mode on this thread for its own lifetime, and then puts the caller's back. When the
/// mode is right already, it only reads the control registers.
///
/// The compiler may move arithmetic that touches no memory across it. So a function that computes
/// on its own arguments, or computes what it returns, uses `with_float_mode`.
class FloatMode {
public:
    FloatMode();
    ~FloatMode();
    FloatMode(const FloatMode&) = delete;
    FloatMode& operator=(const FloatMode&) = delete;

private:
    std::fenv_t callers_;
    const std::fenv_t* outer_ = nullptr;
    bool changed_;
};

/// Surrounds a call of the caller's own code from inside the core. That code gets the mode that the
/// core was entered in, and the core gets its own back, whatever the code did.
class CallersFloatMode {
public:
    CallersFloatMode();
    ~CallersFloatMode();
    CallersFloatMode(const CallersFloatMode&) = delete;
    CallersFloatMode& operator=(const CallersFloatMode&) = delete;

private:
    const std::fenv_t* callers_;
};

/// Arithmetic cannot leave a call that is not inlined, and the fence keeps the call in its place.
template <class Work>
[[gnu::noinline]] decltype(auto) call_in_place(Work& work) {
    std::atomic_signal_fence(std::memory_order_seq_cst);
    return work();
}

/// Returns `work()`, all of which is computed in the mode of the proofs.
template <class Work>
decltype(auto) with_float_mode(Work work) {
    const FloatMode mode;
    return call_in_place(work);
}

/// Returns `callback()`, which runs in the caller's mode.
template <class Callback>
decltype(auto) with_callers_float_mode(Callback callback) {
    const CallersFloatMode mode;
    return call_in_place(callback);
}

}  // namespace bqpgap
