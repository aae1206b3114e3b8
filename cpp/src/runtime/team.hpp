#pragma once

#include <atomic>
#include <condition_variable>
#include <exception>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

namespace bqpgap {

/// Threads that stay for many short bursts of work, where `run_parallel` would spend too much on
/// starting them. The thread that makes the team is one of it, and the only one that calls it.
class Team {
public:
    /// A team of 1 starts no thread.
    explicit Team(int size);
    ~Team() { dismiss(); }
    Team(const Team&) = delete;
    Team& operator=(const Team&) = delete;

    int size() const { return static_cast<int>(threads_.size()) + 1; }

    /// Calls `task(k)` for each k below `count`, each on the first thread that is free, and waits
    /// for them all. If some throw, one of the exceptions is thrown again here.
    void run(int count, const std::function<void(int)>& task);

private:
    using Lock = std::unique_lock<std::mutex>;

    void serve();
    void take_tasks(Lock& lock);
    template <class Ready>
    void await(Lock& lock, Ready ready);
    void dismiss();

    std::mutex mutex_;
    std::condition_variable changed_;
    const std::function<void(int)>* task_ = nullptr;
    int next_ = 0;
    /// They change under the lock, and a thread that is about to wait reads them without it.
    std::atomic<int> untaken_ = 0, unfinished_ = 0;
    std::atomic<bool> dismissed_ = false;
    std::exception_ptr error_;
    std::vector<std::thread> threads_;
};

}  // namespace bqpgap
