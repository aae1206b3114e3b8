#include "engines/lifted/node.hpp"

#include <algorithm>
#include <bit>
#include <numeric>
#include <utility>

#include "engines/lifted/rounding.hpp"
#include "engines/lifted/tuning.hpp"
#include "heuristics/local_search.hpp"
#include "runtime/parallel.hpp"

namespace bqpgap::lifted {

NodeWork::NodeWork(const Problem& problem, const Model& model, Iterate start, History history,
                   const Target& target, Options options, Control& control)
    : problem_(problem),
      model_(model),
      target_(target),
      options_(options),
      control_(control),
      space_(model),
      admm_(model, std::move(start)),
      history_(std::move(history)),
      random_(std::bit_cast<std::uint64_t>(model.objective.constant) + history_.bounds.size()),
      forced_(model.n),
      rounds_iterated_(static_cast<int>(history_.bounds.size()) + int(history_.ahead)),
      spent_(model.equalities.empty() ? 0 : 2 * eigen_cost(model.n)) {
    if (!history_.bounds.empty()) bound_ = history_.bounds.back();
}

void NodeWork::advance(const SideWork& side_work) {
    const bool overlap = control_.threads() > 1 && model_.n >= tuning::least_overlapped_size;
    if (!history_.ahead) spent_ += history_.iteration_cost = iterate(control_);
    if (control_.should_stop()) return;
    history_.ahead = overlap;
    if (!overlap) return assess(admm_.iterate(), side_work);

    const Iterate state = admm_.iterate();
    Control iterating(control_, infinity, control_.threads());
    assessing_ = true;
    double cost = 0;
    run_parallel(control_, 2, [&](int thread) {
        if (thread == 0) {
            cost = iterate(iterating);
        } else {
            assess(state, side_work);
            assessing_ = false;
            if (is_over()) iterating.interrupt();
        }
    });
    spent_ += history_.iteration_cost = cost;
}

double NodeWork::iterate(Control& control) {
    const bool triangles = !history_.cold || rounds_iterated_++ >= tuning::plain_rounds;
    double cost = 0;
    for (int step = 0; step < tuning::steps_per_round && !control.should_stop(); ++step) {
        // New cuts unsettle the dual, so they come well before the proof.
        if (step == 0 || step == tuning::steps_per_round / 3) cost += admm_.separate(triangles);
        Control sharing(control, infinity, control.threads() - int(assessing_));
        cost += admm_.step(sharing);
    }
    return cost;
}

void NodeWork::assess(const Iterate& state, const SideWork& side_work) {
    const double before = spent_, proof_cost = 2 * eigen_cost(model_.n);
    const auto form = Lagrangian::make(model_, space_, state.dual, state.cuts);
    spent_ += proof_cost;
    if (form) prove(*form);
    history_.bounds.push_back(bound_);
    if (!is_over()) look_for_points(state);
    if (!is_over() && form && options_.search_limit > 0)
        search(*form, state.cuts, history_.iteration_cost + proof_cost);
    if (!is_over()) spent_ += side_work(history_.iteration_cost + spent_ - before);
}

void NodeWork::prove(const Lagrangian& form) {
    std::vector<int> order(model_.n);
    std::iota(order.begin(), order.end(), 0);
    if (const auto best = Certificate::make(form, form.best_shift(), order))
        bound_ = std::max(bound_, best->base);
    const double cutoff = target_.cutoff(), top = form.least_value(form.best_shift());
    if (bound_ >= cutoff) return;
    // A matrix further from singular has a lower base, but charges more for leaving its centre.
    const double shift = form.shift_for(top - tuning::fixing_drop * (cutoff - top));
    if (const auto inner = Certificate::make(form, shift, order)) {
        const Point values = inner->forced(cutoff);
        for (int i = 0; i < model_.n; ++i)
            if (values[i] != 0) forced_[i] = values[i];
    }
}

void NodeWork::look_for_points(const Iterate& state) {
    const int rounds = static_cast<int>(history_.bounds.size());
    if (!options_.heuristics ||
        (rounds > 1 && !(history_.cold && std::has_single_bit(unsigned(rounds)))))
        return;
    const Matrix moments = state.moments();
    const int n = model_.n, moves = tuning::moves_per_variable * n;
    for (int k = 0; k < (history_.cold ? tuning::cold_roundings : 1) && !is_over(); ++k) {
        const Point start = round_moments(model_, moments, k * tuning::rounding_noise, random_);
        const auto rows = double(problem_.constraints().size());
        spent_ += (8 * rows + 4 * n) * n;
        target_.found(start);
        if (rows > tuning::most_rows_for_tabu * n) continue;
        if (const auto x = tabu_search(problem_, start, moves, random_(), control_))
            target_.found(*x);
        spent_ += moves * (100 + 4.0 * n);
    }
}

void NodeWork::search(const Lagrangian& form, const std::vector<Cut>& cuts, double round_cost) {
    const double cutoff = target_.cutoff(), top = form.least_value(form.best_shift());
    std::optional<Enumeration> best;
    double estimate = infinity;
    for (const double drop : tuning::search_drops) {
        const double shift = form.shift_for(top - drop * (cutoff - top));
        auto certificate = Certificate::make(form, shift, search_order(model_, form, shift));
        spent_ += 0.4 * eigen_cost(model_.n);
        if (!certificate) continue;
        Enumeration candidate(model_, form, cuts, std::move(*certificate));
        const double cost = candidate.estimate(cutoff, tuning::probe_share * round_cost, random_);
        spent_ += candidate.spent();
        if (cost < estimate) {
            estimate = cost;
            best.emplace(std::move(candidate));
        }
        if (estimate > tuning::hopeless_search * round_cost || control_.should_stop()) break;
    }
    if (!best) return;

    // Wait while a round saves more than it costs.
    const bool falling = estimate < tuning::waiting_gain * std::exchange(last_estimate_, estimate);
    const double rounds = has_stalled() || !falling ? tuning::last_search : tuning::early_search;
    const double limit = options_.search_limit * std::max(rounds * round_cost, tuning::free_search);
    const bool whole = history_.distrust * estimate <= limit;
    // A search that is cut short still finds good points, since it takes the cheaper child first.
    if (!whole && !(history_.cold && options_.heuristics)) return;
    const double budget =
        whole ? std::min(limit, std::max(round_cost, 4 * estimate)) * tuning::overrun
              : tuning::dive_share * round_cost;
    const double before = best->spent();
    if (best->run(target_, budget, control_))
        bound_ = infinity;
    else if (whole)
        history_.distrust *= tuning::overrun;
    spent_ += best->spent() - before;
    nodes_ += best->nodes();
}

bool NodeWork::has_stalled() const {
    const std::vector<double>& bounds = history_.bounds;
    const int rounds = static_cast<int>(bounds.size());
    if (rounds >= tuning::most_rounds) return true;
    const int span = history_.cold ? tuning::cold_span : 1;
    if (rounds <= span + (history_.cold ? tuning::plain_rounds : 0)) return false;
    const double gain = (bounds.back() - bounds[rounds - 1 - span]) / span;
    // With no good point the cutoff says little, and the rise so far is the better measure.
    const double gap = std::min(target_.cutoff() - bounds.back(),
                                history_.cold ? bounds.back() - bounds.front() : infinity);
    return !(gain > (history_.cold ? tuning::cold_stall : tuning::warm_stall) * gap);
}

}  // namespace bqpgap::lifted
