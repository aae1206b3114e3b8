#pragma once

#include <cstdint>

#include "bqpgap/control.hpp"

namespace bqpgap::arrangement {

/// Unwinds an enumeration whose Control said to stop. It never leaves this folder.
struct Stopped {};

/// Calls `work`, and returns false if it was stopped.
template <class Work>
bool unless_stopped(Work work) {
    try {
        work();
        return true;
    } catch (const Stopped&) {
        return false;
    }
}

/// Polls a Control after every so much work, however deep in the arithmetic that work is.
class StopPoller {
public:
    explicit StopPoller(Control& control) : control_(&control) {}

    void answer_to(Control& control) { control_ = &control; }

    /// Records about `steps` nanoseconds of work. Throws Stopped when it is time to stop.
    void spend(std::int64_t steps) {
        if ((left_ -= steps) > 0) return;
        left_ = steps_between_polls;
        if (control_->should_stop()) throw Stopped{};
    }

    Isa isa() const { return control_->isa(); }

private:
    static constexpr std::int64_t steps_between_polls = 1 << 18;

    Control* control_;
    std::int64_t left_ = steps_between_polls;
};

}  // namespace bqpgap::arrangement
