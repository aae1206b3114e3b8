// Fraction-free elimination (Bareiss): every numerator is a minor of the data, and the last pivot
// is the denominator that all entries share.
#include "arrangement/exact.hpp"

#include <algorithm>
#include <bit>
#include <boost/multiprecision/cpp_int.hpp>
#include <cmath>
#include <limits>
#include <numeric>
#include <vector>

namespace bqpgap::arrangement {

using Integer = boost::multiprecision::number<boost::multiprecision::cpp_int_backend<>,
                                              boost::multiprecision::et_off>;
using Row = std::vector<Integer>;

struct ExactTable {
    std::vector<Row> rows;
    Integer denominator = 1;
};

namespace {

/// Below this, a step of elimination in doubles is off by less than 1/2, so rounding makes it
/// exact; and quotients of such integers are equal as doubles only if they are equal.
constexpr double whole_limit = 0x1p24;
/// Entries beyond 2 to this power, either way, are not worth filtering.
constexpr int exponent_limit = 400;
/// Two truncations to 63 bits, two conversions and one division.
constexpr double quotient_roundoff = 0x1p-51;

/// About the nanoseconds of one step of elimination on numbers like this one.
std::int64_t cost(const Integer& typical) {
    const std::int64_t words = typical.backend().size();
    return 100 + 8 * words * words;
}

/// The numerator of `entry` after a pivot, from the four corners of its rectangle.
Integer eliminate(const Integer& entry, const Integer& in_pivot_row, const Integer& in_pivot_column,
                  const Integer& pivot, const Integer& denominator) {
    return (entry * pivot - in_pivot_row * in_pivot_column) / denominator;
}

Ball quotient(const Integer& numerator, const Integer& denominator) {
    if (numerator == 0) return {};
    const auto leading_bits = [](const Integer& number) {
        const Integer size = abs(number);
        const int shift = std::max(static_cast<int>(msb(size)) - 62, 0);
        return std::pair(static_cast<double>((size >> shift).convert_to<std::int64_t>()), shift);
    };
    const auto [top, top_shift] = leading_bits(numerator);
    const auto [bottom, bottom_shift] = leading_bits(denominator);
    const double sign = numerator.sign() * denominator.sign();
    if (std::abs(top_shift - bottom_shift) > exponent_limit) return {sign, infinity};
    const double size = std::ldexp(top / bottom, top_shift - bottom_shift);
    return {sign * size, size * quotient_roundoff};
}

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

}  // namespace

Reduced reduce_exactly(const Matrix& A, std::span<const double> b, Halve halve,
                       StopPoller& poller) {
    const auto table = std::make_shared<ExactTable>();
    std::vector<double> lengths;
    for (int i = 0; i < A.rows(); ++i) {
        poller.spend(cost(1) * (A.columns() + 1));
        lengths.push_back(capped_length(table->rows.emplace_back(integer_row(A, b, i))));
    }
    const std::vector<int> independent = choose_coordinates(*table, poller);
    const bool central = std::ranges::all_of(table->rows, [](const Row& r) { return r[0] == 0; });
    const bool mirrored = halve == Halve::yes && central && !independent.empty();
    const std::vector<int> columns = remaining_columns(independent, mirrored);
    const bool whole = minors_are_small(std::move(lengths), columns.size());

    Reduced reduced{Dictionary(A.rows(), static_cast<int>(columns.size())), mirrored};
    const Integer divisor = whole ? Integer(table->denominator.sign()) : table->denominator;
    for (int i = 0; i < A.rows(); ++i) {
        poller.spend(cost(1) * (A.columns() + 1));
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

class ExactDictionary::Minors {
public:
    Minors(const ExactTable& root, StopPoller& poller) : root_(root), poller_(poller) {}

    void follow(std::span<const Pivot> path) {
        const auto shared = std::ranges::mismatch(path, path_).in1 - path.begin();
        path_.assign(path.begin(), path.end());
        if (layers_.size() < path.size()) layers_.resize(path.size());
        for (auto k = shared; k < layers_.size(); ++k) ++layers_[k].version;
    }

    const Integer& numerator(int row, int column) { return numerator(path_.size(), row, column); }
    const Integer& denominator() { return denominator(path_.size()); }
    void spend_on(const Integer& typical) { poller_.spend(cost(typical)); }

private:
    struct Memo {
        Integer value;
        std::uint64_t version = 0;
    };
    /// The entries after one pivot. Those of an older version belong to another path.
    struct Layer {
        std::vector<Memo> memos;
        std::uint64_t version = 0;
    };

    const Integer& denominator(std::size_t depth) {
        if (depth == 0) return root_.denominator;
        return numerator(depth - 1, path_[depth - 1].row, path_[depth - 1].column);
    }

    const Integer& numerator(std::size_t depth, int row, int column) {
        if (depth == 0) return root_.rows[row][column];
        const std::size_t above = depth - 1;
        const Pivot at = path_[above];
        if (column == at.column) return numerator(above, row, column);
        Layer& layer = layers_[above];
        const std::size_t width = root_.rows[row].size();
        layer.memos.resize(root_.rows.size() * width);
        Memo& memo = layer.memos[row * width + column];
        if (memo.version != layer.version) {
            memo.value =
                eliminate(numerator(above, row, column), numerator(above, at.row, column),
                          numerator(above, row, at.column), denominator(depth), denominator(above));
            memo.version = layer.version;
            spend_on(denominator(depth));
        }
        return memo.value;
    }

    const ExactTable& root_;
    StopPoller& poller_;
    std::vector<Pivot> path_;
    std::vector<Layer> layers_;
};

ExactDictionary::ExactDictionary(const ExactTable& root, StopPoller& poller)
    : minors_(std::make_unique<Minors>(root, poller)) {}

ExactDictionary::~ExactDictionary() = default;

void ExactDictionary::follow(std::span<const Pivot> path) { minors_->follow(path); }

Ball ExactDictionary::entry(int row, int column) {
    return quotient(minors_->numerator(row, column), minors_->denominator());
}

int ExactDictionary::compare_roots(int first, int second, int column) {
    const Integer& first_slope = minors_->numerator(first, column);
    const Integer& second_slope = minors_->numerator(second, column);
    minors_->spend_on(first_slope);
    const Integer difference =
        minors_->numerator(second, 0) * first_slope - minors_->numerator(first, 0) * second_slope;
    return difference.sign() * first_slope.sign() * second_slope.sign();
}

}  // namespace bqpgap::arrangement
