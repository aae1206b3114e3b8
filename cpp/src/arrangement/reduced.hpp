// An arrangement in coordinates that are its own planes, with no direction to spare.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "arrangement/dictionary.hpp"
#include "bqpgap/matrix.hpp"
#include "runtime/stop_poller.hpp"

namespace bqpgap::arrangement {

/// How the signs of a dictionary are kept right.
enum class Arithmetic {
    whole,     ///< Every minor is a small integer, which doubles hold exactly.
    filtered,  ///< Entries carry error bounds, and big integers decide what those leave open.
    tolerant,  ///< An entry that the tolerance could make 0 is 0.
};

/// Whether to keep only the cells on one side of a plane, when all planes share a point.
enum class Halve : bool { no, yes };

struct ExactTable;

struct Reduced {
    Dictionary root;
    bool mirrored = false;  ///< Whether each cell also stands for its opposite.
    Arithmetic arithmetic = Arithmetic::whole;
    double tolerance = 0;
    std::shared_ptr<const ExactTable> exact = nullptr;  ///< `root`, in filtered arithmetic.

    int planes() const { return root.rows(); }
    int dimension() const { return root.columns() - 1; }
};

/// The planes Az + b = 0, exactly if `tolerance` is 0. Throws std::invalid_argument for bad data.
Reduced reduce(const Matrix& A, std::span<const double> b, double tolerance, Halve halve,
               StopPoller& poller);

/// Throws std::invalid_argument if one more independent normal than `rank` would be too many.
void check_room_for_normal(std::size_t rank);

/// The columns that remain of a table once the `independent` ones hold planes: the constant
/// first. When `mirrored`, one plane's function is fixed at 1 and takes the constant's place.
std::vector<int> remaining_columns(std::vector<int> independent, bool mirrored);

}  // namespace bqpgap::arrangement
