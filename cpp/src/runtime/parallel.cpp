#include "runtime/parallel.hpp"

#include <chrono>
#include <future>
#include <vector>

#include "runtime/float_mode.hpp"

namespace bqpgap {

void run_parallel(Control& control, int workers, const std::function<void(int)>& work) {
    const auto guarded = [&](int worker) {
        try {
            with_float_mode([&] { work(worker); });
        } catch (...) {
            control.interrupt();
            throw;
        }
    };
    // A future from std::async joins its thread when it is destroyed, on every way out.
    std::vector<std::future<void>> others;
    try {
        for (int worker = 1; worker < workers; ++worker)
            others.push_back(std::async(std::launch::async, guarded, worker));
    } catch (...) {
        control.interrupt();  // Or those that did start would do the whole job first.
        throw;
    }
    guarded(0);
    for (auto& other : others) {
        while (other.wait_for(std::chrono::milliseconds(10)) != std::future_status::ready)
            control.should_stop();
        other.get();
    }
}

}  // namespace bqpgap
