#include "bqpgap/control.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "runtime/float_mode.hpp"

namespace bqpgap {
namespace {

/// Often enough for Ctrl-C and a progress bar, and too seldom to cost anything.
constexpr double monitor_interval = 0.05;
/// Enough points for a plot. When there are more, every second one goes.
constexpr std::size_t history_capacity = 2048;

}  // namespace

Control::Control(Limits limits) : limits_(std::move(limits)), next_monitor_call_(monitor_interval) {
    if (!(limits_.seconds >= 0)) throw std::invalid_argument("the time limit must be 0 or more");
    if (limits_.threads < 1) throw std::invalid_argument("threads must be 1 or more");
    if (limits_.isa > best_isa())
        throw std::invalid_argument("this processor lacks the instruction set that was asked for");
}

Control::Control(Control& parent, double seconds, int threads)
    : limits_{std::min(seconds, parent.remaining()), threads, parent.isa()}, parent_(&parent) {}

bool Control::should_stop() {
    if (parent_ != nullptr && parent_->should_stop()) return true;
    const double now = elapsed();
    if (limits_.monitor && std::this_thread::get_id() == owner_ && now >= next_monitor_call_) {
        if (!interrupted_ && !with_callers_float_mode([&] { return limits_.monitor(progress()); }))
            interrupt();
        next_monitor_call_ = elapsed() + monitor_interval;
    }
    return interrupted_ || now >= limits_.seconds;
}

Status Control::stop_reason() const {
    if (interrupted_) return Status::interrupted;
    return parent_ != nullptr ? parent_->stop_reason() : Status::time_limit;
}

void Control::report(double bound, double value) {
    const std::lock_guard lock(mutex_);
    if (bound <= best_.bound && value >= best_.value) return;
    best_ = {elapsed(), std::max(bound, best_.bound), std::min(value, best_.value)};
    if (history_.size() == history_capacity) {
        for (std::size_t i = 1; 2 * i < history_capacity; ++i) history_[i] = history_[2 * i];
        history_.resize(history_capacity / 2);
    }
    history_.push_back(best_);
}

Progress Control::progress() const {
    const std::lock_guard lock(mutex_);
    return {elapsed(), best_.bound, best_.value};
}

std::vector<Progress> Control::history() const {
    const std::lock_guard lock(mutex_);
    return history_;
}

double Control::elapsed() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
}

}  // namespace bqpgap
