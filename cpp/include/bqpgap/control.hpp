#pragma once

#include <atomic>
#include <chrono>
#include <functional>
#include <limits>
#include <mutex>
#include <thread>
#include <vector>

#include "bqpgap/isa.hpp"

namespace bqpgap {

inline constexpr double infinity = std::numeric_limits<double>::infinity();

/// Why a computation ended.
enum class Status { optimal, bounded, time_limit, interrupted, infeasible };

/// What was known at one moment: bound <= minimum <= value.
struct Progress {
    double seconds = 0;
    double bound = -infinity;
    double value = infinity;
};

struct Limits {
    double seconds = infinity;
    int threads = 1;
    Isa isa = best_isa();
    /// Called about 20 times a second, only on the thread that made the Control. False interrupts.
    std::function<bool(const Progress&)> monitor = nullptr;
};

/// Carries the time limit, cancellation, progress and thread count of one call to every search.
/// Its clock starts when it is made. Every member may be called from any thread.
class Control {
public:
    /// Throws std::invalid_argument for limits that make no sense.
    explicit Control(Limits limits = {});

    /// A part of `parent`'s work. It stops when the parent does or after `seconds`, and keeps its
    /// reports to itself.
    Control(Control& parent, double seconds, int threads);

    /// True once the time is up or the work is interrupted. It reads the clock, so call it every
    /// few thousand cheap steps, and at least every 0.1 s.
    bool should_stop();
    void interrupt() { interrupted_ = true; }

    /// The status of work that stopped because `should_stop` said so.
    Status stop_reason() const;

    /// Records a proven bound and the value of a feasible point. The best of each is kept.
    void report(double bound, double value);
    Progress progress() const;
    /// The reports that improved something, thinned to a bounded number.
    std::vector<Progress> history() const;

    double elapsed() const;
    double time_limit() const { return limits_.seconds; }
    double remaining() const { return limits_.seconds - elapsed(); }
    int threads() const { return limits_.threads; }
    Isa isa() const { return limits_.isa; }

private:
    Limits limits_;
    Control* parent_ = nullptr;
    std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
    std::thread::id owner_ = std::this_thread::get_id();
    double next_monitor_call_ = 0;
    std::atomic<bool> interrupted_ = false;

    mutable std::mutex mutex_;
    Progress best_;
    std::vector<Progress> history_;
};

}  // namespace bqpgap
