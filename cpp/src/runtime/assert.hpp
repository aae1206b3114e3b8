// Invariants, checked in the test and sanitizer builds. Bad input is never an assertion's business.
#pragma once

#include <stdexcept>
#include <string>

namespace bqpgap {

#ifdef BQPGAP_ASSERTIONS
inline constexpr bool assertions_on = true;
#else
inline constexpr bool assertions_on = false;
#endif

/// It throws rather than aborts, so that a test names the case and a host process survives.
[[noreturn]] inline void fail_assertion(const char* condition, const char* file, int line) {
    throw std::logic_error(std::string(file) + ":" + std::to_string(line) +
                           ": this invariant is broken: " + condition);
}

}  // namespace bqpgap

/// The condition is always compiled, so it cannot rot, and evaluated only with assertions on.
#define BQPGAP_ASSERT(...)                                            \
    (::bqpgap::assertions_on && !(__VA_ARGS__)                        \
         ? ::bqpgap::fail_assertion(#__VA_ARGS__, __FILE__, __LINE__) \
         : void())
