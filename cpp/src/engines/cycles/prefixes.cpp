#include "engines/cycles/prefixes.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <utility>

namespace bqpgap::cycles {
namespace {

using Totals = Prefixes::Totals;
using Word = Prefixes::Word;

Word bit_at(std::span<const Word> bits, unsigned position) {
    return bits[position / 64] >> position % 64 & 1;
}

int sign_at(std::span<const Word> bits, int position) {
    return 1 - 2 * static_cast<int>(bit_at(bits, position));
}

double field_at(const Level::Star& star, std::span<const Word> bits) {
    double field = 0;
    for (const auto [position, weight] : star.terms) field += weight * sign_at(bits, position);
    return field;
}

/// The sum of coefficient * y over the positions, from a table for each eight of them.
class LinearForm {
public:
    explicit LinearForm(std::span<const double> coefficients) {
        for (unsigned first = 0; first < coefficients.size(); first += 8) {
            const auto part = coefficients.subspan(first).first(
                std::min<std::size_t>(8, coefficients.size() - first));
            if (std::ranges::all_of(part, [](double value) { return value == 0; })) continue;
            Table& table = tables_.emplace_back(Table{first, {}});
            for (std::size_t k = 0; k < part.size(); ++k)
                for (std::size_t low = 0; low < std::size_t{1} << k; ++low) {
                    table.sums[low | std::size_t{1} << k] = table.sums[low] - part[k];
                    table.sums[low] += part[k];
                }
        }
    }

    /// The bits beyond the coefficients are 0.
    double operator()(std::span<const Word> bits) const {
        double sum = 0;
        for (const Table& table : tables_)
            sum += table.sums[bits[table.first / 64] >> table.first % 64 & 255];
        return sum;
    }

private:
    struct Table {
        unsigned first;
        std::array<double, 256> sums;
    };
    std::vector<Table> tables_;
};

/// Gives the next vertex each of its values.
class Extender {
public:
    Extender(const Level& level, double radius, double margin)
        : level_(level),
          earlier_(std::span(level.factor).first(level.factor.size() - 1)),
          radius_(radius),
          margin_(margin) {}

    /// Calls `take` with the bit and the totals of each child that is wanted.
    template <class Take>
    void operator()(std::span<const Word> bits, Totals totals, Take take) const {
        const double field = field_at(level_.own, bits);
        const double centre = earlier_(bits), pivot = level_.factor.back();
        std::array charges = {totals.charge + (centre + pivot) * (centre + pivot),
                              totals.charge + (centre - pivot) * (centre - pivot)};
        // The first vertex is 1 by symmetry.
        if (level_.factor.size() == 1 || std::abs(field) >= level_.own.later_weight + margin_)
            charges[field > 0 ? 0 : 1] = infinity;
        for (const auto& [star, weight] : level_.neighbours) {
            // Half of what flipping the neighbour gains. Until now the new vertex counts as 1.
            const double sign = sign_at(bits, star.position), gain = sign * field_at(star, bits);
            const std::array gains = {gain, gain - 2 * sign * weight};
            for (int bit = 0; bit < 2; ++bit)
                if (gains[bit] > 0 && gains[bit] >= star.later_weight + margin_)
                    charges[bit] = infinity;
        }
        if (std::min(charges[0], charges[1]) >= radius_) return;
        for (const Level::Slack& slack : level_.slacks) {
            Word index = 0;
            for (int k = 0; k < slack.count; ++k) index |= bit_at(bits, slack.positions[k]) << k;
            charges[0] += slack.charges[index];
            charges[1] += slack.charges[index ^ 15];
        }
        if (charges[0] < radius_) take(0, Totals{totals.value + field, charges[0]});
        if (charges[1] < radius_) take(1, Totals{totals.value - field, charges[1]});
    }

private:
    const Level& level_;
    LinearForm earlier_;
    double radius_, margin_;
};

}  // namespace

/// Collects prefixes, and keeps the best one for each frontier. Those that rounding cannot tell
/// from it stay too.
class Prefixes::Merger {
public:
    Merger(Prefixes& kept, std::span<const int> frontier, std::size_t most, double margin)
        : kept_(kept),
          mask_(kept.stride_),
          pinned_(frontier.empty() ? 0 : frontier[0]),
          slots_(std::bit_ceil(2 * most + 1), empty),
          margin_(margin) {
        for (const int position : frontier) mask_[position / 64] |= Word{1} << position % 64;
    }

