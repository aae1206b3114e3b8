// Roof duality (Hammer, Hansen and Simeone 1984) by one maximum flow. No cut is smaller than a
// flow, so every flow proves a bound. On a submodular problem the maximum flow proves the optimum.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "bqpgap/control.hpp"
#include "engines/flow/switching.hpp"
#include "model/restriction.hpp"

namespace bqpgap::flow {

/// All of it is exact for the terms of `for_each_term`.
class RoofDual {
public:
    virtual ~RoofDual() = default;

    /// Whether the flow is maximum. Only `persistencies` needs that.
    virtual bool is_complete() const = 0;
    virtual double bound() const = 0;
    /// Giving any point these values, where they are not 0, never raises f.
    virtual Point persistencies() const = 0;
    /// Relations that every point with f(x) < cutoff meets, or nothing if there is no such point.
    virtual std::optional<std::vector<Relation>> relations_below(double cutoff) const = 0;
    /// Nominal nanoseconds.
    virtual double cost() const = 0;
};

/// The nodes and arcs of the network.
double network_size(const Problem& problem, bool doubled);

/// Stops once `budget` is spent or `control` says so. Unless `for_relations` is set, a submodular
/// problem takes the single network, which is half the work and yields no relations. `switching`
/// must outlive the result.
std::unique_ptr<RoofDual> roof_dual(const Problem& problem, const Switching& switching,
                                    bool for_relations, double budget, Control& control);

}  // namespace bqpgap::flow
