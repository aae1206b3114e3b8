#include "engines/cycles/separation.hpp"

#include <algorithm>
#include <vector>

#include "engines/cycles/components.hpp"
#include "engines/cycles/cycle.hpp"
#include "engines/cycles/path_tree.hpp"
#include "engines/cycles/regions.hpp"
#include "engines/cycles/tuning.hpp"

namespace bqpgap::cycles {
namespace {

/// The work of one thread.
class Separator {
public:
    Separator(const Relaxation& lp, const Components& components, Rows& found, Control& control)
        : lp_(lp),
          components_(components),
          control_(control),
          tree_(lp),
          cycles_(lp, found),
          connector_(components),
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

    double scanned() const { return tree_.scanned() + cycles_.scanned() + connecting(); }

private:
    /// An arc costs less there than in the other searches.
    double connecting() const { return connector_.scanned() / 2; }

    /// Paths through a large component are dear, so its search has an allowance of its own.
    void close(const std::vector<PathTree::Closing>& closings, int sources) {
        const double end = connecting() + tuning::connection_arcs * sources;
        int left = tuning::rows_per_source * sources, tries = tuning::tries_per_source * sources;
        for (const auto& closing : closings) {
            // Neighbouring edges close nearly the same cycle.
            if (uses_[closing.u] + uses_[closing.v] > tuning::most_uses) continue;
            if (--tries < 0 || left == 0 || connecting() > end || stops()) break;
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
            connector_.connect(cycle_.back(), back_.back(), cycle_);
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

    const Relaxation& lp_;
    const Components& components_;
    Control& control_;
    PathTree tree_;
    CycleRows cycles_;
    Connector connector_;
    std::vector<int> cycle_, back_, uses_;
    double next_poll_ = 0;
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
