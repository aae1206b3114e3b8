// Simulated annealing of a batch of points. Nothing here proves anything.
#pragma once

#include <cstdint>
#include <memory>
#include <span>

#include "heuristics/landscape.hpp"

namespace bqpgap {

/// The temperature falls evenly, and a few last sweeps take no rise. At temperature 1 a spin takes
/// rises of about the size that its field has at a random point.
struct Cooling {
    double hot = 0, cold = 0;
    int sweeps = 0;
};

/// Any number of threads may use one at once.
class Annealer {
public:
    /// `poller` may stop the work.
    static std::unique_ptr<Annealer> make(const Landscape& landscape, StopPoller& poller);
    virtual ~Annealer() = default;

    /// The number of points in a batch.
    virtual int replicas() const = 0;
    /// Anneals each point of a batch, and returns the cost in nominal nanoseconds. It throws
    /// Stopped if `poller` says so.
    virtual double anneal(std::span<Point> batch, Cooling cooling, std::uint64_t seed,
                          StopPoller& poller) const = 0;
};

}  // namespace bqpgap
