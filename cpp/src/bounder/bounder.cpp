#include "bqpgap/bounder.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

#include "bounder/node_state.hpp"
#include "bounder/node_work.hpp"
#include "bounder/tuning.hpp"
#include "heuristics/local_search.hpp"
#include "model/attainable.hpp"
#include "model/offset.hpp"
#include "model/partial.hpp"
#include "model/propagation.hpp"
#include "model/terms.hpp"
#include "presolve/tightening.hpp"
#include "runtime/float_mode.hpp"
#include "sdp/lagrangian.hpp"
#include "sdp/relaxation.hpp"

namespace bqpgap {
namespace {

namespace tuning = bounder::tuning;

BounderOptions checked(const BounderOptions& options) {
    if (options.effort < Effort::inherit || options.effort > Effort::search)
        throw std::invalid_argument("effort must be inherit, sdp, theorem or search");
    if (options.budget && !(*options.budget >= 0))
        throw std::invalid_argument("budget must be 0 or more");
    return options;
}

void check_fixed(const Point& fixed, int n) {
    if (std::ssize(fixed) != n ||
        std::ranges::any_of(fixed, [](int value) { return std::abs(value) > 1; }))
        throw std::invalid_argument("fixed needs a 1, a -1 or a 0 for each of the " +
                                    std::to_string(n) + " variables");
}

void check_parent(const NodeState* parent, std::uint64_t problem, const Point& fixed) {
    if (parent == nullptr) throw std::invalid_argument("parent did not come from a Bounder");
    if (parent->problem != problem || parent->fixed.size() != fixed.size())
        throw std::invalid_argument("parent is a node of another problem");
    for (std::size_t i = 0; i < fixed.size(); ++i)
        if (parent->fixed[i] != 0 && parent->fixed[i] != fixed[i])
            throw std::invalid_argument("parent is not an ancestor: it fixes variable " +
                                        std::to_string(i) + ", which fixed " +
                                        (fixed[i] == 0 ? "leaves free" : "gives the other value"));
}

/// Adds the values of `fixed` to `forced`. False if the two disagree.
bool merge(const Point& fixed, Point& forced) {
    for (std::size_t i = 0; i < fixed.size(); ++i) {
        if (fixed[i] * forced[i] < 0) return false;
        if (fixed[i] != 0) forced[i] = fixed[i];
    }
    return true;
}

/// The indices of the free variables.
std::vector<int> free_variables(const Point& partial) {
    std::vector<int> indices;
    for (int i = 0; i < std::ssize(partial); ++i)
        if (partial[i] == 0) indices.push_back(i);
    return indices;
}

}  // namespace

/// `given` has the caller's values, and `problem` those that the work is done in.
struct Bounder::Shared {
    Shared(Problem caller, const BounderOptions& chosen, Control& control);

    /// Fills in what `state.forced` leaves to do.
    void work_on(Node& node, NodeState& state, const NodeState& parent, double cutoff,
                 Control& control) const;
    /// Runs the steps of the effort for as long as the node is open.
    void run_steps(NodeWork& work, NodeState& state, const NodeState& parent) const;

