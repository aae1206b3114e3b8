#include "bqpgap/problem.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <string>

#include "linalg/rounding.hpp"

namespace bqpgap {
namespace {

void check_length(const Point& x, int n) {
    if (x.size() != n)
        throw std::invalid_argument("the point has " + std::to_string(x.size()) +
                                    " entries, and the problem " + std::to_string(n) +
                                    " variables");
}

Constraint fix_constraint(const Constraint& constraint, const Point& partial) {
    Constraint rest{{}, 0, constraint.equality, 0};
    Sum b;
    b += constraint.b;
    for (std::size_t i = 0; i < partial.size(); ++i) {
        if (partial[i] == 0) rest.a.push_back(constraint.a[i]);
        b += -constraint.a[i] * partial[i];
    }
    rest.b = b.value();
    rest.tolerance = add_up(constraint.tolerance, b.error());
    return rest;
}

}  // namespace

bool Constraint::holds_at(const Point& x) const {
    Sum excess;
    excess += -b;
    for (std::size_t i = 0; i < a.size(); ++i) excess += a[i] * x[i];
    return (equality ? std::abs(excess.value()) : excess.value()) <= tolerance;
}

bool Problem::has_linear() const {
    return std::ranges::any_of(linear_, [](double value) { return value != 0; });
}

Sum Problem::sum_terms(const Point& x) const {
    check_length(x, size());
    Sum total;
    total += constant_;
    for (int i = 0; i < size(); ++i) {
        total += 2 * linear_[i] * x[i];
        for (std::size_t k = starts_[i]; k < starts_[i + 1] && neighbours_[k] < i; ++k)
            total += 2 * couplings_[k] * (x[i] * x[neighbours_[k]]);
    }
    return total;
}

bool Problem::is_feasible(const Point& x) const {
    check_length(x, size());
    return std::ranges::all_of(constraints_, [&](const auto& row) { return row.holds_at(x); });
}

Problem Problem::fix(const Point& partial) const {
    check_length(partial, size());
    std::vector<int> position(size());
    for (int i = 0, next = 0; i < size(); ++i) position[i] = partial[i] == 0 ? next++ : -1;

    Problem rest;
    rest.uncertainty_ = uncertainty_;
    Sum constant;
    constant += constant_;
    for (int i = 0; i < size(); ++i) {
        if (partial[i] != 0) {
            constant += 2 * linear_[i] * partial[i];
            for (std::size_t k = starts_[i]; k < starts_[i + 1]; ++k)
                if (const int fixed = partial[neighbours_[k]]; fixed != 0)
                    constant += couplings_[k] * (partial[i] * fixed);
            continue;
        }
        Sum linear;
        linear += linear_[i];
        for (std::size_t k = starts_[i]; k < starts_[i + 1]; ++k) {
            const int j = neighbours_[k];
            if (partial[j] != 0) {
                linear += couplings_[k] * partial[j];
            } else {
                rest.neighbours_.push_back(position[j]);
                rest.couplings_.push_back(couplings_[k]);
            }
        }
        rest.starts_.push_back(rest.couplings_.size());
        rest.linear_.push_back(linear.value());
        rest.diagonal_.push_back(diagonal_[i]);
        rest.uncertainty_ = add_up(rest.uncertainty_, 2 * linear.error());
    }
    rest.constant_ = constant.value();
    rest.uncertainty_ = add_up(rest.uncertainty_, constant.error());
    for (const Constraint& row : constraints_)
        rest.constraints_.push_back(fix_constraint(row, partial));
    rest.measure();
    return rest;
}

Problem Problem::without_constraints() const {
    Problem relaxed = *this;
    relaxed.constraints_.clear();
    return relaxed;
}

void Problem::measure() {
    double total = 0;
    for (const double value : couplings_) total += std::abs(value);
    for (const double value : linear_) total += 2 * std::abs(value);
    magnitude_ = total * (1 + accumulated_roundoff(static_cast<double>(nonzeros()) + size() + 2));
}

}  // namespace bqpgap
