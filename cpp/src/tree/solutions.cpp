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
#include "tree/incumbent.hpp"
#include "tree/tree.hpp"

namespace bqpgap {
namespace {

/// The best points within a margin of the best one. Any thread may offer.
class Collection {
public:
    Collection(const Problem& problem, double within, std::size_t capacity)
        : problem_(problem),
          grid_(value_grid(problem)),
          // Values that differ only by the rounding of the data, as 0.1 + 0.2 and 0.3 do, are tied.
          margin_(within + 2 * problem.uncertainty() +
                  std::min(4 * unit_roundoff * problem.magnitude(),
                           grid_.step > 0 ? grid_.step / 4 : infinity)),
          capacity_(capacity),
          cutoff_(ceiling(problem)) {}

    double cutoff() const { return cutoff_; }
    bool full() const { return points_.size() == capacity_; }
    const std::set<std::pair<double, Point>>& points() const { return points_; }

    /// True if x is new and good enough.
    bool offer(const Point& x) {
        if (!problem_.is_feasible(x)) return false;
        const double value = problem_.evaluate(x);
        const std::lock_guard lock(mutex_);
        if (!points_.emplace(value, x).second) return false;
        const double highest = points_.begin()->first + margin_;
        while (points_.size() > capacity_ || points_.rbegin()->first > highest)
            points_.erase(std::prev(points_.end()));
        const double cutoff = full() ? improvement_cutoff(problem_, grid_, points_.rbegin()->first)
                                     : round_up(round_up(add_up(highest, problem_.uncertainty())));
        cutoff_ = std::min(cutoff_.load(), cutoff);
        return value <= points_.rbegin()->first;
    }

private:
    const Problem& problem_;
    ValueGrid grid_;
    double margin_;
    std::size_t capacity_;
    std::atomic<double> cutoff_;
    std::mutex mutex_;
    std::set<std::pair<double, Point>> points_;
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
    if (!(within >= 0)) throw std::invalid_argument("within must be 0 or more");
    const Centred centred(given);
    const Problem& problem = centred.problem();
    const Solution best = solve(problem, {}, control);
    if (best.status != Status::optimal) return {best.status, {}, false};

    // One point more than the limit tells whether there are more.
    limit = std::min(limit, std::numeric_limits<std::size_t>::max() / 8);
    Collection collection(problem, within, limit + 1);
    const Point anchor = break_symmetry(problem);
    const bool symmetric = anchor != Point(problem.size());
    const Target target{[&] { return collection.cutoff(); },
                        [&](const Point& x) {
                            collection.offer(x);
                            if (symmetric) collection.offer(negated(x));
                        }};
    target.found(*best.x);
    spread_out(collection, *best.x, 2 * limit + problem.size(), control);

    TreeSettings settings;
    settings.memory = 0;  // Depth first: no bound is wanted, and leaves may lower the cutoff.
    const TreeOutcome outcome = search_tree(problem, {anchor}, target, settings, control);

    Solutions result{
        outcome.open.empty() ? Status::optimal : control.stop_reason(), {}, collection.full()};
    for (const auto& [value, x] : collection.points())
        if (result.points.size() < limit) result.points.push_back(x);
    return result;
}

}  // namespace bqpgap
