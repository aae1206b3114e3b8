#pragma once

#include <cfenv>

namespace bqpgap {

/// Sets, on this thread and for its own lifetime, the floating-point mode that every proof assumes:
/// round to nearest, gradual underflow and no traps. Every entry to the core starts with one.
class FloatMode {
public:
    FloatMode();
    ~FloatMode();
    FloatMode(const FloatMode&) = delete;
    FloatMode& operator=(const FloatMode&) = delete;

private:
    std::fenv_t callers_;
};

}  // namespace bqpgap
