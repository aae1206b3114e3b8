// Memory for tables.
#pragma once

#include <cstddef>
#include <cstdlib>
#include <memory>
#include <vector>

namespace bqpgap::elimination {

/// Bytes that start at a line and are not initialised.
class Buffer {
public:
    Buffer() = default;
    /// `bytes` is a multiple of a line. Throws std::bad_alloc.
    explicit Buffer(std::size_t bytes);

    std::byte* data() const { return memory_.get(); }
    std::size_t size() const { return memory_ ? size_ : 0; }
    /// Loses the contents if it has to grow.
    void reserve(std::size_t bytes) {
        if (size() < bytes) *this = Buffer(bytes);
    }

private:
    struct Free {
        void operator()(std::byte* memory) const { std::free(memory); }
    };
    std::unique_ptr<std::byte, Free> memory_;
    std::size_t size_ = 0;
};

/// Uses large buffers again, since fresh pages cost as much as a pass over them.
class BufferPool {
public:
    /// It holds no spare buffer that would take the total above `cap`.
    explicit BufferPool(double cap) : cap_(cap) {}

    Buffer take(std::size_t bytes);
    void give_back(Buffer buffer);
    /// The bytes that have been taken and not given back.
    double in_use() const { return static_cast<double>(in_use_); }

private:
    double cap_;
    std::size_t in_use_ = 0, spare_bytes_ = 0;
    std::vector<Buffer> spare_;
};

/// What one engine may take, if there is one on every processor.
double default_memory_cap();

}  // namespace bqpgap::elimination
