#include <atomic>
#include <vector>

#include "arrangement/planes.hpp"
#include "arrangement/walk.hpp"
#include "bqpgap/arrangement.hpp"
#include "runtime/float_mode.hpp"

namespace bqpgap {

std::optional<std::uint64_t> arrangement::count_cells(const Planes& planes, Control& control) {
    const FloatMode mode;
    std::atomic<std::uint64_t> total = 0;
    const bool finished = unless_stopped([&] {
        StopPoller poller(control);
        const Reduced reduced = planes.reduce(poller);
        share_walk(reduced, Detail::count, control, [&](Walk& walk) {
            std::uint64_t cells = 0;
            while (walk.advance()) cells += walk.cells();
            total += reduced.mirrored ? 2 * cells : cells;
        });
    });
    return finished ? std::optional(total.load()) : std::nullopt;
}

// Every subset of a set in the tree is in the tree too. So each cell below a flat of k planes
// proves 2^k cells: one for every choice of those planes to leave out.
std::optional<std::uint64_t> arrangement::count_cells_up_to(std::uint64_t limit,
                                                            const Planes& planes,
                                                            Control& control) {
    const FloatMode mode;
    std::optional<std::uint64_t> result;
    unless_stopped([&] {
        StopPoller poller(control);
        const Reduced reduced = planes.reduce(poller);
        Walk walk(reduced, Detail::count, poller);
        std::uint64_t total = 0;
        std::vector<std::uint64_t> total_on_entry(reduced.dimension() + 1);
        while (walk.advance()) {
            total_on_entry[walk.flat().depth()] = total;
            total += walk.cells() * (reduced.mirrored ? 2 : 1);
            std::uint64_t share = limit;
            for (int depth = 0; depth <= walk.flat().depth(); ++depth, share /= 2)
                if (total - total_on_entry[depth] > share) return;
        }
        result = total;
    });
    return result;
}

std::optional<std::uint64_t> count_cells(const Matrix& A, std::span<const double> b,
                                         Control& control, double tolerance) {
    return count_cells(arrangement::planes_of(A, b, tolerance), control);
}

std::optional<std::uint64_t> count_cells_up_to(std::uint64_t limit, const Matrix& A,
                                               std::span<const double> b, Control& control,
                                               double tolerance) {
    return count_cells_up_to(limit, arrangement::planes_of(A, b, tolerance), control);
}

}  // namespace bqpgap
