#include "tree/part.hpp"

#include <algorithm>
#include <string>
#include <utility>

#include "model/partial.hpp"
#include "model/range.hpp"
#include "model/terms.hpp"
#include "presolve/compression.hpp"
#include "presolve/scaling.hpp"
#include "tree/checkpoint.hpp"
#include "tree/penalty_search.hpp"
#include "tree/point_search.hpp"

namespace bqpgap {

/// The part as the tree sees it: in good units, and with one of x and -x ruled out.
struct Part::Search {
    Search(const Problem& part, Allowance asked, Control& control)
        : gap(asked.relative),
          scaled(part, control),
          // A relative gap has no meaning in a problem that keeps only the order of the values.
          compressed(gap == 0 ? Compressed::of(scaled.problem(), control) : std::nullopt),
          anchor(break_symmetry(compressed ? compressed->problem() : scaled.problem())),
          problem((compressed ? compressed->problem() : scaled.problem()).fix(anchor)),
          incumbent(problem,
                    {gap, compressed ? 0 : (asked.offset + scaled.offset()) * scaled.scale()}) {}

    void offer(const Point& x) { incumbent.offer(free_part(anchor, align(anchor, x))); }
    double part_bound(double searched) const {
        const double bound = incumbent.proven(searched);
        return scaled.given_bound(compressed ? compressed->given_bound(bound) : bound);
    }
    Statistics statistics() const {
        Statistics total = tree ? tree->statistics() : Statistics();
        return penalty ? total += penalty->statistics() : total;
    }
    double searched() const {
        return std::max(tree->bound(), penalty ? penalty->bound() : -infinity);
    }

    void begin(const TreeSettings& settings, const Strategy& strategy, Control& control) {
        tree.emplace(problem, Subproblem{Restriction(problem.size())}, incumbent.target(),
                     settings);
        checkpoint = strategy.checkpoint;
        if (checkpoint != nullptr) {
            fingerprint = checkpoint->fingerprint(problem);
            const SavedSearch* saved =
                checkpoint->restore(fingerprint, problem.size(), *tree, incumbent);
            was_saved = saved != nullptr;
            if (saved != nullptr) saved_weight = saved->penalty_weight;
            if (saved != nullptr && settings.log)
                settings.log("goes on with " + std::to_string(saved->open.size()) +
                             " open subproblems");
            source.emplace(*checkpoint, [this] { save(); });
        }
        penalty = PenaltySearch::make(problem, incumbent, strategy, control);
        if (penalty && saved_weight > 0) penalty->start_at(saved_weight);
        if (strategy.heuristics && PointSearch::suits(problem))
            points.emplace(problem, incumbent, *tree);
    }

    void save() {
        SavedSearch saved = SavedSearch::of(problem.size(), tree->frontier(), incumbent,
                                            penalty ? penalty->bound() : -infinity);
        saved.fingerprint = fingerprint;
        saved.penalty_weight = penalty ? penalty->weight() : saved_weight;
        checkpoint->keep(std::move(saved));
    }

    /// A problem may have countless parts that are solved again sooner than they are stored.
    void end() {
        if (checkpoint != nullptr && (was_saved || statistics().cost > tree::tuning::least_budget))
            save();
    }

    void run(double budget, Control& control) {
        if (penalty)
            race(budget, control);
        else if (points)
            points->run(budget, control);
        else
            tree->run(budget, control);
    }

    /// An explorer looks only at the tree, so that gets the bound of the penalised form too.
    Exploration exploration() {
        const auto run_here = [this](double budget, Control& control) {
            run(budget, control);
            if (penalty) tree->raise_bound(penalty->bound());
        };
        const auto run_beside = [this](Control& control) {
            if (!penalty) return points && points->run_beside(control);
            // This machine has little else to do, so the form gets the share of the better bound.
            if (!penalty->is_due(tree->cost(), -infinity)) return false;
            penalty->run(
                turn_after(penalty->statistics().cost),
                [this](double bound) { tree->announce(bound); }, control);
            tree->raise_bound(penalty->bound());
            return true;
        };
        return {problem, incumbent, *tree, run_here, run_beside};
    }

