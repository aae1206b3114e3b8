// Everything that needs big integers.
#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "arrangement/reduced.hpp"

namespace bqpgap::arrangement {

Reduced reduce_exactly(const Matrix& A, std::span<const double> b, Halve halve, StopPoller& poller);

/// Planes whose coefficients are integers of any size.
struct IntegerPlanes {
    int planes = 0, dimension = 0;
    /// Row after row, each (b_i, A_i), as the digits of 0x1f or -0x1f.
    std::vector<std::string> entries;
};

Reduced reduce_exactly(const IntegerPlanes& given, Halve halve, StopPoller& poller);

/// The exact dictionary at the end of a path of pivots. An entry is worked out only when it is
/// asked for, and is remembered for as long as the pivots above it stay.
class ExactDictionary {
public:
    ExactDictionary(const ExactTable& root, StopPoller& poller);
    ~ExactDictionary();

    void follow(std::span<const Pivot> path);

    /// Has the right sign always, and an infinite radius if it is out of the range of doubles.
    Ball entry(int row, int column);

    /// The sign of the root of row `first` minus that of row `second`, along `column`.
    int compare_roots(int first, int second, int column);

private:
    class Minors;
    std::unique_ptr<Minors> minors_;
};

}  // namespace bqpgap::arrangement
