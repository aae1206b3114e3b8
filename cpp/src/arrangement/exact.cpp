#include "arrangement/exact.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>
#include <numeric>
#include <vector>

#include "arrangement/exact_table.hpp"
#include "runtime/assert.hpp"

namespace bqpgap::arrangement {

namespace {

/// Below this, a step of elimination in doubles is off by less than 1/2, so rounding makes it
/// exact; and quotients of such integers are equal as doubles only if they are equal.
constexpr double whole_limit = 0x1p24;

/// The smallest integers that are a positive multiple of (b_i, A_i).
Row integer_row(const Matrix& A, std::span<const double> b, int i) {
    constexpr int digits = std::numeric_limits<double>::digits;
    const auto odd_part_and_exponent = [&](int j) {
        int exponent = 0;
        const double fraction = std::frexp(std::abs(j == 0 ? b[i] : A(i, j - 1)), &exponent);
        const auto mantissa = static_cast<std::uint64_t>(std::ldexp(fraction, digits));
        const int zeros = mantissa == 0 ? 0 : std::countr_zero(mantissa);
        return std::pair(mantissa >> zeros, exponent + zeros);
    };
    Row row(A.columns() + 1);
    std::uint64_t divisor = 0;
    int lowest = std::numeric_limits<int>::max();
    for (int j = 0; j < row.size(); ++j) {
        const auto [odd, exponent] = odd_part_and_exponent(j);
        divisor = std::gcd(divisor, odd);
        if (odd != 0) lowest = std::min(lowest, exponent);
    }
    for (int j = 0; j < row.size(); ++j) {
        const auto [odd, exponent] = odd_part_and_exponent(j);
        if (odd != 0) row[j] = Integer(odd / divisor) << (exponent - lowest);
        if ((j == 0 ? b[i] : A(i, j - 1)) < 0) row[j] = -row[j];
    }
    return row;
}

/// The Euclidean length, but at least 1, and at least `whole_limit` if an entry is that large.
double capped_length(const Row& row) {
    double squares = 0;
    for (const Integer& entry : row) {
        if (abs(entry) >= static_cast<int>(whole_limit)) return whole_limit;
        squares += std::pow(entry.convert_to<int>(), 2);
    }
    return std::sqrt(std::max(squares, 1.0));
}

/// Whether Hadamard's inequality keeps every minor of up to `size` rows below `whole_limit`.
bool minors_are_small(std::vector<double> lengths, std::size_t size) {
    std::ranges::sort(lengths, std::greater());
    lengths.resize(std::min(size, lengths.size()));
    return std::reduce(lengths.begin(), lengths.end(), 1.0, std::multiplies()) < whole_limit;
}

void exchange(ExactTable& table, Pivot at, StopPoller& poller) {
    const Row pivot_row = table.rows[at.row];
    const Integer& pivot = pivot_row[at.column];
    BQPGAP_ASSERT(pivot != 0);
    for (Row& row : table.rows) {
        for (int j = 0; j < row.size(); ++j) {
            poller.spend(cost(pivot));
            if (j == at.column) continue;
            row[j] = eliminate(row[j], pivot_row[j], row[at.column], pivot, table.denominator);
        }
    }
    table.denominator = pivot;
}

/// Makes independent planes the variables, and returns their columns. It prefers the last planes:
/// a walk pivots on those first, and a pivot on a variable rounds nothing.
std::vector<int> choose_coordinates(ExactTable& table, StopPoller& poller) {
    std::vector<int> independent;
    for (int i = static_cast<int>(table.rows.size()) - 1; i >= 0; --i) {
        for (int j = 1; j < table.rows[i].size(); ++j) {
            if (table.rows[i][j] == 0 || std::ranges::count(independent, j) != 0) continue;
            check_room_for_normal(independent.size());
            exchange(table, {i, j}, poller);
            independent.push_back(j);
        }
    }
    return independent;
}

Reduced reduce_table(const std::shared_ptr<ExactTable>& table, Halve halve, StopPoller& poller) {
    const int planes = static_cast<int>(table->rows.size());
    std::vector<double> lengths(planes);
    std::ranges::transform(table->rows, lengths.begin(), capped_length);
    const std::vector<int> independent = choose_coordinates(*table, poller);
    const bool central = std::ranges::all_of(table->rows, [](const Row& r) { return r[0] == 0; });
    const bool mirrored = halve == Halve::yes && central && !independent.empty();
    const std::vector<int> columns = remaining_columns(independent, mirrored);
    const bool whole = minors_are_small(std::move(lengths), columns.size());

    Reduced reduced{Dictionary(planes, static_cast<int>(columns.size())), mirrored};
    const Integer divisor = whole ? Integer(table->denominator.sign()) : table->denominator;
    for (int i = 0; i < planes; ++i) {
        poller.spend(cost(1) * std::ssize(columns));
        Row kept;
        kept.reserve(columns.size());
        for (const int j : columns) kept.push_back(std::move(table->rows[i][j]));
        for (int j = 0; j < kept.size(); ++j) reduced.root.set(i, j, quotient(kept[j], divisor));
        table->rows[i] = std::move(kept);
    }
    if (whole) {
        reduced.root.denominator = std::abs(table->denominator.convert_to<int>());
    } else {
        reduced.arithmetic = Arithmetic::filtered;
        reduced.exact = table;
    }
    return reduced;
}

}  // namespace

Reduced reduce_exactly(const Matrix& A, std::span<const double> b, Halve halve,
                       StopPoller& poller) {
    const auto table = std::make_shared<ExactTable>();
    for (int i = 0; i < A.rows(); ++i) {
        poller.spend(cost(1) * (A.columns() + 1));
        table->rows.push_back(integer_row(A, b, i));
    }
    return reduce_table(table, halve, poller);
}

Reduced reduce_exactly(const IntegerPlanes& given, Halve halve, StopPoller& poller) {
    BQPGAP_ASSERT(given.entries.size() == given.planes * (given.dimension + std::size_t{1}));
    const auto table = std::make_shared<ExactTable>();
    table->rows.assign(given.planes, Row(given.dimension + 1));
    auto digits = given.entries.begin();
    for (Row& row : table->rows)
        for (Integer& entry : row) poller.spend(cost(entry = Integer(*digits++)));
    return reduce_table(table, halve, poller);
}

}  // namespace bqpgap::arrangement
