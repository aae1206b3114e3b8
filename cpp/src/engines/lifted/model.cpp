#include "engines/lifted/model.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "engines/lifted/tuning.hpp"
#include "linalg/rounding.hpp"

namespace bqpgap::lifted {
namespace {

/// A polynomial that is not above sign * f - allowance. With x_i = s_i (2 z_i - 1), a term of f
/// becomes terms of 9 times its size in all. Each passes through at most 2n + 4 sums here, and
/// through one for each term in `at`.
Polynomial expand_below(const Problem& f, const Point& polarity, int sign, double allowance) {
    Polynomial result{{}, sign * f.constant()};
    for (int i = 0; i < f.size(); ++i) {
        const double own = 2.0 * sign * polarity[i] * f.linear()[i];
        double coupled = 0;
        for (std::size_t k = 0; k < f.neighbours(i).size(); ++k) {
            const int j = f.neighbours(i)[k];
            const double value = sign * polarity[i] * polarity[j] * f.couplings(i)[k];
            coupled += value;
            if (j < i) result.terms.push_back({i, j, 8 * value});
        }
        if (own != 2 * coupled) result.terms.push_back({i, i, 2 * own - 4 * coupled});
        result.constant += coupled - own;
    }
    const double operations = double(result.terms.size()) + 2.0 * f.size() + 16;
    const double size = 9 * f.magnitude() + std::abs(f.constant()) + std::abs(allowance);
    result.constant -= allowance + f.uncertainty() + underflow_margin +
                       accumulated_roundoff(operations) * (size + f.uncertainty());
    return result;
}

Row binary_row(const Constraint& constraint, const Point& polarity) {
    double largest = 0, squares = 0;
    for (const double value : constraint.a) largest = std::max(largest, std::abs(value));
    if (largest == 0) return {};
    const double unit = binary_scale(largest);
    for (const double value : constraint.a)
        if (value != 0) squares += (value / unit) * (value / unit);
    const double length = binary_scale(2 * std::sqrt(squares));
    const auto scaled = [&](double value) { return value / unit / length; };

    Row row;
    Sum side;
    side += scaled(constraint.b);
    for (int i = 0; i < std::ssize(constraint.a); ++i) {
        if (constraint.a[i] == 0) continue;
        row.entries.push_back({i, 2 * polarity[i] * scaled(constraint.a[i])});
        side += row.entries.back().value / 2;
    }
    row.side = side.value();
    row.tolerance = add_up(scaled(constraint.tolerance), add_up(side.error(), underflow_margin));
    // Leaving a row out only relaxes the problem.
    return std::isfinite(row.size()) ? row : Row{};
}

/// Marks the pairs that the row cannot hold together. True if that is all of them.
bool mark_conflicts(const Row& row, int n, std::vector<std::int8_t>& conflicts) {
    const double room = row.room();
    std::size_t marked = 0;
    for (const auto& [i, a] : row.entries)
        for (const auto& [j, b] : row.entries) {
            if (i == j || a <= 0 || b <= 0 || a + b <= room) continue;
            conflicts[std::size_t(i) * n + j] = 1;
            ++marked;
        }
    return marked > 0 && marked == row.entries.size() * (row.entries.size() - 1);
}

bool always_holds(const Row& row) {
    double most = 0;
    for (const Row::Entry& entry : row.entries) most += std::max(entry.value, 0.0);
    return most <= row.side + row.tolerance;
}

}  // namespace

double Polynomial::at(const std::vector<std::int8_t>& z) const {
    double total = constant;
    for (const auto& [i, j, value] : terms) total += value * (z[i] & z[j]);
    return total;
}

double Polynomial::size() const {
    double total = std::abs(constant);
    for (const Term& term : terms) total += std::abs(term.value);
    return total;
}

Row Row::negated() const {
    Row other{entries, -side, tolerance};
    for (Entry& entry : other.entries) entry.value = -entry.value;
    return other;
}

double Row::size() const {
    double total = std::abs(side) + std::abs(tolerance);
    for (const Entry& entry : entries) total += std::abs(entry.value);
    return total;
}

double Row::room() const {
    double total = side + tolerance;
    for (const Entry& entry : entries) total -= std::min(entry.value, 0.0);
    return total + 4 * accumulated_roundoff(double(entries.size()) + 4) * size();
}

Point choose_polarity(const Problem& problem) {
    // Each row votes with the step that takes the centre of the cube onto it.
    std::vector<double> votes(problem.size());
    for (const Constraint& row : problem.constraints()) {
        double size = 0;
        for (const double value : row.a) size += std::abs(value);
        if (size == 0) continue;
        const double step = -row.b / size;
        const double weight = row.equality ? step : std::max(step, tuning::least_vote);
        for (int i = 0; i < problem.size(); ++i) votes[i] += weight * row.a[i] / size;
    }
    Point polarity;
    for (const double vote : votes) polarity.push_back(vote < 0 ? -1 : 1);
    return polarity;
}

Model::Model(const Problem& problem, Point signs)
    : n(problem.size()),
      polarity(std::move(signs)),
      objective(expand_below(problem, polarity, 1, 0)),
      inequalities(2 * problem.constraints().size()),
      conflicts(std::size_t(n) * n) {
    std::vector<bool> grouped(n);
    const auto add_group = [&](const Row& row) {
        if (std::ranges::any_of(row.entries, [&](Row::Entry e) { return bool(grouped[e.index]); }))
            return;
        blocks.emplace_back();
        for (const Row::Entry& entry : row.entries) {
            blocks.back().push_back(entry.index);
            grouped[entry.index] = true;
        }
    };
    for (std::size_t k = 0; k < problem.constraints().size(); ++k) {
        const bool equality = problem.constraints()[k].equality;
        const Row given = binary_row(problem.constraints()[k], polarity);
        if (given.entries.empty()) continue;
        const bool exact = equality && given.tolerance < tuning::exact_tolerance;
        if (exact) equalities.push_back(given);
        for (int side = 0; side <= int(equality); ++side) {
            Row row = side == 0 ? given : given.negated();
            const bool exclusive = mark_conflicts(row, n, conflicts);
            if (exclusive && equality && row.side > row.tolerance) add_group(row);
            row.is_clique = exclusive && std::ranges::all_of(row.entries, [&](Row::Entry entry) {
                                return entry.value <= row.side + row.tolerance;
                            });
            if (!exact && !always_holds(row)) inequalities[2 * k + side] = std::move(row);
        }
    }
    for (int i = 0; i < n; ++i)
        if (!grouped[i]) blocks.push_back({i});

    for (const auto& [function, equality, tolerance] : problem.quadratic_constraints())
        for (int side = 0; side <= int(equality); ++side) {
            const double allowance = add_up(tolerance, function.residuals().declared);
            Polynomial slack = expand_below(function, polarity, 1 - 2 * side, allowance);
            const double unit = -binary_scale(slack.size());
            slack.constant = add_up(slack.constant / unit, underflow_margin);
            for (Term& term : slack.terms) term.value /= unit;
            quadratic_slacks.push_back(std::isfinite(unit) && std::isfinite(slack.size())
                                           ? std::move(slack)
                                           : Polynomial{});
        }
}

Point Model::point(const std::vector<std::int8_t>& z) const {
    Point x(n);
    for (int i = 0; i < n; ++i) x[i] = static_cast<std::int8_t>(polarity[i] * (2 * z[i] - 1));
    return x;
}

}  // namespace bqpgap::lifted
