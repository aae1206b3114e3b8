// Bounds for the nodes of somebody else's branch-and-bound: set up once, and call many times.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "bqpgap/control.hpp"
#include "bqpgap/problem.hpp"

namespace bqpgap {

/// How hard a Bounder works on one node.
enum class Effort {
    inherit,  ///< The parent's multipliers alone.
    sdp,      ///< Multipliers that are optimised again, from the parent's solution.
    theorem,  ///< Those, and the distance from the cube to the relaxation's minimisers (Theorem 1).
    search,   ///< A budget of triangular search, with cuts where they pay.
};

struct BounderOptions {
    Effort effort = Effort::search;
    /// The search that a node may use to close itself, in seconds of a nominal machine: the clock
    /// is never read, so results repeat. By default it grows with the number of free variables.
    std::optional<double> budget = std::nullopt;
};

/// What a node hands on to its descendants. It never changes, so threads may share it.
struct NodeState;

/// What is known about the feasible completions of one partial assignment.
struct Node {
    /// None of them is below this, whatever the cutoff. Infinity if there is none.
    double bound = -infinity;
    /// Whether `bound` has reached the cutoff, so that none is below the cutoff.
    bool pruned = false;
    /// Whether `x` is the best of them, in the sense of `solve`.
    bool solved = false;
    std::optional<Point> x;  ///< The best one found.
    double value = infinity;
    /// A free variable that is worth branching on, or -1 if none is free.
    int branch = -1;
    /// The values of free variables that all those below the cutoff share, and 0 elsewhere.
    Point implied;
    std::shared_ptr<const NodeState> state;
};

/// Copies are cheap, and any number of threads may call one Bounder at once. It keeps nothing from
/// one call to the next.
class Bounder {
public:
    /// Solves the SDP of the whole problem. If `control` stops that, bounds are valid but weaker.
    Bounder(Problem problem, const BounderOptions& options, Control& control);
    explicit Bounder(Problem problem, const BounderOptions& options = {});

    /// `fixed` has 1 or -1 for each fixed variable and 0 for each free one. `parent` is a node of
    /// the same problem, from any Bounder, whose fixed values `fixed` repeats. The new bound is
    /// never below the parent's. Throws std::invalid_argument for other arguments.
    Node bound(const Point& fixed, double cutoff, const Node* parent, Control& control) const;
    /// The same on one thread, with no time limit.
    Node bound(const Point& fixed, double cutoff = infinity, const Node* parent = nullptr) const;

    const Problem& problem() const;

private:
    struct Shared;
    std::shared_ptr<const Shared> shared_;
};

/// A node's state as bytes, to send to another process on a machine of the same byte order.
std::string save_state(const NodeState& state);
/// Throws std::invalid_argument if the bytes are damaged, or have another version's layout.
std::shared_ptr<const NodeState> load_state(std::string_view bytes);

}  // namespace bqpgap
