// Listing points is the solver's own tree, with a cutoff that lies above the optimum.
#include <algorithm>
#include <cmath>
#include <deque>
#include <iterator>
#include <limits>
#include <mutex>
#include <set>
#include <stdexcept>
#include <utility>

#include "bqpgap/solve.hpp"
#include "linalg/rounding.hpp"
#include "model/offset.hpp"
#include "model/partial.hpp"
#include "model/range.hpp"
#include "model/terms.hpp"
#include "presolve/tightening.hpp"
#include "runtime/float_mode.hpp"
#include "tree/strategy.hpp"

namespace bqpgap {
namespace {

/// The best points within a margin of the best one, by their exact values. Any thread may offer.
class Collection {
public:
    using Entry = std::pair<Exact, Point>;

    Collection(const Problem& problem, double within, std::size_t capacity)
        : problem_(problem),
          grid_(value_grid(problem)),
          capacity_(capacity),
          cutoff_(ceiling(problem)) {
        // Where the terms count as decimals or fractions, so does the margin, and no point that is
        // on its edge by that reading may be lost.
        const Residuals& residuals = problem.residuals();
        const double blur = 2 * std::max(residuals.declared, residuals.reading_error);
        margin_ = std::min(within, 4 * add_up(problem.magnitude(), problem.uncertainty()));
        if (blur > 0) margin_ = round_up(add_up(margin_, blur));
    }

    double cutoff() const { return cutoff_; }
    bool full() const { return points_.size() == capacity_; }
    const std::set<Entry>& points() const { return points_; }

    /// True if x is new and good enough.
    bool offer(const Point& x) {
        const Exact value = exact_value(problem_, x);
        if (value.lower() > cutoff_ || !problem_.is_feasible(x)) return false;
        const std::lock_guard lock(mutex_);
        if (!points_.emplace(value, x).second) return false;
        const Exact highest = points_.begin()->first + margin_;
        while (points_.size() > capacity_ || highest < points_.rbegin()->first)
            points_.erase(std::prev(points_.end()));
        const Exact& worst = points_.rbegin()->first;
        // A full list is cut short in any case, so it need not settle which of its ties are kept.
        const double cutoff =
            !full()
                ? round_up(add_up(highest.upper(), problem_.residuals().declared))
                : std::min(improvement_cutoff(grid_, worst),
                           grid_.step >= 1 ? infinity
                                           : worst.value() - rounding_gap(problem_, worst.value()));
        cutoff_ = std::min(cutoff_.load(), cutoff);
        return !(worst < value);
    }

private:
    const Problem& problem_;
    ValueGrid grid_;
    double margin_ = 0;
    std::size_t capacity_;
    std::atomic<double> cutoff_;
    std::mutex mutex_;
    std::set<Entry> points_;
};

/// Offers the points around `best`, nearest first. If that fills the collection, the search starts
/// with a cutoff near its last one, however wide the margin is.
void spread_out(Collection& collection, const Point& best, std::size_t tries, Control& control) {
    for (std::deque<Point> frontier = {best}; !frontier.empty(); frontier.pop_front()) {
        for (std::size_t i = 0; i < best.size(); ++i) {
            if (tries-- == 0 || control.should_stop()) return;
            Point x = frontier.front();
            x[i] = static_cast<std::int8_t>(-x[i]);
            if (collection.offer(x)) frontier.push_back(std::move(x));
        }
    }
}

}  // namespace

Solutions solutions(const Problem& given, double within, std::size_t limit, Control& control) {
    const FloatMode mode;
    if (!(within >= 0)) throw std::invalid_argument("within must be 0 or more");
    const Centred centred(given);
    const Problem& problem = centred.problem();
    const Solution best = solve(problem, {}, control);
    if (best.status == Status::infeasible) return {best.status, {}, false};
    if (!best.x) return {best.status, {}, true};

    // One point more than the limit tells whether there are more.
    limit = std::min(limit, std::numeric_limits<std::size_t>::max() / 8);
    Collection collection(problem, within, limit + 1);
    const Point anchor = break_symmetry(problem);
    const bool symmetric = anchor != Point(problem.size());
    const Target target{[&] { return collection.cutoff(); },
                        [&](const Point& x) {
                            collection.offer(x);
                            if (symmetric) collection.offer(negated(x));
                        },
                        [&] { return std::optional(align(anchor, *best.x)); }, true};
    target.found(*best.x);
    spread_out(collection, *best.x, 2 * limit + problem.size(), control);

    TreeSettings settings;
    settings.memory = 0;  // Depth first: no bound is wanted, and leaves may lower the cutoff.
    const Tightened tightened = tighten_rows(problem, control);
    // With x and -x both feasible, presolve fixes no variable, so the anchor agrees with it.
    std::vector<Relation> anchored;
    for (int i = 0; i < problem.size(); ++i)
        if (anchor[i] != 0) anchored.push_back({i, problem.size(), anchor[i]});
    const Restriction root = tightened.restriction.with(anchored).value_or(Restriction(anchor));
    Tree tree(tightened.problem, {root}, target, settings);
    tree.run(infinity, control);

    Solutions result{tree.is_closed() ? Status::optimal : control.stop_reason(),
                     {},
                     collection.full() || !tree.is_closed()};
    for (const auto& [value, x] : collection.points())
        if (result.points.size() < limit) result.points.push_back(x);
    return result;
}

}  // namespace bqpgap
