#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace bqpgap::cycles {

struct Entry {
    int edge;
    float coefficient;  ///< A small whole number.
};

/// The sum of coefficient * z_edge over its entries is at most `side`, a whole number.
struct Row {
    int first, last;
    double side;
    double multiplier;
    std::uint64_t hash;
    int age = 0;  ///< For how many rounds the multiplier has been 0.
};

/// Inequalities that every cut meets, no two alike, each with its multiplier.
class Rows {
public:
    int size() const { return static_cast<int>(rows_.size()); }
    std::size_t nonzeros() const { return entries_.size(); }
    std::size_t bytes() const;

    Row& operator[](int r) { return rows_[r]; }
    const Row& operator[](int r) const { return rows_[r]; }
    auto begin() { return rows_.begin(); }
    auto end() { return rows_.end(); }
    auto begin() const { return rows_.begin(); }
    auto end() const { return rows_.end(); }
    std::span<const Entry> entries(const Row& row) const {
        return {entries_.data() + row.first, entries_.data() + row.last};
    }
    /// The left side less the right side.
    double violation(const Row& row, std::span<const double> z) const;

    bool contains(std::span<const Entry> entries, double side) const;
    /// No edge may come twice. If the row is there already, that one takes the multiplier on top of
    /// its own, and the answer is false.
    bool add(std::span<const Entry> entries, double side, double multiplier = 0);
    /// Ends a round: drops the rows whose multiplier has been 0 for more than `max_age` of them.
    void retire(int max_age);

private:
    /// Where the row with this hash is, or would go.
    std::size_t slot(std::uint64_t hash) const;
    void rehash();

    std::vector<Row> rows_;
    std::vector<Entry> entries_;
    std::vector<int> table_;  ///< Open addressing, at most half full. -1 marks an empty slot.
};

}  // namespace bqpgap::cycles
