#include "arrangement/line.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "arrangement/tuning.hpp"
#include "kernels/dispatch.hpp"

namespace bqpgap::arrangement {

Line::Line(int planes, StopPoller& poller)
    : poller_(poller),
      low_(round_up_to(planes, kernels::ranked_rows)),
      high_(low_),
      start_(low_),
      bucketed_low_(planes + kernels::row_block),
      bucketed_high_(bucketed_low_),
      ranks_(round_up_to(planes, kernels::ranked_rows)),
      vertices_(planes + 1),
      tallies_(2 * std::size_t(planes) + 4),
      buckets_(ranks_) {}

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
    kernels::dispatch(poller_.isa(), [&]<Isa I> {
        kernels::find_crossings<I>({low_.data(), high_.data(), start_.data()},
                                   flat.table().column(0),
                                   flat.table().column(flat.coordinates()[0]),
                                   flat.arithmetic() == Arithmetic::whole, rows);
    });
    if (!rank_by_counting(flat, rows, detail)) rank_by_sorting(flat, rows);
}

/// Returns false if two crossings are too close to be told apart.
bool Line::rank_by_counting(const Flat& flat, int rows, Detail detail) {
    const int own_rows = flat.next_rows();
    const bool whole = flat.arithmetic() == Arithmetic::whole;
    const int overlaps = count_lower_crossings(flat, rows);
    if (overlaps < 0) return false;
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

/// Sets the ranks and returns the overlaps as `rank_crossings` does, or returns -1.
int Line::count_lower_crossings(const Flat& flat, int rows) {
    const int own_rows = flat.next_rows();
    const bool whole = flat.arithmetic() == Arithmetic::whole;
    const kernels::Crossings crossings{low_.data(), high_.data(), start_.data()};
    if (own_rows <= tuning::pairwise_limits[static_cast<int>(poller_.isa())]) {
        return kernels::dispatch(poller_.isa(), [&]<Isa I> {
            return kernels::rank_crossings<I>(ranks_.data(), crossings, whole, own_rows, rows);
        });
    }
    std::array<double, tuning::sample_size> sample;
    for (int k = 0; k < tuning::sample_size; ++k) {
        const double root = low_[k * (own_rows / tuning::sample_size)];
        sample[k] = std::isfinite(root) ? root : k;
    }
    std::ranges::sort(sample);
    const double spread = (sample[tuning::sample_size - 2] - sample[1]) / 2;
    if (!std::isnormal(spread)) return -1;
    const kernels::Buckets buckets{sample[tuning::sample_size / 2],
                                   spread,
                                   buckets_.data(),
                                   tallies_.data(),
                                   bucketed_low_.data(),
                                   bucketed_high_.data()};
    return kernels::dispatch(poller_.isa(), [&]<Isa I> {
        return kernels::rank_in_buckets<I>(ranks_.data(), crossings, buckets, own_rows, rows);
    });
}

void Line::rank_by_sorting(Flat& flat, int rows) {
    crossings_.resize(rows);
    int count = 0;
    for (int i = 0; i < rows; ++i) {
        crossings_[count] = {low_[i], i};
        count += low_[i] < infinity;
    }
    crossings_.resize(count);
    std::ranges::sort(crossings_, {}, &Crossing::low);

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

}  // namespace bqpgap::arrangement
