#include "heuristics/evolution.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <utility>

#include "heuristics/tuning.hpp"
#include "runtime/parallel.hpp"

namespace bqpgap {
namespace {

/// To make a point, evaluate it and find its place.
double cost_of_member(const Problem& problem) {
    return heuristics::tuning::member_variable_cost * problem.size() +
           heuristics::tuning::member_arc_cost * static_cast<double>(problem.nonzeros());
}

}  // namespace

Evolution::Evolution(const Problem& problem, std::uint64_t seed, Control& control)
    : poller_(control),
      landscape_(problem, &poller_),
      annealer_(Annealer::make(landscape_, poller_)),
      member_cost_(cost_of_member(problem)),
      crosses_(static_cast<double>(problem.nonzeros()) <=
               heuristics::tuning::crossing_degree * problem.size()),
      random_(seed),
      sweeps_(heuristics::tuning::first_sweeps),
      batches_(heuristics::tuning::first_batches) {
    for (int k = heuristics::tuning::first_trials - 1; k >= 0; --k)
        trials_.push_back(std::pow(heuristics::tuning::first_trial_ratio, -k));
}

double Evolution::first_cost(const Problem& problem) {
    return heuristics::tuning::first_cost_in_members * cost_of_member(problem);
}

double Evolution::advance(const std::optional<Point>& known, Control& control) {
    namespace tuning = heuristics::tuning;
    poller_.answer_to(control);
    if (progress() >= 1) start_epoch();
    const bool from_parents = trials_.empty();
    const double room = from_parents ? std::ceil(batches_ / tuning::fewest_generations)
                                     : static_cast<double>(trials_.size());
    const double affordable = std::max(1.0, tuning::most_spins_at_once / landscape_.size());
    std::vector<Batch> batches(
        static_cast<int>(std::min({static_cast<double>(control.threads()), room, affordable})));
    for (Batch& batch : batches) batch = plan_batch();
    run_parallel(control, static_cast<int>(batches.size()), [&](int k) {
        unless_stopped([&] { run_batch(batches[k], from_parents, control); });
    });
    if (control.should_stop()) throw Stopped{};

    double cost = 0;
    std::vector<Member> newcomers;
    for (Batch& batch : batches) {
        cost += batch.cost;
        if (from_parents)
            ++bred_;
        else
            rate_trial(batch);
        std::ranges::move(batch.members, std::back_inserter(newcomers));
    }
    if (known && progress() >= tuning::known_joins_at) newcomers.push_back(descend(*known));
    const double spacing = tuning::first_spacing * std::pow(std::max(0.0, 1 - progress()), 2);
    population_.select(std::move(newcomers),
                       1 + static_cast<int>((spacing + tuning::last_spacing) * landscape_.size()),
                       poller_);
    return cost;
}

void Evolution::start_epoch() {
    namespace tuning = heuristics::tuning;
    sweeps_ = std::min(tuning::most_sweeps, tuning::sweep_growth * sweeps_);
    batches_ *= tuning::batch_growth;
    bred_ = 0;
    population_ = {};
    // Longer coolings may like other temperatures.
    trials_ = {scale_ / tuning::trial_ratio, scale_};
    if (scale_ < 1) trials_.push_back(std::min(1.0, scale_ * tuning::trial_ratio));
    scale_value_ = infinity;
}

Evolution::Batch Evolution::plan_batch() {
    namespace tuning = heuristics::tuning;
    double scale = scale_, hot = tuning::hot;
    if (trials_.empty()) {
        const double place = (std::ldexp(static_cast<double>(random_()), -64) + progress()) / 2;
        hot = std::lerp(tuning::most_reheat, tuning::least_reheat, place);
    } else {
        scale = trials_.back();
        trials_.pop_back();
    }
    return {{scale * hot, scale * tuning::cold, static_cast<int>(sweeps_)}, random_()};
}

void Evolution::run_batch(Batch& batch, bool from_parents, Control& control) const {
    StopPoller poller(control);
    std::mt19937_64 random(batch.seed);
    std::vector<Point> points(annealer_->replicas());
    std::vector<const Member*> parents;
    for (Point& x : points) {
        x = random_point(landscape_.size(), random);
        if (from_parents) {
            parents.push_back(&population_.pick(random));
            inherit(x, parents.back()->x, population_.pick(random).x);
        }
        poller.spend(landscape_.size());
    }
    batch.cost = annealer_->anneal(points, batch.cooling, random(), poller);
    for (std::size_t k = 0; k < points.size(); ++k) {
        Member& member = batch.members.emplace_back(descend(std::move(points[k])));
        if (crosses_ && from_parents) {
            member.value += landscape_.cross(member.x, parents[k]->x);
            batch.cost += heuristics::tuning::crossing_cost_in_members * member_cost_;
        }
        batch.cost += member_cost_;
        poller.spend(static_cast<std::int64_t>(member_cost_));
    }
}

Evolution::Member Evolution::descend(Point x) const {
    Fields fields = landscape_.fields(x);
    bool moved = true;
    for (int pass = 0; pass < heuristics::tuning::descent_passes && std::exchange(moved, false);
         ++pass)
        for (int i = 0; i < landscape_.size(); ++i)
            if (x[i] * fields[i] > 0) {
                landscape_.flip(i, x, fields);
                moved = true;
            }
    const std::int64_t value = landscape_.value(x, fields);
    return {std::move(x), value};
}

// The hotter come first, and win a tie.
void Evolution::rate_trial(const Batch& batch) {
    double total = 0;
    for (const Member& member : batch.members) total += static_cast<double>(member.value);
    if (total >= scale_value_) return;
    scale_value_ = total;
    scale_ = batch.cooling.hot / heuristics::tuning::hot;
}

}  // namespace bqpgap
