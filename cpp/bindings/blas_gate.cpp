#include "blas_gate.hpp"

#include <dlfcn.h>
#include <pthread.h>
#include <sys/mman.h>
#include <sys/resource.h>

#include <atomic>
#include <condition_variable>
#include <cstddef>
#include <memory>
#include <mutex>
#include <new>
#include <vector>

namespace bqpgap::python {
namespace {

constexpr std::size_t mebibyte = 1 << 20;
/// OpenBLAS's BUFFER_SIZE in SciPy's wheels, and by default on x86-64, which is no less than on
/// ARM.
constexpr std::size_t wheel_buffer_bytes = 32 * mebibyte, default_buffer_bytes = 128 * mebibyte;
/// For what other threads allocate between our look for room and OpenBLAS's use of it.
constexpr std::size_t spare_bytes = 16 * mebibyte;
/// A further buffer only adds speed, so it may take no more than one part in this many of the room.
constexpr std::size_t further_buffer_parts = 8;

/// Each is null unless the BLAS has it. They are written once, at import.
struct BlasControls {
    void* (*take_buffer)(int);
    void (*return_buffer)(void*);
    int (*get_openblas_threads)();
    void (*set_openblas_threads)(int);  ///< For the process.
    int (*get_openmp_threads)();
    void (*set_openmp_threads)(int);   ///< For this thread.
    int (*exchange_mkl_threads)(int);  ///< For this thread.
    std::size_t buffer_bytes;
} blas;

std::atomic<bool> memory_is_limited = false;
std::atomic<bool> worth_growing = true;

bool has_room(std::size_t bytes) {
    void* block = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    return block != MAP_FAILED && munmap(block, bytes) == 0;
}

/// OpenBLAS lends each call a buffer, maps a new one only when all are lent, and never unmaps one.
/// So under a memory limit no more calls run at once than it is known to have buffers.
class Gate {
public:
    void enter() {
        std::unique_lock lock(mutex_);
        changed_.wait(lock, [&] { return !closed_; });
        if (blas.take_buffer != nullptr && (buffers_ == 0 || (all_lent() && worth_growing))) {
            close(lock);
            worth_growing = add_buffer();
            open();
            if (buffers_ == 0) throw std::bad_alloc();
        }
        changed_.wait(lock, [&] { return !closed_ && !all_lent(); });
        ++calls_;
    }

    void leave() {
        const std::lock_guard lock(mutex_);
        --calls_;
        changed_.notify_all();
    }

    void before_fork() {
        std::unique_lock lock(mutex_);
        changed_.wait(lock, [&] { return !closed_; });
        close(lock);
        static_cast<void>(lock.release());
    }

    void after_fork(bool in_child) {
        // The threads that waited on it do not exist in the child.
        if (in_child) std::construct_at(&changed_);
        open();
        mutex_.unlock();
    }

private:
    bool all_lent() const { return memory_is_limited && buffers_ > 0 && calls_ >= buffers_; }

    void close(std::unique_lock<std::mutex>& lock) {
        closed_ = true;
        changed_.wait(lock, [&] { return calls_ == 0; });
    }

    void open() {
        closed_ = false;
        changed_.notify_all();
    }

    /// No call is running, so taking one more than there are maps at most one.
    bool add_buffer() try {
        std::vector<void*> taken(buffers_ + 1);
        const std::size_t parts = buffers_ == 0 ? 1 : further_buffer_parts;
        if (!has_room(parts * blas.buffer_bytes + spare_bytes)) return false;
        for (void*& buffer : taken) buffer = blas.take_buffer(0);
        for (void* buffer : taken) blas.return_buffer(buffer);
        ++buffers_;
        return true;
    } catch (const std::bad_alloc&) {
        return false;
    }

    std::mutex mutex_;
    std::condition_variable changed_;
    bool closed_ = false;
    int calls_ = 0;
    int buffers_ = 0;
};

/// It is never destroyed, since a daemon thread may be waiting at it when the process exits.
Gate& gate() {
    static Gate& only = *new Gate;
    return only;
}

bool is_limited(int resource) {
    rlimit limit{};
    return getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY;
}

}  // namespace

void find_blas_controls(void* routine) {
    gate();
    pthread_atfork([] { gate().before_fork(); }, [] { gate().after_fork(false); },
                   [] { gate().after_fork(true); });

    // A search from a library's handle covers the libraries that it depends on, and no others.
    Dl_info place;
    if (dladdr(routine, &place) == 0) return;
    void* library = dlopen(place.dli_fname, RTLD_LAZY | RTLD_NOLOAD);
    if (library == nullptr) return;
    const auto find = [library]<class Function>(Function*& function, const char* name) {
        function = reinterpret_cast<Function*>(dlsym(library, name));
        return function != nullptr;
    };
    if (find(blas.return_buffer, "blas_memory_free")) find(blas.take_buffer, "blas_memory_alloc");
    if (find(blas.get_openmp_threads, "omp_get_max_threads"))
        find(blas.set_openmp_threads, "omp_set_num_threads");
    find(blas.exchange_mkl_threads, "MKL_Set_Num_Threads_Local");
    const bool from_wheel = find(blas.get_openblas_threads, "scipy_openblas_get_num_threads");
    blas.buffer_bytes = from_wheel ? wheel_buffer_bytes : default_buffer_bytes;
    if (from_wheel)
        find(blas.set_openblas_threads, "scipy_openblas_set_num_threads");
    else if (find(blas.get_openblas_threads, "openblas_get_num_threads"))
        find(blas.set_openblas_threads, "openblas_set_num_threads");
}

void note_memory_limits() {
    memory_is_limited = is_limited(RLIMIT_AS) || is_limited(RLIMIT_DATA);
    worth_growing = true;
}

BlasCall::BlasCall() {
    gate().enter();
    if (blas.exchange_mkl_threads != nullptr) mkl_threads_ = blas.exchange_mkl_threads(1);
    if (blas.set_openmp_threads != nullptr) {
        openmp_threads_ = blas.get_openmp_threads();
        blas.set_openmp_threads(1);
    } else if (blas.set_openblas_threads != nullptr && blas.get_openblas_threads() != 1) {
        // Python set this for the whole call and restores it, but the host has raised it since.
        blas.set_openblas_threads(1);
    }
}

BlasCall::~BlasCall() {
    if (blas.set_openmp_threads != nullptr) blas.set_openmp_threads(openmp_threads_);
    if (blas.exchange_mkl_threads != nullptr) blas.exchange_mkl_threads(mkl_threads_);
    gate().leave();
}

}  // namespace bqpgap::python