    static double turn_after(double cost) {
        return std::max(tree::tuning::rows_head_start, cost / 8);
    }

    /// The tree and the penalised form take turns.
    void race(double budget, Control& control) {
        const double end = statistics().cost + budget;
        while (statistics().cost < end && searched() < incumbent.cutoff() &&
               !control.should_stop()) {
            const double with_rows = tree->statistics().cost, without = penalty->statistics().cost;
            const double turn = turn_after(with_rows + without);
            if (penalty->is_due(with_rows, tree->bound()))
                penalty->run(turn, on_bound, control);
            else
                tree->run(turn, control);
            if (penalty->has_ended())  // What is left is to settle ties.
                incumbent.charge(penalty->bound(), tree->statistics().cost - with_rows);
        }
    }

    double gap;
    Scaled scaled;
    std::optional<Compressed> compressed;
    Point anchor;
    Problem problem;
    Incumbent incumbent;
    std::optional<Tree> tree;
    std::unique_ptr<PenaltySearch> penalty;
    std::optional<PointSearch> points;
    std::function<void(double)> on_bound;

    Checkpoint* checkpoint = nullptr;
    std::string fingerprint;
    bool was_saved = false;
    double saved_weight = 0;
    std::optional<Checkpoint::Source> source;
};

Part::Part(const Problem& problem) : problem_(problem), bound_(trivial_bound(problem)) {}
Part::Part(Part&&) noexcept = default;
Part::~Part() = default;

void Part::offer(const Point& x) {
    if (x == x_) return;
    const Exact value = exact_value(problem_, x);
    if (x_ && !(value < exact_value(problem_, *x_))) return;
    x_ = x;
    value_ = value.value();
}

std::optional<Point> Part::latest() const {
    if (!search_) return x_;
    const std::optional<Point> x = search_->incumbent.x();
    return x ? std::optional(complete(search_->anchor, *x)) : std::nullopt;
}

Statistics Part::statistics() const {
    Statistics total = earlier_;
    return search_ ? total += search_->statistics() : total;
}

void Part::search(double budget, Allowance allowance, const Strategy& strategy,
                  const std::function<void(double bound, double value)>& report, Control& control) {
    if (!search_ || search_->gap != allowance.relative) {
        earlier_ = statistics();
        search_ = std::make_unique<Search>(problem_, allowance, control);
    }
    if (control.should_stop()) return;
    Search& search = *search_;
    Incumbent& incumbent = search.incumbent;
    if (x_) search.offer(*x_);

    search.on_bound = [&, seen = incumbent.value()](double searched) mutable {
        if (std::exchange(seen, incumbent.value()) != incumbent.value() && incumbent.x())
            offer(complete(search.anchor, *incumbent.x()));
        report(search.part_bound(searched), value_);
    };
    TreeSettings settings = strategy.tree;
    settings.on_bound = [&search](double searched) { search.on_bound(searched); };
    settings.on_work = [&incumbent](double bound, double cost) { incumbent.charge(bound, cost); };
    Outlook* outlook = strategy.outlook;
    if (outlook != nullptr)
        settings.on_forecast = [this, outlook](double left, double spent) {
            outlook->update(this, left, spent);
        };
    if (size() < tree::tuning::least_parallel_size) settings.log = nullptr;

    if (!search.tree) search.begin(settings, strategy, control);
    if (strategy.explore)
        strategy.explore(search.exploration(), control);
    else
        search.run(budget, control);
    const double searched = search.searched();

    if (const auto x = incumbent.x()) offer(complete(search.anchor, *x));
    bound_ = std::max(bound_, search.part_bound(searched));
    if (searched < incumbent.cutoff()) return;
    search.end();
    if (outlook != nullptr) outlook->update(this, 0, statistics().cost);
    optimal_ = incumbent.is_optimal(searched);
    if (optimal_) bound_ = std::max(bound_, exact_value(problem_, *x_).lower());
    reached_gap_ = optimal_ || bound_ == infinity ? 0 : search.gap;
    earlier_ = statistics();
    search_.reset();
}

}  // namespace bqpgap
