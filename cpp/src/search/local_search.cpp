#include "search/local_search.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <random>
#include <stdexcept>
#include <utility>
#include <vector>

#include "search/landscape.hpp"
#include "search/walk.hpp"

namespace bqpgap {
namespace {

/// A phase ends after this many moves for each variable that do not better its best value.
constexpr std::int64_t patience = 4;
/// The share of the variables that is flipped at random between phases.
constexpr double kick_share = 0.25;
/// Each phase draws its longest tenure between these, since problems differ in what suits them.
constexpr double short_tenure = 12;
constexpr double long_tenure_share = 0.25;
/// About a millisecond of arithmetic.
constexpr std::int64_t work_between_polls = 1 << 20;

constexpr std::int64_t no_value = std::numeric_limits<std::int64_t>::max();

std::unique_ptr<Walk> make_walk(const Landscape& landscape, const Problem& problem, Isa isa) {
    if (!problem.constraints().empty()) return constrained_walk(landscape, problem);
    // A tree update costs as much as some 32 entries of a vector loop. A large matrix is worth its
    // memory only when it is about as large as the problem itself.
    const double n = problem.size(), degree = static_cast<double>(problem.nonzeros()) / n;
    const bool dense = n <= (n <= 4096 ? 32 : 4) * (degree + 8);
    return dense ? dense_walk(landscape, isa) : sparse_walk(landscape);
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

/// Tabu search in phases, set up once for any number of starts. It needs n > 0.
class TabuSearch {
public:
    TabuSearch(const Problem& problem, std::mt19937_64& random, Control& control)
        : problem_(problem),
          landscape_(problem),
          walk_(make_walk(landscape_, problem, control.isa())),
          random_(random),
          control_(control) {}

    std::optional<Point> run(Point start, std::int64_t moves) {
        const int n = problem_.size();
        const std::int64_t poll_interval =
            1 + work_between_polls / n / (1 + std::ssize(problem_.constraints()));
        walk_->start(start);
        // Values are in the landscape's units, counted from the start.
        std::int64_t value = 0, record = problem_.is_feasible(start) ? 0 : no_value;
        Trail trail(std::move(start));
        Phase phase = next_phase(0);

        for (std::int64_t move = 0, next_poll = 0; move < moves; ++move) {
            if (move == next_poll) {
                if (control_.should_stop()) break;
                next_poll += poll_interval;
            }
            const std::uint64_t bits = random_();
            const int salt = static_cast<int>(bits >> 33);
            const int tenure = 1 + static_cast<int>((bits & 0xffffffff) * phase.tenure >> 32);
            const bool kicking = phase.kicks-- > 0;
            const int i = kicking
                              ? salt % n
                              : walk_->choose(record == no_value ? no_value : value - record, salt);
            value -= walk_->flip(i, kicking ? 0 : std::min(tenure, n - 1));
            trail.flip(i);

            if (value < phase.best && walk_->feasible()) {
                phase.best = value;
                phase.idle = 0;
                if (value < record && problem_.is_feasible(trail.current())) {
                    record = value;
                    trail.keep_current();
                }
            } else if (++phase.idle > patience * n) {
                phase = next_phase(1 + static_cast<int>(kick_share * n));
            }
        }
        return record == no_value ? std::nullopt : std::optional(trail.best());
    }

private:
    struct Phase {
        std::int64_t kicks;  ///< The random flips that are still to come.
        int tenure;          ///< The longest.
        std::int64_t best = no_value;
        std::int64_t idle = 0;
    };

    Phase next_phase(int kicks) {
        const double n = problem_.size();
        const double low = std::min(short_tenure, n / 2),
                     high = std::max(low, long_tenure_share * n);
        const double draw = kicks == 0 ? 0.5 : std::uniform_real_distribution<>()(random_);
        return {kicks, static_cast<int>(low * std::pow(high / low, draw))};
    }

    const Problem& problem_;
    Landscape landscape_;
    std::unique_ptr<Walk> walk_;
    std::mt19937_64& random_;
    Control& control_;
};

/// The side of a random hyperplane on which each row lies, with the constant's row on the + side.
Point hyperplane_rounding(int n, const Matrix& factor, std::mt19937_64& random) {
    std::vector<double> heights(std::max(n, factor.rows()));
    std::normal_distribution<> normal;
    for (int j = 0; j < factor.columns(); ++j) {
        const double direction = normal(random);
        for (int i = 0; i < factor.rows(); ++i) heights[i] += direction * factor(i, j);
    }
    const double side = factor.rows() > n && heights[n] < 0 ? -1 : 1;
    Point x(n);
    for (int i = 0; i < n; ++i)
        x[i] = (heights[i] == 0 ? random() % 2 == 0 : side * heights[i] > 0) ? 1 : -1;
    return x;
}

}  // namespace

std::optional<Point> tabu_search(const Problem& problem, Point start, std::int64_t moves,
                                 std::uint64_t seed, Control& control) {
    if (start.size() != problem.size() ||
        !std::ranges::all_of(start, [](int spin) { return spin == 1 || spin == -1; }))
        throw std::invalid_argument("the starting point needs -1 or 1 for each variable");
    if (start.empty() || moves <= 0)
        return problem.is_feasible(start) ? std::optional(start) : std::nullopt;
    std::mt19937_64 random(seed);
    return TabuSearch(problem, random, control).run(std::move(start), moves);
}

std::optional<Point> round_and_improve(const Problem& problem, const Matrix& factor, int tries,
                                       std::int64_t moves, std::uint64_t seed, Control& control) {
    if (problem.size() == 0) return tabu_search(problem, {}, 0, seed, control);
    std::mt19937_64 random(seed);
    TabuSearch search(problem, random, control);
    std::optional<Point> best;
    double best_value = infinity;
    // The first try is always made, so that there is a point even when no time is left.
    for (int done = 0; done == 0 || (done < tries && !control.should_stop()); ++done) {
        std::optional<Point> x =
            search.run(hyperplane_rounding(problem.size(), factor, random), moves);
        const double value = x ? problem.evaluate(*x) : infinity;
        if (value < best_value) {
            best_value = value;
            best = std::move(x);
        }
    }
    return best;
}

}  // namespace bqpgap
