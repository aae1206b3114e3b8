#include "heuristics/row_state.hpp"

#include "bqpgap/control.hpp"
#include "heuristics/tuning.hpp"

namespace bqpgap {
namespace {

/// What flipping x_i from -1 to 1 adds to the function.
double step_at(const Problem& function, int i, const Point& x) {
    double field = function.linear()[i];
    for (std::size_t k = 0; k < function.neighbours(i).size(); ++k)
        field += function.couplings(i)[k] * x[function.neighbours(i)[k]];
    return 4 * field;
}

}  // namespace

RowState::RowState(const Problem& problem)
    : problem_(problem),
      starts_{0},
      places_(problem.constraints().size() + problem.quadratic_constraints().size()) {
    for (int i = 0; i < problem.size(); ++i) {
        int r = 0;
        const auto visit = [&](bool has_variable, double step) {
            if (has_variable) {
                places_[r].push_back(static_cast<int>(entries_.size()));
                entries_.push_back({r, i, step});
            }
            ++r;
        };
        for (const Constraint& row : problem.constraints()) visit(row.a[i] != 0, 2 * row.a[i]);
        for (const QuadraticConstraint& row : problem.quadratic_constraints())
            visit(row.function.linear()[i] != 0 || !row.function.neighbours(i).empty(), 0);
        starts_.push_back(static_cast<int>(entries_.size()));
    }
    for (const Constraint& row : problem.constraints()) {
        double size = 0;
        for (const int place : places_[row_count()]) size += std::abs(entries_[place].step);
        add_row(row.equality, row.tolerance, size);
    }
    for (const auto& [function, equality, tolerance] : problem.quadratic_constraints()) {
        link_products(row_count(), function);
        add_row(equality, tolerance, 2 * function.magnitude());
    }
}

void RowState::add_row(bool equality, double tolerance, double size) {
    const double most = tolerance + heuristics::tuning::drift * size;
    const double unit = size > 0 ? size / double(places_[row_count()].size()) : 1;
    rows_.push_back({.least = equality ? -most : -infinity, .most = most, .unit = unit});
}

void RowState::link_products(int row, const Problem& function) {
    const std::vector<int>& places = places_[row];
    for (const int place : places) {
        Entry& entry = entries_[place];
        entry.first_coupling = static_cast<int>(couplings_.size());
        for (int k = 0; const int j : function.neighbours(entry.variable))
            couplings_.push_back({*std::ranges::lower_bound(places, starts_[j]),
                                  8 * function.couplings(entry.variable)[k++]});
        entry.end_coupling = static_cast<int>(couplings_.size());
    }
}

void RowState::start(const Point& x, double weight) {
    const auto linear = int(problem_.constraints().size());
    first_weight_ = weight;
    violated_ = 0;
    for (int r = 0; r < row_count(); ++r) {
        Row& row = rows_[r];
        if (r < linear) {
            row.excess = -problem_.constraints()[r].b;
            for (const int place : places_[r])
                row.excess += entries_[place].step / 2 * x[entries_[place].variable];
        } else {
            const Problem& function = problem_.quadratic_constraints()[r - linear].function;
            row.excess = function.evaluate(x);
            for (const int place : places_[r])
                entries_[place].step = step_at(function, entries_[place].variable, x);
        }
        row.weight = weight / row.unit;
        row.violation = row.violation_after(0);
        violated_ += int(row.violation > 0);
    }
}

double RowState::flip(int i, int sign) {
    double total = 0;
    for (const Entry& entry : column(i)) {
        Row& row = rows_[entry.row];
        const double violation = row.violation_after(sign * entry.step);
        total += row.weight * (violation - row.violation);
        violated_ += int(violation > 0) - int(row.violation > 0);
        row.violation = violation;
        row.excess += sign * entry.step;
        for (int k = entry.first_coupling; k < entry.end_coupling; ++k)
            entries_[couplings_[k].place].step += sign * couplings_[k].change;
    }
    return total;
}

double RowState::rise(int i, int sign) const {
    double total = 0;
    for (const Entry& entry : column(i)) {
        const Row& row = rows_[entry.row];
        total += row.weight * (row.violation_after(sign * entry.step) - row.violation);
    }
    return total;
}

void RowState::adapt_weights() {
    namespace tuning = heuristics::tuning;
    for (Row& row : rows_) {
        if (row.violation > 0) row.weight *= tuning::weight_rise;
        if (is_feasible()) row.weight *= tuning::weight_fall;
        const double first = first_weight_ / row.unit;
        row.weight =
            std::clamp(row.weight, first / tuning::weight_range, first * tuning::weight_range);
    }
}

}  // namespace bqpgap
