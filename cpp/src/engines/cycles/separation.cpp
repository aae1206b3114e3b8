#include "engines/cycles/separation.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <random>
#include <vector>

#include "engines/cycles/cycle.hpp"
#include "engines/cycles/forest.hpp"
#include "engines/cycles/path_tree.hpp"
#include "engines/cycles/regions.hpp"
#include "engines/cycles/tuning.hpp"

namespace bqpgap::cycles {
namespace {

/// The components of the integral edges.
class Components {
public:
    /// Those with the most arcs come first. The work may run out early, so equal ones take turns.
    Components(const Relaxation& lp, int round) : lp_(lp) {
        const int n = lp.graph.vertex_count();
        SignedForest forest(n);
        for (int e = 0; e < lp.graph.edge_count(); ++e)
            if (is_integral(e))
                forest.join(lp.graph.edge(e).u, lp.graph.edge(e).v, sign_of(lp.z[e]));
        std::vector<std::vector<Literal>> members(n);
        std::vector<std::size_t> arcs(n);
        std::vector<int> order;
        for (int v = 0; v < n; ++v) {
            const auto [root, sign] = forest.root(v);
            signs_.push_back(sign);
            members[root].push_back({v, sign});
            arcs[root] += lp.graph.arcs(v).size();
            if (root == v) order.push_back(v);
        }
        std::shuffle(order.begin(), order.end(), std::minstd_rand(round + 1));
        std::ranges::stable_sort(order, std::greater(), [&](int root) { return arcs[root]; });
        for (const int root : order) sorted_.push_back(std::move(members[root]));
    }

    auto begin() const { return sorted_.begin(); }
    auto end() const { return sorted_.end(); }

    /// Whether an arc from v is integral and agrees with the signs of its component.
    bool is_inner(int v, Arc arc) const {
        return is_integral(arc.edge) && signs_[v] * signs_[arc.head] == sign_of(lp_.z[arc.edge]);
    }

private:
    bool is_integral(int e) const { return std::abs(lp_.z[e]) >= 1 - tuning::integral_slack; }

    const Relaxation& lp_;
    std::vector<int> signs_;
    std::vector<std::vector<Literal>> sorted_;
};

/// The work of one thread.
class Separator {
public:
    Separator(const Relaxation& lp, const Components& components, Rows& found, Control& control)
        : lp_(lp),
          components_(components),
          control_(control),
          tree_(lp),
          cycles_(lp, found),
          previous_(lp.graph.vertex_count(), -1),
          uses_(lp.graph.vertex_count()) {}

    /// A search from each component, as if it were contracted. That covers the cycles through it,
    /// so it is then removed. The largest go first, which confines the other searches to the
    /// fractional patches between them. A large one is shared, and a small one has one region.
    void search(const Regions& regions, int region) {
        const double limit = tuning::search_passes * lp_.graph.edge_count() / regions.count();
        for (const auto& component : components_) {
            if (tree_.scanned() > limit || stops()) break;
            const int size = static_cast<int>(component.size());
            if (size >= tuning::shared_component * regions.count()) {
                std::vector<PathTree::Closing> closings = tree_.grow(component);
                std::erase_if(closings, [&](const PathTree::Closing& closing) {
                    return regions.of_edge({closing.u, closing.v}) != region;
                });
                close(closings, size / regions.count());
            } else if (regions.of_vertex(component[0].index) == region) {
                close(tree_.grow(component), size);
            }
            for (const Literal& member : component) tree_.remove(member.index);
        }
    }

    double scanned() const { return tree_.scanned() + cycles_.scanned() + scanned_; }

private:
    /// Paths through a large component are dear, so its search has an allowance of its own.
    void close(const std::vector<PathTree::Closing>& closings, int sources) {
        const double end = scanned_ + tuning::connection_arcs * sources;
        int left = tuning::rows_per_source * sources, tries = tuning::tries_per_source * sources;
        for (const auto& closing : closings) {
            // Neighbouring edges close nearly the same cycle.
            if (uses_[closing.u] + uses_[closing.v] > tuning::most_uses) continue;
            if (--tries < 0 || left == 0 || scanned_ > end || stops()) break;
            if (!add(closing)) continue;
            --left;
            for (const int v : cycle_) ++uses_[v];
        }
    }

    bool stops() {
        if (scanned() < next_poll_) return false;
        if (control_.should_stop()) return true;
        next_poll_ = scanned() + 1e5;
        return false;
    }

    bool add(const PathTree::Closing& closing) {
        cycle_.clear();
        back_.clear();
        tree_.trace(closing.u, cycle_);
        tree_.trace(closing.v, back_);
        if (cycle_.back() != back_.back()) {
            connect(back_.back(), cycle_.back());
        } else {
            const auto fork =
                std::mismatch(cycle_.rbegin(), cycle_.rend(), back_.rbegin(), back_.rend());
            const auto shared = fork.first - cycle_.rbegin();
            cycle_.resize(cycle_.size() - shared + 1);
            back_.resize(back_.size() - shared);
        }
        cycle_.insert(cycle_.end(), back_.rbegin(), back_.rend());
        return cycles_.add(cycle_);
    }

    /// Appends to `cycle_` the fewest vertices that lead from `end` to `start` in their component.
    void connect(int start, int end) {
        queue_.assign(1, start);
        previous_[start] = start;
        for (std::size_t next = 0; previous_[end] < 0; ++next) {
            const int v = queue_[next];
            scanned_ += static_cast<double>(lp_.graph.arcs(v).size()) / 2;
            for (const Arc& arc : lp_.graph.arcs(v)) {
                if (previous_[arc.head] >= 0 || !components_.is_inner(v, arc)) continue;
                previous_[arc.head] = v;
                queue_.push_back(arc.head);
            }
        }
        for (int v = previous_[end]; v != start; v = previous_[v]) cycle_.push_back(v);
        for (const int v : queue_) previous_[v] = -1;
    }

    const Relaxation& lp_;
    const Components& components_;
    Control& control_;
    PathTree tree_;
    CycleRows cycles_;
    std::vector<int> cycle_, back_, queue_, previous_, uses_;
    double scanned_ = 0, next_poll_ = 0;
};

}  // namespace

Separated separate(Relaxation& lp, int round, Team& team, Control& control) {
    const Components components(lp, round);
    const Regions regions(lp, team.size());
    std::vector<Rows> found(team.size());
    std::vector<double> scanned(team.size());
    team.run(team.size(), [&](int region) {
        Separator separator(lp, components, found[region], control);
        separator.search(regions, region);
        scanned[region] = separator.scanned();
    });
    Separated total{0, tuning::scan_cost * (std::ranges::max(scanned) + 2 * lp.graph.edge_count())};
    for (const Rows& rows : found)
        for (const Row& row : rows) total.rows += lp.rows.add(rows.entries(row), row.side) ? 1 : 0;
    return total;
}

}  // namespace bqpgap::cycles
