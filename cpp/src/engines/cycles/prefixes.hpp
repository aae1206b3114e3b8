// Values for the first vertices of an order, and the step to the next vertex.
//
// The terms of f that are still open depend only on the frontier of a prefix, and flipping all
// vertices changes nothing. So of two prefixes with equal or opposite frontiers, only the one with
// the lower value is needed. Nor is a prefix needed that gains by flipping a vertex, and at least
// as much as the later terms of that vertex can lose. Either way, each point that is passed over
// has one that is no worse, at this level and at every later one. A flip lowers the value at its
// level, so no chain of such replacements is a circle.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "engines/cycles/frontier_form.hpp"

namespace bqpgap::cycles {

class Prefixes {
public:
    using Word = std::uint64_t;
    struct Totals {
        double value = 0;   ///< Of the terms of f within the prefix.
        double charge = 0;  ///< Of the form.
    };

    /// The one empty prefix.
    Prefixes() : Prefixes(0) { push(std::vector<Word>(stride_), {}); }

    std::size_t size() const { return totals_.size(); }
    int sign(std::size_t prefix, int position) const;

    /// Those that are one vertex longer, are needed, and have a charge below `radius`. If `control`
    /// stops the work, some are missing.
    Prefixes extended(const Level& level, double radius, double margin, Control& control) const;
    /// Keeps at most `count`, which is less than the size. Returns the least charge that it drops.
    double keep_cheapest(std::size_t count);

private:
    class Merger;

    explicit Prefixes(int length) : length_(length), stride_(length / 64 + 1) {}
    std::span<const Word> bits(std::size_t k) const { return {&bits_[k * stride_], stride_}; }
    void push(std::span<const Word> bits, Totals totals);

    int length_;
    std::size_t stride_;
    std::vector<Word> bits_;  ///< 1 for -1.
    std::vector<Totals> totals_;
};

}  // namespace bqpgap::cycles
