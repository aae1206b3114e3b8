// Simulated annealing for a problem with rows, linear or quadratic. A move is an ejection chain
// (Glover 1996): a random flip, and then for each row that breaks, the flip that mends it best.
// That gives the moves which suit the rows without knowing them: within a one-hot group, across a
// permutation, or out of a full knapsack. A row that stays broken is paid for, at a weight that
// adapts.
#pragma once

#include <cstdint>
#include <optional>
#include <random>
#include <vector>

#include "bqpgap/control.hpp"
#include "bqpgap/matrix.hpp"
#include "heuristics/row_state.hpp"

namespace bqpgap {

class ChainAnnealer {
public:
    /// Whether the problem is small enough.
    static bool suits(const Problem& problem);
    /// For a problem that suits it, and outlives it.
    ChainAnnealer(const Problem& problem, std::uint64_t seed);

    /// The best feasible point of one cooling from `start`, which need not be feasible. It costs
    /// about `budget` nominal nanoseconds. With a `warmth` of 1 it forgets the start, and with much
    /// less it stays near.
    std::optional<Point> run(Point start, double warmth, double budget, Control& control);

private:
    void begin(Point start);
    /// Tries a chain, and tunes the temperature so that this share of those uphill are taken.
    void move(double acceptance);
    /// Flips x_i as the next link of the chain. Returns the rise of the penalised objective.
    double extend(int i);
    /// The variable outside the chain that mends the row best, or -1.
    int choose_mend(int row);
    /// The rise of f if x_i flips after the chain.
    double objective_rise(int i) const;
    /// Takes back all but the first `length` links, and makes those last.
    void settle(std::size_t length);
    void add_to_fields(int i, double step);
    int below(std::size_t count) { return static_cast<int>(random_() % count); }
    /// A draw from the exponential distribution whose mean is the temperature.
    double noise() { return temperature_ * exponentials_[random_() % exponentials_.size()]; }

    const Problem& problem_;
    Matrix couplings_;
    RowState rows_;
    double typical_rise_;
    std::minstd_rand random_;
    std::vector<double> exponentials_;

    Point x_;
    std::vector<double> fields_;  ///< c + Qx, and `value_` is f, both from before the chain.
    double value_ = 0;
    std::vector<int> chain_;
    std::vector<int> broken_;  ///< The rows that the chain has left violated, in that order.
    double temperature_ = 0, spent_ = 0;
};

}  // namespace bqpgap
