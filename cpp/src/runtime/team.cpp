#include "runtime/team.hpp"

#include <utility>

#include "runtime/float_mode.hpp"

namespace bqpgap {
namespace {

/// Waking a thread costs as much as a short task, so it first yields this often. 100 to 10000.
constexpr int yields_before_sleep = 1000;

}  // namespace

Team::Team(int size) {
    try {
        for (int k = 1; k < size; ++k)
            threads_.emplace_back([this] { with_float_mode([this] { serve(); }); });
    } catch (...) {
        dismiss();
        throw;
    }
}

template <class Ready>
void Team::await(Lock& lock, Ready ready) {
    lock.unlock();
    for (int k = 0; k < yields_before_sleep && !ready(); ++k) std::this_thread::yield();
    lock.lock();
    changed_.wait(lock, ready);
}

void Team::run(int count, const std::function<void(int)>& task) {
    Lock lock(mutex_);
    task_ = &task;
    next_ = 0;
    untaken_ = unfinished_ = count;
    changed_.notify_all();
    take_tasks(lock);
    await(lock, [this] { return unfinished_ == 0; });
    if (error_) std::rethrow_exception(std::exchange(error_, nullptr));
}

void Team::serve() {
    for (Lock lock(mutex_); !dismissed_; take_tasks(lock))
        await(lock, [this] { return untaken_ > 0 || dismissed_; });
}

void Team::take_tasks(Lock& lock) {
    while (untaken_ > 0) {
        --untaken_;
        const int k = next_++;
        lock.unlock();
        std::exception_ptr error;
        try {
            (*task_)(k);
        } catch (...) {
            error = std::current_exception();
        }
        lock.lock();
        if (error) error_ = error;
        if (--unfinished_ == 0) changed_.notify_all();
    }
}

void Team::dismiss() {
    Lock lock(mutex_);
    dismissed_ = true;
    lock.unlock();
    changed_.notify_all();
    for (std::thread& thread : threads_) thread.join();
}

}  // namespace bqpgap
