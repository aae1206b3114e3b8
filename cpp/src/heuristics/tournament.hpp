#pragma once

#include <cstdint>
#include <limits>
#include <vector>

namespace bqpgap {

/// A tournament tree of flips, whose root is the one that gains most.
class Tournament {
public:
    /// The gain of a flip that may not be made.
    static constexpr std::int64_t barred = std::numeric_limits<std::int64_t>::min();

    struct Entry {
        std::int64_t gain = barred;
        std::uint32_t lot = 0;  ///< Breaks ties.
        int variable = 0;

        bool operator==(const Entry&) const = default;
    };

    static Entry entry(std::int64_t gain, int variable, int salt) {
        constexpr std::uint32_t golden_ratio = 0x9e3779b9;
        return {gain, (variable ^ salt) * golden_ratio, variable};
    }

    /// Starts again with `size` > 0 places, of which place k holds `entry_at(k)`.
    template <class EntryAt>
    void fill(int size, EntryAt entry_at) {
        size_ = size;
        nodes_.resize(2 * static_cast<std::size_t>(size));
        for (int k = 0; k < size; ++k) nodes_[size + k] = entry_at(k);
        for (int node = size - 1; node > 0; --node) nodes_[node] = winner(node);
    }

    void set(int place, Entry entry) {
        nodes_[size_ + place] = entry;
        for (int node = (size_ + place) / 2; node > 0 && nodes_[node] != winner(node); node /= 2)
            nodes_[node] = winner(node);
    }

    const Entry& best() const { return nodes_[1]; }

private:
    const Entry& winner(int node) const {
        const Entry &left = nodes_[2 * node], &right = nodes_[2 * node + 1];
        return nodes_[2 * node + (right.gain + (right.lot > left.lot) > left.gain)];
    }

    int size_ = 0;
    std::vector<Entry> nodes_;
};

}  // namespace bqpgap
