#include "presolve/row_reduction.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "model/terms.hpp"
#include "presolve/row_rules.hpp"
#include "presolve/tuning.hpp"

namespace bqpgap {
namespace {

/// The free variables that terms and rows join, as a union-find.
class Joins {
public:
    explicit Joins(int n) : parents_(n) { std::iota(parents_.begin(), parents_.end(), 0); }
    int find(int i) {
        while (parents_[i] != i) i = parents_[i] = parents_[parents_[i]];
        return i;
    }
    void join(int i, int j) { parents_[find(i)] = find(j); }

private:
    std::vector<int> parents_;
};

/// The rows that are not whole, in the free variables. Nothing, if that rounds.
std::optional<std::vector<Constraint>> other_rows(const Problem& problem, const ReducedRows& rows,
                                                  StopPoller& poller) {
    std::vector<Constraint> others;
    for (const int r : rows.others) {
        poller.spend(20 * std::int64_t{problem.size()});
        ExactBuilder alone(problem.size());
        alone.plain().add_constraint(problem.constraints()[r]);
        others.push_back(rows.restriction.apply(alone.build()).constraints().front());
        if (others.back().tolerance != problem.constraints()[r].tolerance) return std::nullopt;
    }
    return others;
}

int first_variable(const Constraint& row) {
    return int(std::ranges::find_if(row.a, [](double a) { return a != 0; }) - row.a.begin());
}

/// The piece of each free variable, and then that of the rows that have no variable.
std::vector<int> find_pieces(const Problem& problem, const ReducedRows& rows,
                             const std::vector<Constraint>& others, StopPoller& poller) {
    const Restriction& restriction = rows.restriction;
    const int n = restriction.free_count();
    Joins joins(n + 1);
    for_each_term(problem, [&](int i, int j, const Exact&) {
        poller.spend(20);
        const int a = restriction.literal(i).index, b = restriction.literal(j).index;
        if (a < n && b < n) joins.join(a, b);
    });
    std::vector<int> in_rows;
    for (const WholeRow& row : rows.whole) {
        in_rows.push_back(row.entries.front().variable);
        for (const auto& entry : row.entries) joins.join(entry.variable, in_rows.back());
    }
    for (const Constraint& row : others) {
        in_rows.push_back(first_variable(row));
        for (int i = 0; i < n; ++i)
            if (row.a[i] != 0) joins.join(i, in_rows.back());
    }
    std::vector<int> numbers(n + 1), pieces;
    for (int count = 0; const int i : in_rows)
        if (int& number = numbers[joins.find(i)]; number == 0) number = ++count;
    for (int i = 0; i <= n; ++i) pieces.push_back(numbers[joins.find(i)]);
    return pieces;
}

RowReduction infeasible_reduction(int n, std::vector<int> conflict) {
    ProblemBuilder impossible(0);
    impossible.add_constraint({{}, -1});
    return {Restriction(Point(n, 1)),
            {ProblemBuilder(0).build(), impossible.build()},
            {{}, {}},
            std::move(conflict)};
}

std::optional<RowReduction> split_into_pieces(const Problem& problem, StopPoller& poller) {
    ReducedRows rows = reduce_rows(problem, Keep::one_optimum, poller);
    if (!rows.conflict.empty()) return infeasible_reduction(problem.size(), rows.conflict);
    if (problem.nonzeros() > presolve::tuning::most_rewritten_nonzeros) return std::nullopt;
    const auto others = other_rows(problem, rows, poller);
    if (!others) return std::nullopt;

    const int n = rows.restriction.free_count();
    const std::vector<int> piece = find_pieces(problem, rows, *others, poller);
    RowReduction reduction{rows.restriction, {}, {}, {}};
    auto& variables = reduction.variables;
    variables.resize(std::ranges::max(piece) + 1);
    std::vector<int> positions;
    for (int i = 0; i < n; ++i) {
        positions.push_back(int(variables[piece[i]].size()));
        variables[piece[i]].push_back(i);
    }
    if (!rows.changed && variables.size() == 2 && variables[0].empty()) return std::nullopt;

    const auto size = [&](int k) { return int(variables[k].size()); };
    std::vector<ExactBuilder> builders;
    for (int k = 0; k < std::ssize(variables); ++k) builders.emplace_back(size(k));
    builders[0].add(0, 0, exact_constant(problem));
    for_each_term(problem, [&](int i, int j, const Exact& weight) {
        poller.spend(50);
        const Literal a = rows.restriction.literal(i), b = rows.restriction.literal(j);
        const Exact signed_weight = Exact().add(weight, a.sign * b.sign);
        const int u = std::min(a.index, b.index), v = std::max(a.index, b.index);
        if (u == v) return builders[0].add(0, 0, signed_weight);
        builders[piece[u]].add(positions[u], v < n ? positions[v] : size(piece[u]), signed_weight);
    });
    for (const WholeRow& row : rows.whole) {
        const int k = piece[row.entries.front().variable];
        poller.spend(4 * std::int64_t{size(k)});
        row.add_to(builders[k].plain(), size(k), positions);
    }
    for (const Constraint& row : *others) {
        const int k = piece[first_variable(row)];
        Constraint own{{}, row.b, row.equality, row.tolerance};
        for (const int i : variables[k]) own.a.push_back(row.a[i]);
        builders[k].plain().add_constraint(std::move(own));
    }
    for (const ExactBuilder& builder : builders) {
        const Problem& built = reduction.pieces.emplace_back(builder.build());
        poller.spend(1000 + 20 * std::int64_t(built.nonzeros()));
    }
    return reduction;
}

}  // namespace

std::optional<RowReduction> RowReduction::of(const Problem& problem, Control& control) {
    if (!problem.quadratic_constraints().empty() || control.should_stop()) return std::nullopt;
    StopPoller poller(control);
    std::optional<RowReduction> reduction;
    unless_stopped([&] { reduction = split_into_pieces(problem, poller); });
    return reduction;
}

Point RowReduction::lift(const std::vector<Point>& points) const {
    Point rest(restriction.free_count());
    for (std::size_t k = 0; k < points.size(); ++k)
        for (std::size_t i = 0; const int v : variables[k]) rest[v] = points[k][i++];
    return restriction.lift(rest);
}

std::vector<Point> RowReduction::project(const Point& x) const {
    const Point rest = restriction.project(x);
    std::vector<Point> points(variables.size());
    for (std::size_t k = 0; k < points.size(); ++k)
        for (const int v : variables[k]) points[k].push_back(rest[v]);
    return points;
}

}  // namespace bqpgap
