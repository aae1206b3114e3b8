#pragma once

#include <cstdint>

#include "bqpgap/control.hpp"

namespace bqpgap {

/// Unwinds work whose Control said to stop, as far as `unless_stopped`.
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

/// Polls a Control after every so much work, however deep in the arithmetic that work is. Work that
/// is too short to matter is finished whatever the Control says.
class StopPoller {
public:
    explicit StopPoller(Control& control) : control_(&control) {}

    void answer_to(Control& control) { control_ = &control; }

    /// Records about `steps` nanoseconds of work. True when it is time to stop.
    bool stops_after(std::int64_t steps) {
        if ((left_ -= steps) > 0) return false;
        left_ = steps_between_polls;
        return control_->should_stop();
    }

    /// The same, but it throws Stopped.
    void spend(std::int64_t steps) {
        if (stops_after(steps)) throw Stopped{};
    }

    Isa isa() const { return control_->isa(); }

private:
    static constexpr std::int64_t steps_between_polls = 1 << 18;

    Control* control_;
    std::int64_t left_ = steps_between_polls;
};

}  // namespace bqpgap
