// Open nodes lose their warm starts when they are stored or sent, and a cold start can cost as much
// as many nodes. So they come back as one bundle: the smallest subproblem that holds them all. An
// engine bounds it once, and it then falls into a few smaller bundles, which inherit the warm
// start.
#pragma once

#include <vector>

#include "tree/subproblem.hpp"

namespace bqpgap {

/// The relations that `narrow` adds to `wide`, which it must imply.
std::vector<Relation> added_relations(const Restriction& wide, const Restriction& narrow);
bool implies(const Restriction& narrow, const Restriction& wide);
/// The narrowest restriction that all the nodes imply. There must be one at least.
Restriction common_ancestor(const std::vector<Subproblem>& nodes);

/// One node stands for itself. There must be one at least, and none may be a bundle.
Subproblem bundle(std::vector<Subproblem> nodes);
/// The nodes that `node` stands for, each with its bound at least.
std::vector<Subproblem> unbundle(const Subproblem& node);
/// The same nodes as up to `count` bundles, divided as the tree once branched.
std::vector<Subproblem> divide(const Subproblem& node, int count);

}  // namespace bqpgap
