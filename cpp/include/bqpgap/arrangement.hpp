// The cells of the hyperplanes Az + b = 0, each exactly once, as the signs of Az + b.
//
// Any rows will do: repeated, parallel, dependent or zero. A sign is 0 only where A_i and b_i are.
// Signs are exact on the doubles given, unless `tolerance` is above 0: then whatever would
// coincide after moving the planes by that relative amount is taken to coincide.
// Bad data, and normals of rank above 128, throw std::invalid_argument.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>

#include "bqpgap/control.hpp"
#include "bqpgap/matrix.hpp"

namespace bqpgap {

namespace arrangement {
struct Planes;
}

/// Calls `visit` with the signs of each cell, on this thread, for as long as it returns true.
/// It runs in the caller's floating-point mode. Returns false if it, or `control`, stopped the
/// enumeration.
bool for_each_cell(const Matrix& A, std::span<const double> b, Control& control,
                   const std::function<bool(std::span<const std::int8_t>)>& visit,
                   double tolerance = 0);

/// The number of cells, on all threads of `control`, or nothing if it stopped the count.
std::optional<std::uint64_t> count_cells(const Matrix& A, std::span<const double> b,
                                         Control& control, double tolerance = 0);

/// The number of cells, or nothing if it is above `limit` or `control` stopped the count. It uses
/// one thread, and as a rule sees that there are too many long before it has counted `limit`.
std::optional<std::uint64_t> count_cells_up_to(std::uint64_t limit, const Matrix& A,
                                               std::span<const double> b, Control& control,
                                               double tolerance = 0);

/// An enumeration that the caller pulls from, in memory that does not grow with the cells.
class CellReader {
public:
    /// If `control` stops the set-up, the reader has no cells.
    CellReader(const Matrix& A, std::span<const double> b, Control& control, double tolerance = 0);
    /// For the library's own use.
    CellReader(const arrangement::Planes& planes, Control& control);
    CellReader(CellReader&&) noexcept;
    CellReader& operator=(CellReader&&) noexcept;
    ~CellReader();

    /// Writes up to `cells` sign vectors, one after another, and returns how many. It writes fewer
    /// only at the end, or when `control` stops it, which also ends the enumeration.
    std::size_t read(std::int8_t* signs, std::size_t cells, Control& control);

    /// The length of a sign vector.
    int planes() const { return planes_; }
    /// Whether a Control ended the enumeration early.
    bool stopped() const { return state_ == nullptr; }

private:
    struct State;
    int planes_;
    std::unique_ptr<State> state_;
};

}  // namespace bqpgap