    Problem given;
    BounderOptions options;
    Tightened tightened;
    Centred centred{tightened.problem};
    const Problem& problem = centred.problem();
    Attainable attainable{problem};
    std::uint64_t presolved = problem.is_constrained() ? fingerprint(problem) : 0;
    /// With constraints, the problem that the root's multipliers belong to.
    std::optional<Problem> lagrangian;
    /// Stands in for a missing parent.
    NodeState root;
};

Bounder::Shared::Shared(Problem caller, const BounderOptions& chosen, Control& control)
    : given(std::move(caller)), options(checked(chosen)), tightened(tighten_rows(given, control)) {
    const int n = problem.size();
    root = {fingerprint(given), Point(n), Point(n), infinity, Point(n, 1), {}, {}};
    root.multipliers.resize(n);
    if (tightened.infeasible) return;
    if (!problem.constraints().empty()) {
        lagrangian = relax_constraints(problem, control);
        if (!lagrangian) return;
    }
    Relaxation relaxation = solve_relaxation(lagrangian ? *lagrangian : problem, control);
    root.bound = centred.offset().add_to_bound(relaxation.bound);
    root.multipliers = std::move(relaxation.multipliers);
    root.guess = round_and_improve(problem, relaxation.factor, tuning::root_roundings,
                                   tuning::root_moves_per_variable * n, 0, control)
                     .value_or(root.guess);

    if (options.effort == Effort::inherit || n > max_dense_size) return;
    NodeWork work(problem, relaxation.bound, infinity, control);
    work.offer(root.guess);
    if (!work.is_open()) return;
    if (options.effort == Effort::search)
        work.find_cuts(root.start);
    else if (!lagrangian)
        work.refit(root.start);
}

void Bounder::Shared::run_steps(NodeWork& work, NodeState& state, const NodeState& parent) const {
    const Effort effort = options.effort;
    const std::vector<int> free = free_variables(state.forced);
    const bool is_root = free.size() == state.forced.size();
    const bool dense = effort != Effort::inherit && std::ssize(free) <= max_dense_size;
    const bool searches = dense && effort == Effort::search;
    const bool refits = dense && !searches && !lagrangian && !is_root;
    if (dense) {
        const NodeState& source = parent.start.dual.empty() ? root : parent;
        state.start = source.start.restricted(Restriction(free_part(source.forced, state.forced)));
    }

    std::vector<double> multipliers;
    for (const int i : free) multipliers.push_back(state.multipliers[i]);
    work.inherit(std::move(multipliers),
                 lagrangian ? std::optional(lagrangian->fix(state.forced)) : std::nullopt);
    if (refits) {
        work.refit(state.start);
        for (std::size_t k = 0; const int i : free) state.multipliers[i] = work.multipliers()[k++];
    } else if (!searches || lagrangian) {
        // A search proves more than this, but with constraints it costs far more too.
        work.prove_inherited();
    }

    if (work.is_open()) work.improve(free_part(state.forced, parent.guess));
    if (effort == Effort::search) {
        work.try_other_engines(options.budget);
        if (problem.is_constrained() &&
            work.lift(problem, state.forced, state.lifted, options.budget))
            return;
    }
    if (searches) return work.search(state.start, options.budget);
    if (effort == Effort::inherit || !work.is_open()) return;
    if (!refits && !is_root) work.solve_sdp();
    if (effort != Effort::sdp && work.is_open()) work.apply_theorem();
}

void Bounder::Shared::work_on(Node& node, NodeState& state, const NodeState& parent, double cutoff,
                              Control& control) const {
    const Offset offset = centred.offset();
    const double threshold = attainable.threshold(offset.take_from_cutoff(cutoff));
    const Problem rest = problem.fix(state.forced);
    NodeWork work(rest, offset.take_from_bound(state.bound), threshold, control);
    work.offer(free_part(state.forced, parent.guess));
    if (work.is_open() || work.could_imply()) run_steps(work, state, parent);
    work.probe();

    state.bound = std::max(state.bound, offset.add_to_bound(attainable.raise(work.bound())));
    // Fixing variables widens a row's tolerance by its rounding, so the whole has the last word.
    if (const auto x = work.x(); x && given.is_feasible(complete(state.forced, *x))) {
        node.x = state.guess = complete(state.forced, *x);
        node.value = exact_value(given, *node.x).value();
        node.solved = work.is_solved();
    } else if (rest.size() == 0) {
        state.bound = infinity;
    }
    node.implied = complete(state.forced, work.implied());
    if (rest.size() > 0) node.branch = free_variables(state.forced)[work.branch()];
}

Bounder::Bounder(Problem problem, const BounderOptions& options, Control& control) {
    const FloatMode mode;
    shared_ = std::make_shared<const Shared>(std::move(problem), options, control);
}

Bounder::Bounder(Problem problem, const BounderOptions& options) {
    Control control;
    *this = Bounder(std::move(problem), options, control);
}

const Problem& Bounder::problem() const { return shared_->given; }

Node Bounder::bound(const Point& fixed, double cutoff, const Node* parent) const {
    Control control;
    return bound(fixed, cutoff, parent, control);
}

Node Bounder::bound(const Point& fixed, double cutoff, const Node* parent, Control& control) const {
    const FloatMode mode;
    const NodeState& root = shared_->root;
    check_fixed(fixed, problem().size());
    if (std::isnan(cutoff)) throw std::invalid_argument("cutoff is NaN");
    if (parent != nullptr) check_parent(parent->state.get(), root.problem, fixed);
    const NodeState& from = parent != nullptr ? *parent->state : root;

    Node node;
    NodeState state{root.problem, fixed, from.forced, from.bound, from.guess, from.multipliers, {}};
    state.lifted_problem = shared_->presolved;
    if (from.lifted_problem == state.lifted_problem) state.lifted = from.lifted;
    if (from.bound < infinity && merge(fixed, state.forced) &&
        propagate(shared_->problem, state.forced, control))
        shared_->work_on(node, state, from, cutoff, control);
    else
        state.bound = infinity;

    node.bound = state.bound;
    node.pruned = node.bound >= cutoff;
    node.implied.resize(fixed.size());
    for (int i = 0; i < std::ssize(fixed); ++i) {
        if (node.pruned || fixed[i] != 0) node.implied[i] = 0;
        if (node.branch < 0 && fixed[i] == 0) node.branch = i;
    }
    node.state = std::make_shared<const NodeState>(std::move(state));
    return node;
}

}  // namespace bqpgap
