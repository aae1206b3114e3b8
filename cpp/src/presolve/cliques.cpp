#include "presolve/cliques.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

#include "presolve/tuning.hpp"

namespace bqpgap {
namespace {

/// The pairs of literals that cannot both be true, and which of them a row that is kept rules out.
class ConflictGraph {
public:
    ConflictGraph(const std::vector<std::vector<int>>& cliques, int n, StopPoller& poller)
        : neighbours_(2 * std::size_t(n)), covered_(neighbours_.size()), poller_(poller) {
        for (const std::vector<int>& clique : cliques)
            for (const int u : clique)
                for (const int v : clique)
                    if (u != v) neighbours_[u].push_back(v);
        for (std::size_t u = 0; u < neighbours_.size(); ++u) {
            std::vector<int>& list = neighbours_[u];
            std::ranges::sort(list);
            list.erase(std::unique(list.begin(), list.end()), list.end());
            covered_[u].resize(list.size());
            poller_.spend(30 * std::ssize(list) + 1);
        }
    }

    bool is_covered(const std::vector<int>& clique) {
        spend(clique.size() * clique.size());
        return std::ranges::all_of(clique, [&](int u) {
            return std::ranges::all_of(clique, [&](int v) { return u == v || covered(u, v); });
        });
    }
    void cover(const std::vector<int>& clique) {
        spend(clique.size() * clique.size());
        for (const int u : clique)
            for (const int v : clique)
                if (u != v) covered(u, v) = 1;
    }

    /// Greedily, by the literal that covers the most new pairs.
    void extend(std::vector<int>& clique) {
        std::vector<int> candidates = neighbours_[clique.front()];
        for (std::size_t next = 1; !candidates.empty() && has_work_left(); ++next) {
            if (next == clique.size()) clique.push_back(best_of(candidates, clique));
            std::vector<int> common;
            spend(candidates.size() + neighbours_[clique[next]].size());
            std::ranges::set_intersection(candidates, neighbours_[clique[next]],
                                          std::back_inserter(common));
            candidates = std::move(common);
        }
    }
    bool has_work_left() const { return work_ < presolve::tuning::clique_work; }

private:
    char& covered(int u, int v) {
        return covered_[u][std::ranges::lower_bound(neighbours_[u], v) - neighbours_[u].begin()];
    }
    int best_of(const std::vector<int>& candidates, const std::vector<int>& clique) {
        spend(candidates.size() * clique.size());
        return std::ranges::max(candidates, {}, [&](int v) {
            return std::ranges::count_if(clique, [&](int u) { return covered(u, v) == 0; });
        });
    }
    void spend(std::size_t steps) {
        work_ += std::int64_t(steps);
        poller_.spend(20 * std::int64_t(steps));
    }

    std::vector<std::vector<int>> neighbours_;
    std::vector<std::vector<char>> covered_;
    std::int64_t work_ = 0;
    StopPoller& poller_;
};

}  // namespace

bool merge_cliques(std::vector<WholeRow>& rows, int n, StopPoller& poller) {
    std::vector<std::vector<int>> cliques;
    std::vector<int> order;
    std::int64_t pairs = 0;
    for (int r = 0; r < std::ssize(rows); ++r) {
        const std::int64_t size = std::ssize(cliques.emplace_back(rows[r].as_clique()));
        pairs += size * size / 2;
        if (size > 0) order.push_back(r);
    }
    if (order.size() < 2 || pairs > presolve::tuning::most_conflicts) return false;
    ConflictGraph graph(cliques, n, poller);
    std::ranges::stable_sort(order, std::greater(), [&](int r) { return cliques[r].size(); });

    bool changed = false;
    for (const int r : order) {
        if (!graph.has_work_left()) break;
        std::vector<int>& clique = cliques[r];
        if (graph.is_covered(clique)) {
            rows[r] = {};
            changed = true;
            continue;
        }
        graph.extend(clique);
        graph.cover(clique);
        if (clique.size() == rows[r].entries.size()) continue;
        rows[r] = WholeRow::clique(clique);
        changed = true;
    }
    std::erase_if(rows, [](const WholeRow& row) { return row.entries.empty(); });
    return changed;
}

}  // namespace bqpgap
