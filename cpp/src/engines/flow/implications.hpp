// Implications between literals, as in 2-SAT, read from the residual doubled network.
//
// After any flow, f(x) = bound + (the residual capacity of the cut of x). The arc from u to v is
// cut when u is true and v false, so a point that does not pay for it meets "u implies v".
#pragma once

#include <optional>
#include <vector>

#include "engines/flow/network.hpp"
#include "model/restriction.hpp"

namespace bqpgap::flow {

/// Literal 2p says that variable p is 1, and 2p + 1 that it is -1. With each implication comes its
/// contrapositive.
struct Implications {
    std::vector<int> facts;  ///< Literals that hold outright.
    std::vector<int> starts = {0};
    std::vector<int> consequences;  ///< Those of u begin at starts[u].

    int variables() const { return static_cast<int>(starts.size()) / 2; }
};

/// The implications that `is_binding` accepts, given what it costs to break them.
template <class Capacity, class Predicate>
Implications read_implications(const Network<Capacity>& network, Predicate is_binding) {
    Implications implications;
    for (int u = 0; u < network.size(); ++u) {
        // A flow never changes the sign of an excess, and these two began as opposites.
        const Capacity pull = network.excess[u] - network.excess[u ^ 1];
        if (is_positive(pull) && is_binding(pull)) implications.facts.push_back(u);
        for (int a = network.starts[u]; a < network.starts[u + 1]; ++a) {
            const auto& arc = network.arcs[a];
            if (is_binding(arc.residual[0] + network.arcs[network.mirror(u, a)].residual[0]))
                implications.consequences.push_back(arc.head);
        }
        implications.starts.push_back(static_cast<int>(implications.consequences.size()));
    }
    return implications;
}

/// Values that satisfy every implication in which their variables occur, whatever the others are,
/// and 0 for those others. The facts must not lead to a contradiction, and after a maximum flow
/// they do not. These are the strong and weak persistencies (Boros, Hammer and Tavares 2006).
Point autarky(const Implications& implications);

/// Relations that hold wherever the implications do, or nothing if they are seen to hold nowhere.
std::optional<std::vector<Relation>> entailed_relations(const Implications& implications);

}  // namespace bqpgap::flow
