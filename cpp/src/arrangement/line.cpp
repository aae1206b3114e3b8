#include "arrangement/line.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "kernels/dispatch.hpp"

namespace bqpgap::arrangement {
namespace {

/// Comparing every pair in vectors beats sorting up to this many own rows, by instruction set.
constexpr std::array counting_limits = {24, 56, 96};
/// The crossings that are sampled to find their middle and spread.
constexpr int sample_size = 7;
/// With a fuller bucket than this, insertion would be slower than a general sort.
constexpr int fullest_bucket = 64;

}  // namespace

Line::Line(int planes, Pacer& pacer)
    : pacer_(pacer),
      low_(round_up_to(planes, kernels::ranked_rows)),
      high_(low_),
      start_(low_),
      ranks_(round_up_to(planes, kernels::ranked_rows)),
      vertices_(planes + 1) {}

void Line::stand(const Flat& flat, Detail detail) {
    vertex_count_ = 0;
    if (detail == Detail::count) return;
    const int rows = flat.known_rows();
    std::fill_n(ranks_.begin(), rows, 0);
    double* start = start_.data();
    std::copy_n(flat.table().column(0).values, rows, start);
    for (const int j : flat.coordinates()) {
        const double* slopes = flat.table().column(j).values;
        for (int i = 0; i < rows; ++i) {
            const double earlier = start[i], falling = -slopes[i];
            start[i] = falling != 0 ? falling : earlier;
        }
    }
    for (int i = 0; i < rows; ++i) start[i] = sign_of(start[i]);
}

void Line::sweep(Flat& flat, Detail detail) {
    // With a tolerance, any row can join two points into one.
    const bool every_row = detail == Detail::signs || flat.arithmetic() == Arithmetic::tolerant;
    const int rows = every_row ? flat.known_rows() : flat.next_rows();
    kernels::dispatch(pacer_.isa(), [&]<Isa I> {
        kernels::find_crossings<I>({low_.data(), high_.data(), start_.data()},
                                   flat.table().column(0),
                                   flat.table().column(flat.coordinates()[0]),
                                   flat.arithmetic() == Arithmetic::whole, rows);
    });
    const bool few = flat.next_rows() <= counting_limits[static_cast<int>(pacer_.isa())];
    if (!few || !rank_by_counting(flat, rows, detail)) rank_by_sorting(flat, rows);
}

/// Returns false if two crossings are too close to be told apart.
bool Line::rank_by_counting(const Flat& flat, int rows, Detail detail) {
    const int own_rows = flat.next_rows();
    const bool whole = flat.arithmetic() == Arithmetic::whole;
    const int overlaps = kernels::dispatch(pacer_.isa(), [&]<Isa I> {
        return kernels::rank_crossings<I>(ranks_.data(), {low_.data(), high_.data(), start_.data()},
                                          whole, own_rows, rows);
    });
    int* const vertices = vertices_.data();
    int* const ranks = ranks_.data();
    if (whole) std::fill_n(vertices, own_rows, -1);
    // Rows that never cross rank after all that do, so they land outside the vertices.
    int crossing = 0;
    for (int i = own_rows - 1; i >= 0; --i) {
        vertices[ranks[i]] = i;
        crossing += low_[i] < infinity;
    }
    vertex_count_ = crossing;
    if (!whole) return overlaps == crossing;  // Each overlaps itself.

    // Rows through one point share a rank, and leave gaps after it.
    tallies_.resize(vertices_.size());
    int* const closed = tallies_.data();
    int count = 0;
    for (int rank = 0; rank < crossing; ++rank) {
        const int row = vertices[rank];
        closed[rank] = count;
        vertices[count] = row;
        count += row >= 0;
    }
    closed[crossing] = vertex_count_ = count;
    if (detail == Detail::signs && count < crossing)
        for (int i = 0; i < rows; ++i) ranks[i] = closed[ranks[i]];
    return true;
}

void Line::rank_by_sorting(Flat& flat, int rows) {
    crossings_.resize(rows);
    int count = 0;
    for (int i = 0; i < rows; ++i) {
        crossings_[count] = {low_[i], i};
        count += low_[i] < infinity;
    }
    crossings_.resize(count);
    sort_crossings();

    vertex_count_ = 0;
    const int own_rows = flat.next_rows();
    for (auto first = crossings_.begin(), last = first; first != crossings_.end(); first = last) {
        double reach = high_[first->row];
        for (++last; last != crossings_.end() && last->low <= reach; ++last)
            reach = std::max(reach, high_[last->row]);
        if (last - first == 1 || flat.arithmetic() != Arithmetic::filtered) {
            add_point({first, last}, own_rows);
            continue;
        }
        // A chain of overlapping intervals, which is most often a single point.
        const auto compare = [&exact = flat.exact(), column = flat.coordinates()[0]](
                                 const Crossing& a, const Crossing& b) {
            return exact.compare_roots(a.row, b.row, column);
        };
        const auto end_of_point = [&](auto from) {
            return std::find_if(from + 1, last, [&](auto& c) { return compare(*from, c) != 0; });
        };
        auto end = end_of_point(first);
        if (end != last) {
            std::sort(first, last, [&](auto& a, auto& b) { return compare(a, b) < 0; });
            for (; (end = end_of_point(first)) != last; first = end)
                add_point({first, end}, own_rows);
        }
        add_point({first, last}, own_rows);
    }
    for (int i = 0; i < rows && count < rows; ++i)
        if (low_[i] == infinity) ranks_[i] = vertex_count_;
}

inline void Line::add_point(std::span<const Crossing> crossings, int own_rows) {
    const int rank = vertex_count_;
    int lowest = own_rows;
    for (const Crossing& crossing : crossings) {
        ranks_[crossing.row] = rank;
        lowest = std::min(lowest, crossing.row);
    }
    vertices_[rank] = lowest;
    vertex_count_ = rank + (lowest < own_rows);
}

/// Quotients have heavy tails, which u / (1 + |u|) spreads about evenly over buckets. That takes
/// linear time as a rule, and a general sort takes over when it would not.
void Line::sort_crossings() {
    const int count = static_cast<int>(crossings_.size());
    const auto general_sort = [&] { std::ranges::sort(crossings_, {}, &Crossing::low); };
    if (count < 4 * sample_size) return general_sort();
    std::array<double, sample_size> sample;
    for (int k = 0; k < sample_size; ++k) sample[k] = crossings_[k * (count / sample_size)].low;
    std::ranges::sort(sample);
    const double middle = sample[sample_size / 2];
    const double spread = (sample[sample_size - 2] - sample[1]) / 2;

    const int half = 2 * count;
    buckets_.resize(count);
    tallies_.assign(2 * half + 2, 0);
    for (int k = 0; k < count; ++k) {
        const double offset = crossings_[k].low - middle;
        const double place = offset / (spread + std::abs(offset));
        buckets_[k] = static_cast<int>(half * (1 + (place > -1 ? place : -1)));  // NaN goes first.
        if (++tallies_[buckets_[k] + 1] > fullest_bucket) return general_sort();
    }
    std::partial_sum(tallies_.begin(), tallies_.end(), tallies_.begin());
    spare_.resize(count);
    for (int k = 0; k < count; ++k) spare_[tallies_[buckets_[k]]++] = crossings_[k];
    for (int k = 0; k < count; ++k) {
        int place = k;
        for (; place > 0 && spare_[k].low < crossings_[place - 1].low; --place)
            crossings_[place] = crossings_[place - 1];
        crossings_[place] = spare_[k];
    }
}

}  // namespace bqpgap::arrangement
