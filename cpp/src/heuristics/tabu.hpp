#pragma once

#include <cstdint>
#include <limits>
#include <memory>
#include <optional>
#include <random>

#include "bqpgap/control.hpp"
#include "bqpgap/problem.hpp"
#include "heuristics/landscape.hpp"
#include "heuristics/walk.hpp"

namespace bqpgap {

/// Tabu search on a problem with n > 0, set up once for any number of starts.
///
/// It runs in phases, each until it stalls, with random flips between them. On a sparse problem a
/// phase is right in some regions and wrong in others, so its best point is crossed with the
/// record.
class Tabu {
public:
    /// The arguments must outlive it. This and `run` throw Stopped if `control` stops a long
    /// set-up.
    Tabu(const Problem& problem, std::mt19937_64& random, Control& control);

    void run(Point start, std::int64_t moves);
    /// The best feasible point of all runs.
    std::optional<Point> best() const;

private:
    static constexpr std::int64_t no_value = std::numeric_limits<std::int64_t>::max();

    struct Candidate {
        Point x;
        std::int64_t value = no_value;  ///< In the landscape's units.
    };

    /// Walks from x, which it leaves at the last point, and takes its moves off `moves`.
    Candidate phase(Point& x, int longest_tenure, std::int64_t& moves);
    /// `place` in [0, 1] runs through the tenures that suit one problem or another.
    int longest_tenure(double place) const;
    void offer(Candidate candidate);
    /// Offers a feasible point near the `last` of a phase, if that is not one itself.
    void offer_repaired(const Point& last);

    const Problem& problem_;
    StopPoller poller_;
    Landscape landscape_;
    std::unique_ptr<Walk> walk_;
    std::mt19937_64& random_;
    Control& control_;
    std::int64_t work_to_poll_ = 0;
    Candidate record_;
};

}  // namespace bqpgap
