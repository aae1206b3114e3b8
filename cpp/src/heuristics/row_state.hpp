// The linear and quadratic rows at a point that moves one flip at a time, and the weighted sum of
// their violations.
#pragma once

#include <algorithm>
#include <cmath>
#include <span>
#include <vector>

#include "bqpgap/problem.hpp"

namespace bqpgap {

class RowState {
public:
    /// One variable of one row. Flipping x_i from -1 to 1 adds `step` to the row's left side.
    struct Entry {
        int row, variable;
        double step;
        /// In a quadratic row, the range of `couplings_` by which this flip changes other steps.
        int first_coupling = 0, end_coupling = 0;
    };

    /// The problem outlives it.
    explicit RowState(const Problem& problem);

    /// Moves to x, and gives a typical violation of each row this weight.
    void start(const Point& x, double weight);
    /// Records that x_i has flipped to `sign`, and returns the rise of the penalty.
    double flip(int i, int sign);
    /// What `flip` would return.
    double rise(int i, int sign) const;
    /// The violated rows gain weight. If there are none, all lose some.
    void adapt_weights();

    bool is_feasible() const { return violated_ == 0; }
    bool is_violated(int row) const { return rows_[row].violation > 0; }
    /// Whether flipping the entry's variable to `sign` would bring its row nearer to holding.
    bool mends(const Entry& entry, int sign) const {
        const Row& row = rows_[entry.row];
        return row.violation_after(sign * entry.step) < row.violation;
    }

    std::span<const Entry> column(int i) const {
        return {entries_.data() + starts_[i], entries_.data() + starts_[i + 1]};
    }
    /// The places of a row's entries.
    const std::vector<int>& places(int row) const { return places_[row]; }
    const Entry& entry(int place) const { return entries_[place]; }
    std::size_t entry_count() const { return entries_.size() + couplings_.size(); }
    int row_count() const { return static_cast<int>(rows_.size()); }

private:
    struct Row {
        double excess = 0;  ///< The left side less the right, which must be in [least, most].
        double least, most;
        double unit = 0;  ///< The mean size of a step.
        double violation = 0, weight = 0;

        double violation_after(double step) const {
            return std::max({0.0, excess + step - most, least - excess - step});
        }
    };
    struct Coupling {
        int place;
        double change;
    };

    void add_row(bool equality, double tolerance, double size);
    void link_products(int row, const Problem& function);

    const Problem& problem_;
    std::vector<Row> rows_;       ///< The linear ones first.
    std::vector<Entry> entries_;  ///< By variables.
    std::vector<int> starts_;
    std::vector<std::vector<int>> places_;
    std::vector<Coupling> couplings_;
    double first_weight_ = 0;
    int violated_ = 0;
};

}  // namespace bqpgap
