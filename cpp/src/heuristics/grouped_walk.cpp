// A walk on the penalised objective of a large sparse problem with a few rows. Variables with like
// coefficients and the same sign change the penalty alike, so only the one that gains most in f is
// a candidate. Each such group keeps its gains in a tournament tree.
#include <algorithm>
#include <cmath>
#include <functional>
#include <map>
#include <queue>
#include <utility>
#include <vector>

#include "heuristics/row_penalties.hpp"
#include "heuristics/tournament.hpp"
#include "heuristics/tuning.hpp"
#include "heuristics/walk.hpp"
#include "runtime/assert.hpp"

namespace bqpgap {
namespace {

using Groups = std::vector<std::vector<int>>;

/// The variables whose coefficients agree in their leading `bits`, or in their signs for 0 bits.
/// Empty, if that makes too many groups.
Groups group_columns(const Problem& problem, int bits, StopPoller& poller) {
    const auto leading = [bits](double value) {
        int exponent = 0;
        const double fraction = std::frexp(value, &exponent);
        if (bits == 0) return std::trunc(2 * fraction);
        return std::ldexp(std::trunc(std::ldexp(fraction, bits)), exponent - bits);
    };
    std::map<std::vector<double>, std::vector<int>> by_column;
    std::vector<double> column;
    for (int i = 0; i < problem.size(); ++i) {
        column.clear();
        for (const Constraint& row : problem.constraints()) column.push_back(leading(row.a[i]));
        poller.spend(50 * std::ssize(column));
        by_column[column].push_back(i);
        if (by_column.size() > heuristics::tuning::most_groups) return {};
    }
    Groups groups;
    for (auto& [key, members] : by_column) groups.push_back(std::move(members));
    return groups;
}

class GroupedWalk final : public Walk {
public:
    GroupedWalk(const Landscape& landscape, const Problem& problem, Groups groups,
                StopPoller& poller)
        : landscape_(landscape),
          penalties_(landscape, problem, poller),
          groups_(std::move(groups)),
          trees_(2 * groups_.size()),
          places_(problem.size()) {
        for (int g = 0; g < std::ssize(groups_); ++g)
            for (int k = 0; const int i : groups_[g]) places_[i] = {g, k++};
    }

    void start(const Point& x, const Fields& fields) override {
        x_ = x;
        fields_ = fields;
        now_ = 0;
        tabu_.assign(x.size(), 0);
        releases_ = {};
        penalties_.start(x);
        for (std::size_t t = 0; t < trees_.size(); ++t) {
            const std::vector<int>& members = groups_[t / 2];
            trees_[t].fill(static_cast<int>(members.size()), [&](int k) {
                return tree_of(members[k]) == t ? entry(members[k]) : Tournament::Entry{};
            });
        }
    }

    int choose(std::int64_t /*aspiration*/, int salt) override {
        salt_ = salt;
        for (++now_; !releases_.empty() && releases_.top().first < now_; releases_.pop()) {
            tabu_[releases_.top().second] = 0;
            update(releases_.top().second);
        }
        penalties_.adapt_weights(/*roughly=*/true);
        int chosen = -1;
        double best = 0;
        for (const Tournament& tree : trees_) {
            const auto [gain, lot, i] = tree.best();
            if (gain == Tournament::barred) continue;
            const double score = static_cast<double>(gain) + penalties_.gain(i, x_[i]);
            if (chosen < 0 || score > best) chosen = i, best = score;
        }
        BQPGAP_ASSERT(chosen >= 0);  // Tenures are below n.
        return chosen;
    }

    std::int64_t flip(int i, int tenure) override {
        tabu_[i] = 1;
        update(i);
        releases_.emplace(now_ + tenure, i);
        landscape_.flip(i, x_, fields_);
        penalties_.flip(i, x_[i]);
        for (const int j : landscape_.neighbours(i))
            if (tabu_[j] == 0) update(j);
        return -x_[i] * fields_[i];
    }

    bool feasible() const override { return penalties_.feasible(); }

private:
    struct Place {
        int group, index;
    };
    /// The last choice at which a variable is tabu, and that variable.
    using Release = std::pair<std::int64_t, int>;

    std::size_t tree_of(int i) const { return 2 * places_[i].group + (x_[i] > 0 ? 1 : 0); }
    Tournament::Entry entry(int i) const {
        return Tournament::entry(tabu_[i] != 0 ? Tournament::barred : x_[i] * fields_[i], i, salt_);
    }
    void update(int i) { trees_[tree_of(i)].set(places_[i].index, entry(i)); }

    const Landscape& landscape_;
    RowPenalties penalties_;
    Groups groups_;
    std::vector<Tournament> trees_;  ///< For each group, of its variables at -1 and of those at 1.
    std::vector<Place> places_;
    Point x_;
    Fields fields_;
    std::vector<char> tabu_;
    std::priority_queue<Release, std::vector<Release>, std::greater<>> releases_;
    std::int64_t now_ = 0;
    int salt_ = 0;
};

}  // namespace

std::unique_ptr<Walk> grouped_walk(const Landscape& landscape, const Problem& problem,
                                   StopPoller& poller) {
    for (const int bits : {53, 4, 2, 1, 0})
        if (Groups groups = group_columns(problem, bits, poller); !groups.empty())
            return std::make_unique<GroupedWalk>(landscape, problem, std::move(groups), poller);
    return nullptr;
}

}  // namespace bqpgap
