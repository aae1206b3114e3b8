// All points in rising order of weight (Lawler, "A procedure for computing the K best solutions").
#pragma once

#include <functional>
#include <vector>

#include "bqpgap/control.hpp"
#include "engines/elimination/trace.hpp"

namespace bqpgap::elimination {

struct Listing {
    /// Whether points this much above the minimum are wanted. Once false, it stays so for more.
    std::function<bool(Wide excess)> wants;
    std::function<void(const Flips&)> take;
    /// Whether a point that only flips whole components of another is a point of its own.
    bool flips_components = false;
};

/// Lists one best point, and then the wanted ones, at two traces each. False if it was stopped.
bool list_points(const Schedule& schedule, const std::vector<Record>& records,
                 const Listing& listing, Control& control);

}  // namespace bqpgap::elimination
