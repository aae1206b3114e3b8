#include "engines/cycles/separation.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <random>
#include <vector>

#include "engines/cycles/cycle.hpp"
#include "engines/cycles/forest.hpp"
#include "engines/cycles/path_tree.hpp"
#include "engines/cycles/tuning.hpp"

namespace bqpgap::cycles {
namespace {

class Separator {
public:
    Separator(Relaxation& lp, Control& control)
        : lp_(lp), control_(control), n_(lp.graph.vertex_count()), tree_(lp), cycles_(lp) {
        SignedForest forest(n_);
        for (int e = 0; e < lp.graph.edge_count(); ++e)
            if (is_integral(e))
                forest.join(lp.graph.edge(e).u, lp.graph.edge(e).v, sign_of(lp.z[e]));
        for (int v = 0; v < n_; ++v) roots_.push_back(forest.root(v));
    }

    /// A search from each component of the integral edges, as if it were contracted. That
    /// covers the cycles through it, so it is then removed. The largest go first, which confines
    /// the other searches to the fractional patches between them.
    void search(int round) {
        previous_.assign(n_, -1);
        const double limit = tuning::search_passes * lp_.graph.edge_count();
        std::vector<int> uses(n_);
        for (const auto& component : components(round)) {
            if (tree_.scanned() > limit || stops()) break;
            // Paths through a large component are dear, so its search has an allowance of its own.
            const double before = scanned_, allowance = tuning::connection_arcs *
                                                        static_cast<double>(component.size());
            int left = tuning::rows_per_source * static_cast<int>(component.size());
            int tries = tuning::tries_per_source * static_cast<int>(component.size());
            for (const auto& closing : tree_.grow(component)) {
                // Neighbouring edges close nearly the same cycle.
                if (uses[closing.u] + uses[closing.v] > tuning::most_uses) continue;
                if (--tries < 0 || left == 0 || scanned_ > before + allowance || stops()) break;
                if (!add(closing)) continue;
                --left;
                for (const int v : cycle_) ++uses[v];
            }
            for (const Literal& member : component) tree_.remove(member.index);
        }
    }

    int added() const { return added_; }
    double scanned() const { return tree_.scanned() + cycles_.scanned() + scanned_; }

private:
    /// Those with the most arcs first. The work may run out early, so equal ones take turns.
    std::vector<std::vector<Literal>> components(int round) const {
        std::vector<std::vector<Literal>> members(n_), sorted;
        std::vector<std::size_t> arcs(n_);
        std::vector<int> order;
        for (int v = 0; v < n_; ++v) {
            const auto [root, sign] = roots_[v];
            members[root].push_back({v, sign});
            arcs[root] += lp_.graph.arcs(v).size();
            if (root == v) order.push_back(v);
        }
        std::shuffle(order.begin(), order.end(), std::minstd_rand(round + 1));
        std::ranges::stable_sort(order, std::greater(), [&](int root) { return arcs[root]; });
        for (const int root : order) sorted.push_back(std::move(members[root]));
        return sorted;
    }

    bool is_integral(int e) const { return std::abs(lp_.z[e]) >= 1 - tuning::integral_slack; }

    /// Whether an arc from v is integral and agrees with the signs of its component.
    bool is_inner(int v, Arc arc) const {
        return is_integral(arc.edge) &&
               roots_[v].sign * roots_[arc.head].sign == sign_of(lp_.z[arc.edge]);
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
        const bool is_new = cycles_.add(cycle_);
        added_ += is_new ? 1 : 0;
        return is_new;
    }

    /// Appends to `cycle_` the fewest vertices that lead from `end` to `start` in their component.
    void connect(int start, int end) {
        queue_.assign(1, start);
        previous_[start] = start;
        for (std::size_t next = 0; previous_[end] < 0; ++next) {
            const int v = queue_[next];
            scanned_ += static_cast<double>(lp_.graph.arcs(v).size()) / 2;
            for (const Arc& arc : lp_.graph.arcs(v)) {
                if (previous_[arc.head] >= 0 || !is_inner(v, arc)) continue;
                previous_[arc.head] = v;
                queue_.push_back(arc.head);
            }
        }
        for (int v = previous_[end]; v != start; v = previous_[v]) cycle_.push_back(v);
        for (const int v : queue_) previous_[v] = -1;
    }

    Relaxation& lp_;
    Control& control_;
    int n_;
    PathTree tree_;
    CycleRows cycles_;
    std::vector<Literal> roots_;  ///< In the forest of the integral edges.
    std::vector<int> cycle_, back_, queue_, previous_;
    int added_ = 0;
    double scanned_ = 0, next_poll_ = 0;
};

}  // namespace

Separated separate(Relaxation& lp, int round, Control& control) {
    Separator separator(lp, control);
    separator.search(round);
    return {separator.added(),
            tuning::scan_cost * (separator.scanned() + 2 * lp.graph.edge_count())};
}

}  // namespace bqpgap::cycles
