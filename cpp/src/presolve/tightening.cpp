#include "presolve/tightening.hpp"

#include <utility>
#include <vector>

#include "model/terms.hpp"
#include "presolve/row_rules.hpp"
#include "presolve/tuning.hpp"

namespace bqpgap {
namespace {

/// One equality for each tie, and one for all the fixed values.
void add_relations(const Restriction& restriction, ProblemBuilder& builder, StopPoller& poller) {
    const int n = restriction.size();
    const std::vector<int> firsts = restriction.representatives();
    Constraint fixings{std::vector<double>(n), 0, true};
    for (int i = 0; i < n; ++i) {
        const auto [index, sign] = restriction.literal(i);
        if (firsts[index] == n) {
            fixings.a[i] = sign;
            ++fixings.b;
        } else if (firsts[index] != i) {
            poller.spend(4 * std::int64_t{n});
            Constraint tie{std::vector<double>(n), 0, true};
            tie.a[i] = 1;
            tie.a[firsts[index]] = -sign;
            builder.add_constraint(std::move(tie));
        }
    }
    if (fixings.b > 0) builder.add_constraint(std::move(fixings));
}

Problem with_reduced_rows(const Problem& problem, const ReducedRows& rows, StopPoller& poller) {
    const int n = problem.size();
    ExactBuilder builder(n);
    builder.inherit(problem.residuals());
    builder.add(0, 0, exact_constant(problem));
    for_each_term(problem, [&](int i, int j, const Exact& weight) {
        poller.spend(50);
        builder.add(i, j, weight);
    });
    add_relations(rows.restriction, builder.plain(), poller);
    const std::vector<int> firsts = rows.restriction.representatives();
    for (const WholeRow& row : rows.whole) {
        poller.spend(4 * std::int64_t{n});
        row.add_to(builder.plain(), n, firsts);
    }
    for (const int r : rows.others) builder.plain().add_constraint(problem.constraints()[r]);
    for (const auto& [function, equality, tolerance] : problem.quadratic_constraints())
        builder.plain().add_quadratic_constraint(function, equality, tolerance);
    return builder.build();
}

}  // namespace

Tightened tighten_rows(const Problem& problem, Control& control) {
    Tightened tightened{problem, Restriction(problem.size())};
    if (problem.constraints().empty() ||
        problem.nonzeros() > presolve::tuning::most_rewritten_nonzeros)
        return tightened;
    StopPoller poller(control);
    unless_stopped([&] {
        const ReducedRows rows = reduce_rows(problem, Keep::every_point, poller);
        if (!rows.conflict.empty())
            tightened.infeasible = true;
        else if (rows.changed)
            tightened = {with_reduced_rows(problem, rows, poller), rows.restriction};
    });
    return tightened;
}

}  // namespace bqpgap
