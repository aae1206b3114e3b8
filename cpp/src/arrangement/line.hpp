#pragma once

#include <span>
#include <vector>

#include "arrangement/flat.hpp"

namespace bqpgap::arrangement {

/// The order in which the planes cross a flat of dimension 1. A point of the line is one of its
/// vertices when a row below `Flat::next_rows` crosses there.
class Line {
public:
    Line(int planes, StopPoller& poller);

    /// Finds the vertices. The ranks and starts are found too, unless the detail is `count`.
    void sweep(Flat& flat, Detail detail);
    /// Takes a flat of any other dimension: it has no vertices, but a start.
    void stand(const Flat& flat, Detail detail);

    /// For each vertex in rising order, the lowest row through it.
    std::span<const int> vertices() const { return std::span(vertices_).first(vertex_count_); }
    /// For each row, the number of vertices strictly before it crosses.
    const int* ranks() const { return ranks_.data(); }
    /// The sign of each row as the coordinates fall to -infinity, the last one fastest.
    const double* start() const { return start_.data(); }

private:
    struct Crossing {
        double low;
        int row;
    };

    bool rank_by_counting(const Flat& flat, int rows, Detail detail);
    int count_lower_crossings(const Flat& flat, int rows);
    void rank_by_sorting(Flat& flat, int rows);
    void add_point(std::span<const Crossing> crossings, int own_rows);

    StopPoller& poller_;
    AlignedVector<double> low_, high_, start_, bucketed_low_, bucketed_high_;
    std::vector<int> ranks_, vertices_, tallies_, buckets_;
    int vertex_count_ = 0;
    std::vector<Crossing> crossings_;
};

}  // namespace bqpgap::arrangement
