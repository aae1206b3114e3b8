#include "presolve/whole_row.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "model/exact.hpp"

namespace bqpgap {
namespace {

/// Sums of weights up to this are exact in a double, with room to spare.
constexpr double most_row_weight = 0x1p40;
/// Above this, Exact::times cannot underflow.
constexpr double least_row_unit = 0x1p-900;

std::int64_t floor_quotient(std::int64_t a, std::int64_t b) { return a / b - (a % b < 0 ? 1 : 0); }

/// The first number in [from, to) that passes a monotone test, or `to`.
template <class Test>
std::int64_t first_passing(std::int64_t from, std::int64_t to, Test passes) {
    while (from < to) {
        const std::int64_t middle = std::midpoint(from, to);
        if (passes(middle))
            to = middle;
        else
            from = middle + 1;
    }
    return from;
}

}  // namespace

std::optional<WholeRow> WholeRow::of(const Constraint& row) {
    double unit = 0, size = 0;
    for (const double a : row.a) {
        if (a == 0) continue;
        size += std::abs(a);
        // Euclid's algorithm: fmod never rounds.
        for (double rest = std::abs(a); rest > 0;)
            unit = std::exchange(rest, std::fmod(unit, rest));
        if (size > most_row_weight * unit || unit < least_row_unit) return std::nullopt;
    }
    WholeRow whole;
    for (int i = 0; i < std::ssize(row.a); ++i)
        if (row.a[i] != 0) whole.entries.push_back({i, std::int64_t(row.a[i] / unit)});

    const std::int64_t least = whole.least(), most = whole.most();
    const auto excess = [&](std::int64_t sum) {
        return Exact(unit).times(double(2 * sum - least - most)) - row.b;
    };
    const auto is_above = [&](std::int64_t sum) { return row.tolerance < excess(sum); };
    const auto is_not_below = [&](std::int64_t sum) { return !(excess(sum) < -row.tolerance); };
    whole.upper = first_passing(least, most + 1, is_above) - 1;
    whole.lower = row.equality ? first_passing(least, most + 1, is_not_below) : least;
    whole.normalise();
    return whole;
}

WholeRow WholeRow::clique(const std::vector<int>& literals) {
    WholeRow row{.entries = {}, .lower = 0, .upper = 1};
    for (const int literal : literals) {
        row.entries.push_back({literal / 2, literal % 2 == 0 ? 1 : -1});
        row.lower -= literal % 2;
        row.upper -= literal % 2;
    }
    row.normalise();
    return row;
}

std::int64_t WholeRow::least() const {
    std::int64_t sum = 0;
    for (const Entry& entry : entries) sum += std::min<std::int64_t>(entry.weight, 0);
    return sum;
}

std::int64_t WholeRow::most() const {
    std::int64_t sum = 0;
    for (const Entry& entry : entries) sum += std::max<std::int64_t>(entry.weight, 0);
    return sum;
}

std::vector<int> WholeRow::as_clique() const {
    const bool above = binds_above();
    if (entries.size() < 2 || above == binds_below()) return {};
    const std::int64_t room = above ? upper - least() : most() - lower;
    std::int64_t lightest = room + 1;
    std::vector<int> literals;
    for (const auto [variable, weight] : entries) {
        if (std::abs(weight) > room || lightest + std::abs(weight) <= room) return {};
        lightest = std::min(lightest, std::abs(weight));
        literals.push_back(2 * variable + ((weight > 0) == above ? 0 : 1));
    }
    return literals;
}

void WholeRow::normalise() {
    if (!std::ranges::is_sorted(entries)) std::ranges::sort(entries);
    for (std::size_t k = 1; k < entries.size(); ++k)
        if (entries[k].variable == entries[k - 1].variable)
            entries[k].weight += std::exchange(entries[k - 1].weight, 0);
    std::erase_if(entries, [](const Entry& entry) { return entry.weight == 0; });

    if (!entries.empty()) {
        std::int64_t factor = 0;
        for (const Entry& entry : entries) factor = std::gcd(factor, entry.weight);
        lower = -floor_quotient(-lower, factor);
        upper = floor_quotient(upper, factor);
        if (entries.front().weight < 0) {
            factor = -factor;
            lower = -std::exchange(upper, -lower);
        }
        for (Entry& entry : entries) entry.weight /= factor;
    }
    lower = std::max(lower, least());
    upper = std::min(upper, most());
}

void WholeRow::substitute(const Restriction& restriction) {
    for (auto& [variable, weight] : entries) {
        const auto [index, sign] = restriction.literal(variable);
        const bool fixed = index == restriction.free_count();
        // z is 1 or 0 if it is fixed, and else that of the free variable or its complement.
        if (fixed == (sign > 0)) {
            lower -= weight;
            upper -= weight;
        }
        variable = index;
        weight = fixed ? 0 : sign * weight;
    }
    normalise();
}

void WholeRow::add_to(ProblemBuilder& builder, int n, const std::vector<int>& positions) const {
    const std::int64_t total = least() + most();
    const auto add = [&](int sign, std::int64_t side) {
        Constraint row{std::vector<double>(n), double(sign * (2 * side - total)), lower == upper};
        for (const auto [variable, weight] : entries)
            row.a[positions[variable]] = double(sign * weight);
        builder.add_constraint(std::move(row));
    };
    if (lower == upper || binds_above()) add(1, upper);
    if (lower != upper && binds_below()) add(-1, lower);
}

}  // namespace bqpgap