    void add(std::span<const Word> bits, Totals totals) {
        std::uint32_t& slot = slot_of(bits);
        if (slot != empty) {
            Totals& rival = kept_.totals_[slot];
            // Of two that tie, the one with the higher charge is dropped sooner.
            if (totals.value + margin_ <= rival.value &&
                (totals.value < rival.value || totals.charge > rival.charge)) {
                rival = totals;
                std::ranges::copy(bits, &kept_.bits_[slot * kept_.stride_]);
                return;
            }
            if (rival.value + margin_ <= totals.value) return;
        }
        slot = static_cast<std::uint32_t>(kept_.size());
        kept_.push(bits, totals);
    }

private:
    static constexpr std::uint32_t empty = UINT32_MAX;

    std::uint32_t& slot_of(std::span<const Word> bits) {
        const Word flip = -bit_at(bits, pinned_);
        Word hash = 0;
        for (std::size_t w = 0; w < bits.size(); ++w) {
            hash = (hash ^ ((bits[w] ^ flip) & mask_[w])) * 0x9e3779b97f4a7c15;
            hash ^= hash >> 32;
        }
        for (hash = hash * 0xbf58476d1ce4e5b9 >> 32;; ++hash) {
            std::uint32_t& slot = slots_[hash & (slots_.size() - 1)];
            if (slot == empty) return slot;
            const std::span<const Word> other = kept_.bits(slot);
            const Word opposite = flip ^ -bit_at(other, pinned_);
            Word difference = 0;
            for (std::size_t w = 0; w < bits.size(); ++w)
                difference |= (bits[w] ^ other[w] ^ opposite) & mask_[w];
            if (difference == 0) return slot;
        }
    }

    Prefixes& kept_;
    std::vector<Word> mask_;
    int pinned_;
    std::vector<std::uint32_t> slots_;
    double margin_;
};

int Prefixes::sign(std::size_t prefix, int position) const {
    return sign_at(bits(prefix), position);
}

void Prefixes::push(std::span<const Word> bits, Totals totals) {
    bits_.insert(bits_.end(), bits.begin(), bits.end());
    totals_.push_back(totals);
}

Prefixes Prefixes::extended(const Level& level, double radius, double margin,
                            Control& control) const {
    const Extender extend(level, radius, margin);
    Prefixes longer(length_ + 1);
    Merger merger(longer, level.frontier, 2 * size(), margin);
    std::vector<Word> child(longer.stride_);
    for (std::size_t k = 0; k < size() && (k % 4096 != 0 || !control.should_stop()); ++k)
        extend(bits(k), totals_[k], [&](Word bit, Totals totals) {
            std::ranges::copy(bits(k), child.begin());
            child[length_ / 64] |= bit << length_ % 64;
            merger.add(child, totals);
        });
    return longer;
}

double Prefixes::keep_cheapest(std::size_t count) {
    std::vector<double> charges;
    for (const Totals& totals : totals_) charges.push_back(totals.charge);
    const auto first_dropped = charges.begin() + static_cast<std::ptrdiff_t>(count);
    std::ranges::nth_element(charges, first_dropped);
    Prefixes kept(length_);
    for (std::size_t k = 0; k < size(); ++k)
        if (totals_[k].charge < *first_dropped) kept.push(bits(k), totals_[k]);
    *this = std::move(kept);
    return *first_dropped;
}

}  // namespace bqpgap::cycles
