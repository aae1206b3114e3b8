#include "arrangement/sign_writer.hpp"

#include "kernels/dispatch.hpp"

namespace bqpgap::arrangement {

SignWriter::SignWriter(const Walk& walk, Isa isa)
    : walk_(walk),
      isa_(isa),
      planes_(walk.flat().table().rows()),
      signs_(round_up_to(planes_, kernels::ranked_rows)) {}

void SignWriter::start_at(int cell) {
    kernels::dispatch(isa_, [&]<Isa I> {
        kernels::narrow_signs<I>(signs_.data(), walk_.line().start(), planes_);
    });
    followers_.clear();
    for (int k = 0; k < walk_.flat().depth(); ++k)
        for (const int row : walk_.flat().absorbed(k))
            followers_.push_back({row, k, walk_.orientation(k, row)});
    cell_ = 0;
    cells_ = walk_.cells();
    move_to(cell);
}

bool SignWriter::advance() {
    if (cell_ + 1 >= cells_) return false;
    move_to(cell_ + 1);
    return true;
}

void SignWriter::move_to(int cell) {
    std::int8_t* const signs = signs_.data();
    if (cell > cell_) {
        kernels::dispatch(isa_, [&]<Isa I> {
            kernels::flip_signs<I>(signs, walk_.line().ranks(), cell_, cell, planes_);
        });
    }
    cell_ = cell;
    const double* sides = walk_.sides() + static_cast<std::size_t>(cell) * walk_.flat().depth();
    for (const auto [row, index, orientation] : followers_)
        signs[row] = static_cast<std::int8_t>(orientation * static_cast<int>(sides[index]));
}

}  // namespace bqpgap::arrangement
