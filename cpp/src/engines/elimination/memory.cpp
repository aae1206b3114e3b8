#include "engines/elimination/memory.hpp"

#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <new>
#include <thread>
#include <utility>

#include "engines/elimination/kernels/blocks.hpp"
#include "engines/elimination/tuning.hpp"

namespace bqpgap::elimination {
namespace {

constexpr std::size_t huge_page = std::size_t{1} << 21;

}  // namespace

Buffer::Buffer(std::size_t bytes) : size_(bytes) {
    const std::size_t alignment = bytes % huge_page == 0 ? huge_page : line_bytes;
    memory_.reset(static_cast<std::byte*>(std::aligned_alloc(alignment, bytes)));
    if (!memory_) throw std::bad_alloc();
#ifdef MADV_HUGEPAGE
    // A block is spread over hundreds of small pages. This is only advice, so it may fail.
    if (alignment == huge_page) madvise(data(), bytes, MADV_HUGEPAGE);
#endif
}

Buffer BufferPool::take(std::size_t bytes) {
    in_use_ += bytes;
    if (const auto match = std::ranges::find(spare_, bytes, &Buffer::size); match != spare_.end()) {
        Buffer buffer = std::move(*match);
        spare_.erase(match);
        spare_bytes_ -= bytes;
        return buffer;
    }
    for (; !spare_.empty() && static_cast<double>(in_use_ + spare_bytes_) > cap_; spare_.pop_back())
        spare_bytes_ -= spare_.back().size();
    return Buffer(bytes);
}

void BufferPool::give_back(Buffer buffer) {
    in_use_ -= buffer.size();
    if (buffer.size() < tuning::block_bytes) return;
    spare_bytes_ += buffer.size();
    spare_.push_back(std::move(buffer));
}

double default_memory_cap() {
    static const double processors = std::max(1U, std::thread::hardware_concurrency());
    static const double physical =
        static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
    double cap = tuning::memory_bytes;
    if (physical > 0) cap = std::min(cap, physical / (2 * processors));
    for (const auto resource : {RLIMIT_AS, RLIMIT_DATA})
        if (rlimit limit{}; getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY)
            cap = std::min(cap, static_cast<double>(limit.rlim_cur) / 4);
    return cap;
}

}  // namespace bqpgap::elimination
