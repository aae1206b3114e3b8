#include "tree/parts.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/rounding.hpp"
#include "model/partial.hpp"

namespace bqpgap {
namespace {

/// A smaller part is solved before a second thread would have started.
constexpr int least_parallel_size = 40;
constexpr double cost_per_second = 1e9;

TreeOutcome explore_here(const Problem& part, Incumbent& incumbent, const TreeSettings& settings,
                         Control& control) {
    return search_tree(part, {Point(part.size())}, incumbent.target(), settings, control);
}

}  // namespace

Parts::Parts(const Reduction& reduction, Incumbent& whole, Offset offset, const Strategy& strategy,
             Control& control)
    : reduction_(reduction),
      whole_(whole),
      offset_(offset),
      strategy_(strategy),
      control_(control) {
    const std::optional<Point> x = whole.x();
    const std::vector<Point> points = x ? reduction.project(*x) : std::vector<Point>{};
    for (const Problem& problem : reduction.parts())
        parts_.push_back({&problem, trivial_bound(problem),
                          x ? std::optional(points[parts_.size()]) : std::nullopt});
    offer_lift();
}

double Parts::bound() const {
    double total = add_down(reduction_.constant(), -reduction_.uncertainty());
    for (const Part& part : parts_) total = add_down(total, part.bound);
    return total;
}

bool Parts::solved() const { return std::ranges::all_of(parts_, &Part::solved); }

void Parts::search(double gap) {
    // The small parts go first, and leave the time that they do not need to the large ones.
    std::vector<Part*> waiting;
    double size = 0, value = reduction_.constant() + offset_.value, total = bound();
    for (Part& part : parts_) {
        if (part.x) value += part.value();
        if (part.solved) continue;
        waiting.push_back(&part);
        size += part.problem->size();
    }
    std::ranges::stable_sort(waiting, {}, [](const Part* part) { return part->problem->size(); });

    double size_left = size;
    for (Part* part : waiting) {
        if (control_.should_stop()) break;
        const int n = part->problem->size();
        const double seconds =
            n < least_parallel_size ? infinity : n / size_left * control_.remaining();
        Control slice(control_, seconds, n < least_parallel_size ? 1 : control_.threads());
        total = add_down(total, -part->bound);
        if (part->x) value -= part->value();
        search_part(*part, n == 0 ? 0 : gap * n / size, total, value, slice);
        total = add_down(total, part->bound);
        if (part->x) value += part->value();
        size_left -= n;
    }
    offer_lift();
}

void Parts::search_part(Part& part, double gap, double bound, double value, Control& control) {
    const Point anchor = break_symmetry(*part.problem);
    const Problem rest = part.problem->fix(anchor);
    Incumbent incumbent(rest, {gap, value});
    if (part.x) incumbent.offer(free_part(anchor, align(anchor, *part.x)));

    TreeSettings settings = strategy_.tree;
    // The limit as it was given, not what the clock has left of it, so that runs repeat.
    settings.node.horizon = cost_per_second * control_.time_limit() * control.threads();
    settings.node.on_bound = [&](double searched) {
        control_.report(offset_.add_to_bound(add_down(bound, incumbent.proven(searched))),
                        value + incumbent.value());
    };
    const Explorer explore = strategy_.explore ? strategy_.explore : explore_here;
    const TreeOutcome outcome = explore(rest, incumbent, settings, control);

    nodes_ += outcome.nodes;
    subproblems_ += outcome.subproblems;
    part.bound = std::max(part.bound, incumbent.proven(outcome.bound));
    part.solved = part.bound == infinity || incumbent.is_optimal(outcome.bound);
    if (const auto x = incumbent.x()) part.x = complete(anchor, *x);
}

void Parts::offer_lift() {
    std::vector<Point> points;
    for (const Part& part : parts_) {
        if (!part.x) return;
        points.push_back(*part.x);
    }
    whole_.offer(reduction_.lift(points));
}

}  // namespace bqpgap
