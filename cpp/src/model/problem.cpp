#include "bqpgap/problem.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <string>
#include <tuple>
#include <utility>

#include "linalg/rounding.hpp"
#include "model/terms.hpp"
#include "runtime/float_mode.hpp"

namespace bqpgap {
namespace {

void check_length(const Point& x, int n) {
    if (x.size() != n)
        throw std::invalid_argument("the point has " + std::to_string(x.size()) +
                                    " entries, and the problem " + std::to_string(n) +
                                    " variables");
}

bool is_within(const Exact& excess, bool equality, double tolerance) {
    return !(tolerance < excess) && !(equality && excess < -tolerance);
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
    const FloatMode mode;
    Exact excess;
    excess += -b;
    for (std::size_t i = 0; i < a.size(); ++i)
        if (a[i] != 0) excess += a[i] * x[i];
    return is_within(excess, equality, tolerance);
}

bool QuadraticConstraint::holds_at(const Point& x) const {
    const FloatMode mode;
    check_length(x, function.size());
    return is_within(exact_value(function, x), equality,
                     add_up(tolerance, function.residuals().declared));
}

bool Problem::is_constrained() const {
    return !constraints_.empty() || !quadratic_constraints_.empty();
}

const Residuals& Problem::residuals() const {
    static const Residuals none;
    return residuals_ ? *residuals_ : none;
}

bool Problem::has_linear() const {
    const FloatMode mode;
    return std::ranges::any_of(linear_, [](double value) { return value != 0; });
}

double Problem::evaluate(const Point& x) const {
    return with_float_mode([&] { return sum_terms(x).value(); });
}

Sum Problem::sum_terms(const Point& x) const {
    const FloatMode mode;
    check_length(x, size());
    Sum total;
    total += constant_;
    if (size() == 0) return total;
    const auto& [starts, columns, values] = *graph_;
    for (int i = 0; i < size(); ++i) {
        total += 2 * linear_[i] * x[i];
        for (std::size_t k = starts[i]; k < starts[i + 1] && columns[k] < i; ++k)
            total += 2 * values[k] * (x[i] * x[columns[k]]);
    }
    return total;
}

bool Problem::is_feasible(const Point& x) const {
    check_length(x, size());
    const auto holds = [&](const auto& row) { return row.holds_at(x); };
    return std::ranges::all_of(constraints_, holds) &&
           std::ranges::all_of(quadratic_constraints_, holds);
}

Problem Problem::fix(const Point& partial) const {
    const FloatMode mode;
    check_length(partial, size());
    const int one = static_cast<int>(std::ranges::count(partial, 0));
    if (one == size()) return *this;
    std::vector<int> position(size() + 1, one);
    for (int i = 0, next = 0; i < size(); ++i)
        if (partial[i] == 0) position[i] = next++;

    Residuals lost = residuals();
    for (auto& [i, j, value] : lost.terms) {
        for (const int k : {i, j}) value *= k < size() && partial[k] != 0 ? partial[k] : 1;
        std::tie(i, j) = std::minmax(position[i], position[j]);
    }
    const auto keep = [&](int i, double value) {
        if (value != 0) lost.terms.push_back({i, one, value});
    };

    Problem rest;
    Graph graph;
    const auto& [starts, columns, values] = *graph_;
    rest.uncertainty_ = uncertainty_;
    graph.neighbours.reserve(nonzeros());
    graph.couplings.reserve(nonzeros());
    Sum constant;
    constant += constant_;
    for (int i = 0; i < size(); ++i) {
        if (partial[i] != 0) {
            keep(one, constant.absorb(2 * linear_[i] * partial[i]));
            for (std::size_t k = starts[i]; k < starts[i + 1]; ++k)
                if (const int fixed = partial[columns[k]]; fixed != 0)
                    keep(one, constant.absorb(values[k] * (partial[i] * fixed)));
            continue;
        }
        Sum linear;
        linear += linear_[i];
        for (std::size_t k = starts[i]; k < starts[i + 1]; ++k) {
            const int j = columns[k];
            if (partial[j] != 0) {
                keep(position[i], 2 * linear.absorb(values[k] * partial[j]));
            } else {
                graph.neighbours.push_back(position[j]);
                graph.couplings.push_back(values[k]);
            }
        }
        keep(position[i], 2 * linear.residual());
        graph.starts.push_back(graph.couplings.size());
        rest.linear_.push_back(linear.value());
        rest.diagonal_.push_back(diagonal_[i]);
        rest.uncertainty_ = add_up(rest.uncertainty_, 2 * linear.error());
    }
    keep(one, constant.residual());
    rest.constant_ = constant.value();
    rest.uncertainty_ = add_up(rest.uncertainty_, constant.error());
    for (const Constraint& row : constraints_)
        rest.constraints_.push_back(fix_constraint(row, partial));
    for (const auto& [function, equality, tolerance] : quadratic_constraints_)
        rest.quadratic_constraints_.push_back({function.fix(partial), equality, tolerance});
    rest.finish(std::move(graph), std::move(lost));
    return rest;
}

Problem Problem::without_constraints() const {
    Problem relaxed = *this;
    relaxed.constraints_.clear();
    relaxed.quadratic_constraints_.clear();
    return relaxed;
}

void Problem::finish(Graph graph, Residuals residuals) {
    graph_ = std::make_shared<const Graph>(std::move(graph));
    std::ranges::stable_sort(residuals.terms, {},
                             [](const Term& term) { return std::pair(term.i, term.j); });
    residuals_ = std::make_shared<const Residuals>(std::move(residuals));
    double total = 0;
    for (const double value : graph_->couplings) total += std::abs(value);
    for (const double value : linear_) total += 2 * std::abs(value);
    magnitude_ = total * (1 + accumulated_roundoff(static_cast<double>(nonzeros()) + size() + 2));
}

}  // namespace bqpgap
