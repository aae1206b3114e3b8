#include <algorithm>
#include <vector>

#include "arrangement/walk.hpp"
#include "bqpgap/arrangement.hpp"

namespace bqpgap {

using namespace arrangement;

struct CellReader::State {
    State(const Matrix& A, std::span<const double> b, double tolerance, Control& control)
        : pacer(control),
          reduced(reduce(A, b, tolerance, Halve::yes, pacer)),
          walk(reduced, Detail::signs, pacer),
          signs(A.rows()) {}

    /// Puts the next cell in `signs`. False when there is none.
    bool advance() {
        pacer.spend(std::ssize(signs));
        if (opposite_is_due) {
            for (std::int8_t& sign : signs) sign = static_cast<std::int8_t>(-sign);
            opposite_is_due = false;
            return true;
        }
        if (cells_left == 0) {
            if (!walk.advance()) return false;
            cells_left = walk.cells();
        }
        walk.write_signs(walk.cells() - cells_left--, signs);
        opposite_is_due = reduced.mirrored;
        return true;
    }

    Pacer pacer;
    Reduced reduced;
    Walk walk;
    std::vector<std::int8_t> signs;
    int cells_left = 0;  ///< In the walk's current run.
    bool opposite_is_due = false;
};

CellReader::CellReader(const Matrix& A, std::span<const double> b, Control& control,
                       double tolerance)
    : planes_(A.rows()) {
    unless_stopped([&] { state_ = std::make_unique<State>(A, b, tolerance, control); });
}

CellReader::CellReader(CellReader&&) noexcept = default;
CellReader& CellReader::operator=(CellReader&&) noexcept = default;
CellReader::~CellReader() = default;

std::size_t CellReader::read(std::int8_t* signs, std::size_t cells, Control& control) {
    if (stopped()) return 0;
    state_->pacer.answer_to(control);
    std::size_t written = 0;
    const bool completed = unless_stopped([&] {
        for (; written < cells && state_->advance(); ++written)
            signs = std::ranges::copy(state_->signs, signs).out;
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
        if (!visit(signs)) return false;
    return !reader.stopped();
}

}  // namespace bqpgap
