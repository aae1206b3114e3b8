#include <algorithm>
#include <functional>
#include <utility>
#include <vector>

#include "arrangement/planes.hpp"
#include "arrangement/sign_writer.hpp"
#include "arrangement/walk.hpp"
#include "bqpgap/arrangement.hpp"
#include "runtime/float_mode.hpp"

namespace bqpgap {

using namespace arrangement;

struct CellReader::State {
    State(const Planes& planes, Control& control)
        : poller(control),
          reduced(planes.reduce(poller)),
          walk(reduced, Detail::signs, poller),
          writer(walk, control.isa()) {}

    /// Writes the next cell. False when there is none.
    bool write_next(std::int8_t* to) {
        const std::span<const std::int8_t> signs = writer.signs();
        poller.spend(std::ssize(signs));
        if (std::exchange(opposite_is_due, false)) {
            std::ranges::transform(signs, to, std::negate<std::int8_t>());
            return true;
        }
        if (!writer.advance()) {
            if (!walk.advance()) return false;
            writer.start_at(0);
        }
        std::ranges::copy(signs, to);
        opposite_is_due = reduced.mirrored;
        return true;
    }

    StopPoller poller;
    Reduced reduced;
    Walk walk;
    SignWriter writer;
    bool opposite_is_due = false;
};

CellReader::CellReader(const Matrix& A, std::span<const double> b, Control& control,
                       double tolerance)
    : CellReader(planes_of(A, b, tolerance), control) {}

CellReader::CellReader(const Planes& planes, Control& control) : planes_(planes.count) {
    with_float_mode(
        [&] { unless_stopped([&] { state_ = std::make_unique<State>(planes, control); }); });
}

CellReader::CellReader(CellReader&&) noexcept = default;
CellReader& CellReader::operator=(CellReader&&) noexcept = default;
CellReader::~CellReader() = default;

std::size_t CellReader::read(std::int8_t* signs, std::size_t cells, Control& control) {
    if (stopped()) return 0;
    const FloatMode mode;
    state_->poller.answer_to(control);
    std::size_t written = 0;
    const bool completed = unless_stopped([&] {
        while (written < cells && state_->write_next(signs + written * planes_)) ++written;
    });
    if (!completed) state_.reset();
    return written;
}

bool for_each_cell(const Matrix& A, std::span<const double> b, Control& control,
                   const std::function<bool(std::span<const std::int8_t>)>& visit,
                   double tolerance) {
    CellReader reader(A, b, control, tolerance);
    std::vector<std::int8_t> signs(A.rows());
    while (reader.read(signs.data(), 1, control) == 1)
        if (!with_callers_float_mode([&] { return visit(signs); })) return false;
    return !reader.stopped();
}

}  // namespace bqpgap
