#include "engines/cycles/rows.hpp"

#include <bit>

namespace bqpgap::cycles {
namespace {

/// A sum, so that the order does not matter. A collision loses a row, which makes no bound wrong.
std::uint64_t hash_of(std::span<const Entry> entries, double side) {
    auto hash = static_cast<std::uint64_t>(static_cast<std::int64_t>(side));
    for (const Entry& entry : entries) {
        auto bits = std::bit_cast<std::uint64_t>(entry);
        bits = (bits ^ bits >> 31) * 0x9e3779b97f4a7c15;
        bits = (bits ^ bits >> 29) * 0xbf58476d1ce4e5b9;
        hash += bits ^ bits >> 32;
    }
    return hash;
}

}  // namespace

std::size_t Rows::bytes() const {
    return rows_.capacity() * sizeof(Row) + entries_.capacity() * sizeof(Entry) +
           table_.capacity() * sizeof(int);
}

double Rows::violation(const Row& row, std::span<const double> z) const {
    double excess = -row.side;
    for (const auto [edge, coefficient] : entries(row)) excess += coefficient * z[edge];
    return excess;
}

bool Rows::contains(std::span<const Entry> entries, double side) const {
    return !table_.empty() && table_[slot(hash_of(entries, side))] >= 0;
}

bool Rows::add(std::span<const Entry> entries, double side, double multiplier) {
    if (2 * rows_.size() >= table_.size()) rehash();
    const std::uint64_t hash = hash_of(entries, side);
    int& index = table_[slot(hash)];
    if (index >= 0) {
        rows_[index].multiplier += multiplier;
        rows_[index].age = 0;
        return false;
    }
    index = size();
    const int first = static_cast<int>(entries_.size());
    entries_.insert(entries_.end(), entries.begin(), entries.end());
    rows_.push_back({first, static_cast<int>(entries_.size()), side, multiplier, hash});
    return true;
}

void Rows::retire(int max_age) {
    int kept = 0, filled = 0;
    for (int r = 0; r < size(); ++r) {
        Row row = rows_[r];
        row.age = row.multiplier > 0 ? 0 : row.age + 1;
        if (row.age > max_age) continue;
        const int first = filled;
        for (const Entry entry : entries(row)) entries_[filled++] = entry;
        row.first = first;
        row.last = filled;
        rows_[kept++] = row;
    }
    rows_.resize(kept);
    entries_.resize(filled);
    rehash();
}

std::size_t Rows::slot(std::uint64_t hash) const {
    const std::size_t mask = table_.size() - 1;
    std::size_t at = hash & mask;
    while (table_[at] >= 0 && rows_[table_[at]].hash != hash) at = (at + 1) & mask;
    return at;
}

void Rows::rehash() {
    table_.assign(std::bit_ceil(3 * rows_.size() + 16), -1);
    for (int r = 0; r < size(); ++r) table_[slot(rows_[r].hash)] = r;
}

}  // namespace bqpgap::cycles
