#include "heuristics/tabu.hpp"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "heuristics/repair.hpp"
#include "heuristics/tuning.hpp"
#include "runtime/assert.hpp"

namespace bqpgap {
namespace {

double mean_degree(const Problem& problem) {
    return static_cast<double>(problem.nonzeros()) / problem.size();
}

std::unique_ptr<Walk> make_walk(const Landscape& landscape, const Problem& problem,
                                StopPoller& poller) {
    // A tree update costs as much as some 32 entries of a vector loop. A large matrix is worth its
    // memory only when it is about as large as the problem itself.
    const double n = problem.size(), degree = mean_degree(problem);
    const bool dense = n <= (n <= 4096 ? 32 : 4) * (degree + 8);
    if (problem.constraints().empty()) {
        poller.spend(static_cast<std::int64_t>(problem.nonzeros()));
        return dense ? dense_walk(landscape, poller.isa()) : sparse_walk(landscape);
    }
    if (!dense && problem.size() > heuristics::tuning::largest_scanned_size)
        if (auto walk = grouped_walk(landscape, problem, poller)) return walk;
    return constrained_walk(landscape, problem, poller);
}

/// A walk's point, and the best that it has been, at O(1) a flip.
class Trail {
public:
    explicit Trail(Point start) : current_(start), best_(std::move(start)) {}

    void flip(int i) {
        current_[i] = static_cast<std::int8_t>(-current_[i]);
        if (flips_.size() < current_.size()) flips_.push_back(i);
    }

    void keep_current() {
        if (flips_.size() == current_.size()) best_ = current_;
        for (const int i : flips_) best_[i] = current_[i];
        flips_.clear();
    }

    const Point& current() const { return current_; }
    const Point& best() const { return best_; }

private:
    Point current_, best_;
    std::vector<int> flips_;  ///< Those since `best_`, up to n of them.
};

}  // namespace

Tabu::Tabu(const Problem& problem, std::mt19937_64& random, Control& control)
    : problem_(problem),
      poller_(control),
      landscape_(problem, &poller_),
      walk_(make_walk(landscape_, problem, poller_)),
      random_(random),
      control_(control) {}

void Tabu::run(Point start, std::int64_t moves) {
    const int n = problem_.size();
    poller_.spend(static_cast<std::int64_t>(problem_.nonzeros()));
    offer(phase(start, longest_tenure(0.5), moves));
    offer_repaired(start);
    while (moves > 0) {
        for (int kick = 0; kick <= heuristics::tuning::kick_share * n; ++kick)
            start[random_() % n] *= -1;
        offer(phase(start, longest_tenure(std::uniform_real_distribution<>()(random_)), moves));
        offer_repaired(start);
    }
}

std::optional<Point> Tabu::best() const {
    return record_.value == no_value ? std::nullopt : std::optional(record_.x);
}

Tabu::Candidate Tabu::phase(Point& x, int longest_tenure, std::int64_t& moves) {
    const int n = problem_.size();
    const std::int64_t move_work = n * (1 + std::ssize(problem_.constraints()));
    const Fields fields = landscape_.fields(x);
    walk_->start(x, fields);
    std::int64_t value = landscape_.value(x, fields);
    std::int64_t best = walk_->feasible() ? value : no_value;
    Trail trail(x);

    for (std::int64_t idle = 0; moves > 0; ++idle, --moves) {
        if (idle > n + (best == no_value ? heuristics::tuning::feasibility_patience
                                         : std::min(n, heuristics::tuning::patience)))
            break;
        if ((work_to_poll_ -= move_work) < 0) {
            if (control_.should_stop()) {
                moves = 0;
                break;
            }
            work_to_poll_ = heuristics::tuning::work_per_poll;
        }
        const std::uint64_t bits = random_();
        const int salt = static_cast<int>(bits >> 33);
        const int tenure = 1 + static_cast<int>((bits & 0xffffffff) * longest_tenure >> 32);
        const int i = walk_->choose(best == no_value ? no_value : (value - best) / 4, salt);
        value -= 4 * walk_->flip(i, std::min(tenure, n - 1));
        trail.flip(i);
        if (value < best && walk_->feasible()) {
            best = value;
            trail.keep_current();
            idle = 0;
        }
    }
    x = trail.current();
    BQPGAP_ASSERT(n > heuristics::tuning::largest_scanned_size ||
                  value == landscape_.value(x, landscape_.fields(x)));
    return {trail.best(), best};
}

int Tabu::longest_tenure(double place) const {
    const double n = problem_.size();
    const double low = std::min(heuristics::tuning::short_tenure, n / 2),
                 high = std::max(low, heuristics::tuning::long_tenure_share * n);
    const double factor =
        problem_.constraints().empty() ? 1 : heuristics::tuning::constrained_tenure;
    return static_cast<int>(std::ceil(factor * low * std::pow(high / low, place)));
}

// A walk stays near an equality with uneven coefficients, but among many variables seldom meets it.
void Tabu::offer_repaired(const Point& last) {
    if (problem_.size() < heuristics::tuning::smallest_repaired_size || walk_->feasible()) return;
    Point x = last;
    repair(problem_, x, control_);
    const std::int64_t value = landscape_.value(x, landscape_.fields(x));
    offer({std::move(x), value});
}

void Tabu::offer(Candidate candidate) {
    // The walk adds up each row in another order, so the problem has the last word.
    if (candidate.value < record_.value && problem_.is_feasible(candidate.x))
        std::swap(candidate, record_);
    if (candidate.value != no_value && !problem_.is_constrained() &&
        mean_degree(problem_) <= heuristics::tuning::crossing_degree)
        record_.value += landscape_.cross(record_.x, candidate.x);
}

}  // namespace bqpgap
