// A depth-first search on a certificate. Every term above the base is at least 0, so a node is
// pruned once the terms that its variables settle reach the cutoff: their squares, pairs and short
// cuts, and for each one-hot block ahead the least that its pairs with them can cost. A node is
// also pruned when a row has no room left. Only z_i = 1 costs a pass over the variables, so a
// one-hot block costs what one level would.
#pragma once

#include <array>
#include <cstdint>
#include <random>
#include <vector>

#include "engines/engine.hpp"
#include "engines/lifted/certificate.hpp"

namespace bqpgap::lifted {

class Enumeration {
public:
    /// `cuts` are those that the form was made from. The model outlives it.
    Enumeration(const Model& model, const Lagrangian& form, const std::vector<Cut>& cuts,
                Certificate certificate);

    /// The cost of a whole search, by Knuth's random probes, for which it spends about `budget`.
    double estimate(double cutoff, double budget, std::mt19937_64& random);
    /// True if it has found every wanted point within `budget`. They are in the model's variables.
    bool run(const Target& target, double budget, Control& control);

    double spent() const { return spent_; }
    std::int64_t nodes() const { return nodes_; }

private:
    /// The cost of a cut, by the values at three earlier places and then at its last.
    struct Table {
        std::array<int, 3> places;
        std::array<std::array<double, 2>, 8> costs;
    };
    /// A variable of a row: where the room before and after it is kept, and what each value takes.
    struct Use {
        int before, after;
        std::array<double, 2> losses;
    };
    struct Level {
        std::vector<Table> tables;
        std::vector<Use> uses;
        int next_group = 0;  ///< The first one-hot block that starts after this place.
        int block_end = 0;
    };
    /// The cost so far, and the number of ones, which is the column of the running sums.
    struct Node {
        double cost = 0;
        int ones = 0;
    };

    void add_row(const Row& row, const std::vector<int>& places);
    void add_table(const Cut& cut, const std::vector<int>& places);
    void set_cutoff(double cutoff);
    /// The cost with z = 0 and with z = 1 at a place.
    std::array<double, 2> price(int place, Node node);
    /// Sets the variable, and `node.cost` to `cost`. False if that prunes the node.
    bool enter(int place, int value, double cost, Node& node);
    /// Sets a whole block to 0, but for the place `one`.
    bool enter_block(int first, int one, Node& node);
    void visit(int place, Node node);
    void visit_leaf();

    const Model& model_;
    Certificate certificate_;
    Matrix pairs_;  ///< By places.
    std::vector<Level> levels_;
    std::vector<std::array<int, 2>> groups_;  ///< The first place of each, and the one past it.

    Matrix sums_, charges_, ahead_;
    std::vector<double> rooms_;
    std::vector<std::int8_t> values_;  ///< By places, and then a 0.
    double radius_ = 0, spent_ = 0, end_ = 0, next_poll_ = 0;
    std::int64_t nodes_ = 0;
    bool stopped_ = false;
    const Target* target_ = nullptr;
    Control* control_ = nullptr;
};

}  // namespace bqpgap::lifted
