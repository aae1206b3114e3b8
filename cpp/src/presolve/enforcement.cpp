#include "presolve/enforcement.hpp"

#include <functional>
#include <set>
#include <utility>

#include "model/terms.hpp"
#include "presolve/thinning.hpp"

namespace bqpgap {
namespace {

using Memberships = std::vector<std::vector<int>>;

/// The rows of each variable.
Memberships memberships(const std::vector<HiddenRow>& rows, int n) {
    Memberships owners(n);
    for (int r = 0; r < std::ssize(rows); ++r)
        for (const auto& entry : rows[r].row.entries) owners[entry.variable].push_back(r);
    return owners;
}

/// The sum of the `count` largest values, or of all if there are fewer.
Exact sum_of_largest(std::vector<double> values, std::int64_t count) {
    std::ranges::sort(values, std::greater());
    Exact sum;
    for (std::int64_t k = 0; k < std::min<std::int64_t>(count, std::ssize(values)); ++k)
        sum += values[k];
    return sum;
}

/// Bounds what one flip changes. A one is a variable with the value `hot`, and setting the one at i
/// adds slope_i + Σ q_ij z_j to f.
class Flips {
public:
    Flips(const Problem& problem, const std::vector<HiddenRow>& rows, int hot)
        : rows_(rows),
          hot_(hot),
          owners_(memberships(rows, problem.size())),
          slopes_(problem.size()),
          couplings_(problem.size()) {
        for_each_term(problem, [&](int i, int j, const Exact& weight) {
            if (j == problem.size()) {
                slopes_[i].add(weight, 2 * hot);
                return;
            }
            for (const auto& [u, v] : {std::pair(i, j), std::pair(j, i)}) {
                slopes_[u].add(weight, -2);
                couplings_[u].push_back({v, 4 * weight.lower(), 4 * weight.upper()});
            }
        });
    }

    /// The most ones that the row allows, and the fewest.
    std::int64_t capacity(int r) const {
        const WholeRow& row = rows_[r].row;
        return hot_ > 0 ? row.upper : std::ssize(row.entries) - row.lower;
    }
    std::int64_t demand(int r) const {
        const WholeRow& row = rows_[r].row;
        return hot_ > 0 ? row.lower : std::ssize(row.entries) - row.upper;
    }
    const std::vector<int>& owners(int i) const { return owners_[i]; }

    /// Whether clearing i never raises f, while `capacity` others of its row r are set.
    bool may_clear(int i, int r) const {
        Exact gain = slopes_[i];
        std::vector<double> negated;
        for (const Coupling& q : couplings_[i]) {
            if (q.low < 0)
                gain += q.low;
            else if (is_in(q.variable, r))
                negated.push_back(-q.low);
        }
        // Those that are set may be the ones with no positive coupling, which are counted already.
        const std::int64_t others = std::ssize(rows_[r].row.entries) - 1 - std::ssize(negated);
        return (gain - sum_of_largest(std::move(negated), capacity(r) - others)).sign() >= 0;
    }

    /// Whether setting i never raises f, while no row has too many and those of i have room.
    bool may_set(int i) const {
        Exact loss = slopes_[i];
        std::vector<std::vector<double>> by_row(rows_.size());
        for (const Coupling& q : couplings_[i]) {
            if (q.high <= 0) continue;
            if (owners_[q.variable].empty())
                loss += q.high;
            else
                by_row[charged_row(i, q.variable)].push_back(q.high);
        }
        for (int r = 0; r < std::ssize(rows_); ++r)
            loss += sum_of_largest(std::move(by_row[r]), capacity(r) - (is_in(i, r) ? 1 : 0));
        return loss.sign() <= 0;
    }

    /// On a board, the ranks or the files serve better, according to where the couplings are.
    void charge_other_lines() {
        for (std::vector<int>& rows : owners_) std::ranges::reverse(rows);
    }
    /// Puts the lines of a board that are parallel to the first one first.
    void align_lines() {
        std::vector<bool> crosses(rows_.size());
        for (const auto& entry : rows_[0].row.entries) crosses[owners_[entry.variable][1]] = true;
        for (std::vector<int>& rows : owners_)
            if (crosses[rows[0]]) std::ranges::reverse(rows);
    }

private:
    struct Coupling {
        int variable;
        double low, high;
    };

    bool is_in(int i, int r) const { return std::ranges::count(owners_[i], r) > 0; }
    /// Any row of j gives a valid bound. One that it shares with i has less room.
    int charged_row(int i, int j) const {
        for (const int r : owners_[j])
            if (is_in(i, r)) return r;
        return owners_[j].front();
    }

    const std::vector<HiddenRow>& rows_;
    int hot_;
    Memberships owners_;
    std::vector<Exact> slopes_;
    std::vector<std::vector<Coupling>> couplings_;
};

}  // namespace

bool is_board(const std::vector<HiddenRow>& rows, int n) {
    const Memberships owners = memberships(rows, n);
    if (n == 0 || std::ranges::any_of(owners, [](const auto& own) { return own.size() != 2; }))
        return false;
    std::set<int> files;
    for (const auto& entry : rows[0].row.entries) files.insert(owners[entry.variable][1]);
    std::set<std::vector<int>> squares;
    for (const std::vector<int>& own : owners)
        if (files.contains(own[0]) != files.contains(own[1])) squares.insert(own);
    return std::ssize(squares) == n &&
           files.size() * (rows.size() - files.size()) == squares.size();
}

bool flips_enforce(const Problem& problem, const std::vector<HiddenRow>& rows, Control& control) {
    const int n = problem.size();
    std::int64_t excess = 0;
    std::size_t longest = 0;
    for (const HiddenRow& hidden : rows) {
        const WholeRow& row = hidden.row;
        if (std::ranges::any_of(row.entries, [](const auto& entry) { return entry.weight != 1; }))
            return false;
        excess += row.lower + row.upper - std::ssize(row.entries);
        longest = std::max(longest, row.entries.size());
    }
    const int hot = excess > 0 ? -1 : 1;
    Flips flips(problem, rows, hot);
    bool board = is_board(rows, n), one_hot = true, may_clear = true;
    for (int r = 0; r < std::ssize(rows); ++r) {
        one_hot = one_hot && flips.capacity(r) == 1;
        // An empty line leaves one across it empty, if there are at least as many of those.
        board = board && one_hot && (flips.demand(r) == 0 || rows[r].row.entries.size() == longest);
    }
    for (int i = 0; i < n; ++i) {
        if (control.should_stop() || (!board && flips.owners(i).size() > 1)) return false;
        for (const int r : flips.owners(i)) may_clear = may_clear && flips.may_clear(i, r);
    }
    if (!may_clear && (board || !one_hot || !thinning_never_costs(problem, rows, hot, control)))
        return false;

    const auto may_set_all = [&] {
        for (int i = 0; i < n; ++i)
            if (control.should_stop() || (!flips.owners(i).empty() && !flips.may_set(i)))
                return false;
        return true;
    };
    if (!board) return may_set_all();
    flips.align_lines();
    if (may_set_all()) return true;
    flips.charge_other_lines();
    return may_set_all();
}

}  // namespace bqpgap
