#include "heuristics/tabu.hpp"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "runtime/assert.hpp"

namespace bqpgap {
namespace {

/// A phase ends after n + min(n, patience) moves that do not better its best value. It waits longer
/// for its first feasible point, since the penalties take time to rise.
constexpr int patience = 128;
constexpr int feasibility_patience = 2000;
/// The share of the variables that is flipped at random between phases.
constexpr double kick_share = 0.35;
/// A phase's longest tenure lies between this many moves and this share of n.
constexpr double short_tenure = 12;
constexpr double long_tenure_share = 0.25;
/// Constraints leave few good flips, so tenures are shorter by this factor.
constexpr double constrained_tenure = 0.4;
/// Above this mean degree, two points differ in one connected set and crossing gains nothing.
constexpr double crossing_degree = 16;
/// Up to this size, a walk with constraints can afford to score every flip at each move.
constexpr int largest_scanned_size = 2500;
/// About a millisecond of arithmetic.
constexpr std::int64_t work_per_poll = 1 << 20;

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
    if (!dense && problem.size() > largest_scanned_size)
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
    while (moves > 0) {
        for (int kick = 0; kick <= kick_share * n; ++kick) start[random_() % n] *= -1;
        offer(phase(start, longest_tenure(std::uniform_real_distribution<>()(random_)), moves));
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
        if (idle > n + (best == no_value ? feasibility_patience : std::min(n, patience))) break;
        if ((work_to_poll_ -= move_work) < 0) {
            if (control_.should_stop()) {
                moves = 0;
                break;
            }
            work_to_poll_ = work_per_poll;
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
    BQPGAP_ASSERT(n > largest_scanned_size || value == landscape_.value(x, landscape_.fields(x)));
    return {trail.best(), best};
}

int Tabu::longest_tenure(double place) const {
    const double n = problem_.size();
    const double low = std::min(short_tenure, n / 2), high = std::max(low, long_tenure_share * n);
    const double factor = problem_.constraints().empty() ? 1 : constrained_tenure;
    return static_cast<int>(std::ceil(factor * low * std::pow(high / low, place)));
}

void Tabu::offer(Candidate candidate) {
    // The walk adds up each row in another order, so the problem has the last word.
    if (candidate.value < record_.value && problem_.is_feasible(candidate.x))
        std::swap(candidate, record_);
    if (candidate.value != no_value && !problem_.is_constrained() &&
        mean_degree(problem_) <= crossing_degree)
        record_.value += landscape_.cross(record_.x, candidate.x);
}

}  // namespace bqpgap
