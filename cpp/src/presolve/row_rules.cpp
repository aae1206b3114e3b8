// Each round tidies the rows, and then fixes and ties what variables it can: by probing, and when
// that finds nothing, by the objective.
#include "presolve/row_rules.hpp"

#include <algorithm>
#include <utility>

#include "model/terms.hpp"
#include "presolve/cliques.hpp"
#include "presolve/probing.hpp"
#include "presolve/tuning.hpp"

namespace bqpgap {
namespace {

class RowRules {
public:
    RowRules(const Problem& problem, Keep keep, StopPoller& poller)
        : problem_(problem),
          keep_(keep),
          poller_(poller),
          rows_{Restriction(problem.size())},
          used_(problem.constraints().size()) {
        for (int r = 0; r < std::ssize(used_); ++r) {
            poller_.spend(10 * std::int64_t{problem.size()});
            if (auto row = WholeRow::of(problem.constraints()[r])) {
                row->sources = {r};
                rows_.whole.push_back(std::move(*row));
            } else {
                rows_.others.push_back(r);
            }
        }
    }

    ReducedRows run() && {
        if (deduce()) {
            rows_.changed |= merge_cliques(rows_.whole, size(), poller_);
        } else {
            for (int r = 0; r < std::ssize(used_); ++r)
                if (used_[r]) rows_.conflict.push_back(r);
        }
        return std::move(rows_);
    }

private:
    int size() const { return rows_.restriction.free_count(); }
    void use(const WholeRow& row) {
        for (const int r : row.sources) used_[r] = true;
    }

    /// False if the rows cannot hold.
    bool deduce() {
        std::int64_t work = presolve::tuning::probing_work;
        for (int round = 0; tidy(); ++round) {
            if (round == presolve::tuning::most_row_rounds) return true;
            Deductions found = probe(rows_.whole, size(), work, poller_);
            for (const int r : found.reasons) use(rows_.whole[r]);
            if (found.infeasible) return false;
            if (found.relations.empty() && keep_ == Keep::one_optimum)
                found.relations = dominant_values();
            if (found.relations.empty()) return true;
            if (!impose(found.relations)) return false;
        }
        return false;
    }

    /// Merges parallel rows, and drops those that always hold. False if one never does.
    bool tidy() {
        std::vector<WholeRow>& rows = rows_.whole;
        std::vector<int> order;
        for (int r = 0; r < std::ssize(rows); ++r) order.push_back(r);
        std::ranges::stable_sort(order, [&](int r, int s) {
            poller_.spend(30);
            return rows[r].entries < rows[s].entries;
        });
        const auto is_slack = [](const WholeRow& row) {
            return !row.binds_above() && !row.binds_below();
        };
        WholeRow* kept = nullptr;
        for (const int r : order) {
            WholeRow& row = rows[r];
            if (kept == nullptr || kept->entries != row.entries || row.lower > row.upper) {
                kept = &row;
            } else {
                if (row.lower > kept->lower || row.upper < kept->upper)
                    kept->sources.insert(kept->sources.end(), row.sources.begin(),
                                         row.sources.end());
                kept->lower = std::max(kept->lower, row.lower);
                kept->upper = std::min(kept->upper, row.upper);
                // The two sides of a range would be written out as they came.
                rows_.changed |= kept->lower == kept->upper || is_slack(row) ||
                                 (row.binds_above() && row.binds_below()) ||
                                 kept->binds_above() != kept->binds_below();
                row = {};
            }
            if (kept->lower > kept->upper) {
                use(*kept);
                return false;
            }
        }
        std::erase_if(rows, [&](const WholeRow& row) {
            rows_.changed |= is_slack(row) && !row.sources.empty();
            return is_slack(row);
        });
        return true;
    }

    bool impose(std::vector<Relation> relations) {
        const std::vector<int> firsts = rows_.restriction.representatives();
        for (Relation& relation : relations)
            relation = {firsts[relation.i], firsts[relation.j], relation.sign};
        std::optional<Restriction> narrower = rows_.restriction.with(relations);
        if (!narrower) return false;
        const Restriction step = narrower->after(rows_.restriction);
        for (WholeRow& row : rows_.whole) {
            row.substitute(step);
            poller_.spend(30 * std::ssize(row.entries) + 30);
        }
        poller_.spend(50 * std::int64_t{problem_.size()});
        rows_.restriction = std::move(*narrower);
        rows_.changed = true;
        return true;
    }

    /// A variable takes a value if moving it there never breaks a row and never raises f.
    std::vector<Relation> dominant_values() {
        const Restriction& restriction = rows_.restriction;
        const int n = size();
        std::vector<bool> may_rise(n + 1, true), may_fall(n + 1, true);
        may_rise[n] = may_fall[n] = false;
        for (const WholeRow& row : rows_.whole) {
            const bool above = row.binds_above(), below = row.binds_below();
            for (const auto [i, weight] : row.entries) {
                if (weight > 0 ? above : below) may_rise[i] = false;
                if (weight > 0 ? below : above) may_fall[i] = false;
            }
        }
        for (const int r : rows_.others) {
            const Constraint& row = problem_.constraints()[r];
            poller_.spend(2 * std::int64_t{problem_.size()});
            for (int i = 0; i < problem_.size(); ++i)
                if (const int k = restriction.literal(i).index; row.a[i] != 0)
                    may_rise[k] = may_fall[k] = false;
        }
        if (std::ranges::count(may_rise, true) + std::ranges::count(may_fall, true) == 0 ||
            problem_.nonzeros() > presolve::tuning::most_rewritten_nonzeros)
            return {};

        std::vector<Exact> fields(n + 1), couplings(n + 1);
        for_each_term(problem_, [&](int i, int j, const Exact& weight) {
            poller_.spend(30);
            const Literal a = restriction.literal(i), b = restriction.literal(j);
            if (a.index == b.index) return;
            if (std::max(a.index, b.index) == n) {
                fields[std::min(a.index, b.index)].add(weight, a.sign * b.sign);
            } else {
                couplings[a.index].add(weight, weight.sign());
                couplings[b.index].add(weight, weight.sign());
            }
        });
        std::vector<Relation> values;
        for (int i = 0; i < n; ++i) {
            if (may_fall[i] && !(fields[i] < couplings[i]))
                values.push_back({i, n, -1});
            else if (may_rise[i] && (fields[i] + couplings[i]).sign() <= 0)
                values.push_back({i, n, 1});
        }
        return values;
    }

    const Problem& problem_;
    Keep keep_;
    StopPoller& poller_;
    ReducedRows rows_;
    std::vector<bool> used_;  ///< The given rows that some deduction rests on.
};

}  // namespace

ReducedRows reduce_rows(const Problem& problem, Keep keep, StopPoller& poller) {
    return RowRules(problem, keep, poller).run();
}

}  // namespace bqpgap
