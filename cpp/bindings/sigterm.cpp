#include "sigterm.hpp"

#include <pthread.h>

#include <atomic>
#include <csignal>
#include <ctime>
#include <thread>

namespace bqpgap::python {
namespace {

/// `timeout` sends the signal twice in a row. One that comes later than this is a second request.
constexpr double repeat_seconds = 1;

std::atomic<double> arrival = -1;
std::atomic<std::thread::id> listener;

void on_sigterm(int number) {
    timespec now{};
    clock_gettime(CLOCK_MONOTONIC, &now);
    const double seconds =
        static_cast<double>(now.tv_sec) + 1e-9 * static_cast<double>(now.tv_nsec);
    if (arrival < 0) {
        arrival = seconds;
    } else if (seconds > arrival + repeat_seconds) {
        std::signal(number, SIG_DFL);
        std::raise(number);
    }
}

bool exchange_handler(void (*expected)(int), void (*wanted)(int)) {
    struct sigaction action{};
    if (sigaction(SIGTERM, nullptr, &action) != 0 || action.sa_handler != expected) return false;
    action.sa_handler = wanted;
    action.sa_flags = SA_RESTART;
    return sigaction(SIGTERM, &action, nullptr) == 0;
}

/// In a child of another thread's `fork`, nobody would act on the signal.
void reset_in_child() {
    release_sigterm();
    forget_sigterm();
}

}  // namespace

bool catch_sigterm() {
    static const bool forks_are_safe = pthread_atfork(nullptr, nullptr, reset_in_child) == 0;
    listener = std::this_thread::get_id();
    return forks_are_safe && exchange_handler(SIG_DFL, on_sigterm);
}

bool release_sigterm() { return exchange_handler(on_sigterm, SIG_DFL); }

bool sigterm_arrived() { return arrival >= 0 && listener.load() == std::this_thread::get_id(); }

void forget_sigterm() { arrival = -1; }

}  // namespace bqpgap::python
