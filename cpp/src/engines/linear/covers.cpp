#include "engines/linear/covers.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include "engines/linear/tuning.hpp"
#include "linalg/rounding.hpp"

namespace bqpgap::linear {
namespace {

struct Item {
    int column, sign;
    double weight, share;  ///< The share is the value of z.
};

/// Moves a cover to the front, and returns its size, or 0. The nearest to 1 come first.
std::size_t choose_cover(std::vector<Item>& items, double capacity) {
    std::ranges::stable_sort(items, std::greater(),
                             [](const Item& item) { return std::pair(item.share, item.weight); });
    const auto weight_of = [&](std::size_t count) {
        double total = 0;
        for (std::size_t k = 0; k < count; ++k) total = add_down(total, items[k].weight);
        return total;
    };
    std::size_t size = 0;
    double total = 0;
    while (size < items.size() && total <= capacity) total += items[size++].weight;
    for (std::size_t k = size; k-- > 0;) {
        if (total - items[k].weight <= capacity) continue;
        total -= items[k].weight;
        std::swap(items[k], items[--size]);
    }
    return weight_of(size) > capacity ? size : 0;
}

}  // namespace

std::optional<Row> violated_cover(const Row& row, const std::vector<double>& values) {
    std::vector<Item> items;
    double capacity = row.side;
    for (std::size_t k = 0; k < row.columns.size(); ++k) {
        const int sign = row.coefficients[k] > 0 ? 1 : -1;
        const double size = std::abs(row.coefficients[k]);
        items.push_back({row.columns[k], sign, 2 * size, (1 + sign * values[row.columns[k]]) / 2});
        capacity = add_up(capacity, size);
    }
    const std::size_t size = choose_cover(items, capacity);
    if (size == 0) return std::nullopt;

    std::vector<double> heaviest;
    for (std::size_t k = 0; k < size; ++k) heaviest.push_back(items[k].weight);
    std::ranges::sort(heaviest, std::greater());
    for (std::size_t h = 1; h < size; ++h) heaviest[h] = add_up(heaviest[h - 1], heaviest[h]);

    // The sum of count * z is at most size - 1, where 2z = 1 + sign * v.
    Row cut{{}, {}, 2 * double(size - 1)};
    double excess = 1 - double(size);
    for (std::size_t k = 0; k < items.size(); ++k) {
        const auto& [column, sign, weight, share] = items[k];
        const auto count =
            k < size ? 1 : double(std::ranges::upper_bound(heaviest, weight) - heaviest.begin());
        if (count == 0) continue;
        cut.columns.push_back(column);
        cut.coefficients.push_back(sign * count);
        cut.side -= count;
        excess += count * share;
    }
    return excess > tuning::least_cover_violation ? std::optional(std::move(cut)) : std::nullopt;
}

}  // namespace bqpgap::linear
