#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "arrangement/walk.hpp"

namespace bqpgap::arrangement {

/// Spells out the cells of a walk's run, each from the one before. Needs Detail::signs.
class SignWriter {
public:
    SignWriter(const Walk& walk, Isa isa);

    /// Takes up the run that the walk is at now, and moves to its `cell`.
    void start_at(int cell);
    /// Moves to the next cell of the run. False when there is none.
    bool advance();

    std::span<const std::int8_t> signs() const { return std::span(signs_).first(planes_); }

private:
    /// A row that is 0 all over the flat. Its sign is `orientation` times the side at `index`.
    struct Follower {
        int row, index, orientation;
    };

    void move_to(int cell);

    const Walk& walk_;
    Isa isa_;
    int planes_;
    int cell_ = 0;
    int cells_ = 0;
    std::vector<std::int8_t> signs_;
    std::vector<Follower> followers_;
};

}  // namespace bqpgap::arrangement
