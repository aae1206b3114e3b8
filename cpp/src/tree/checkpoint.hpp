// What a solve keeps so that another can go on from it: see docs/checkpoints.md.
//
// Nothing here refers to a step of presolve. Each saved search is a theorem about the problem that
// its tree saw, filed under that problem's fingerprint:
//
//     min f >= the least of `cutoff`, f(x), and max(bound, min f) of each open node.
//
// So it stays true however a later run arrives at that problem, and is never applied to another.
#pragma once

#include <functional>
#include <list>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "tree/incumbent.hpp"
#include "tree/tree.hpp"

namespace bqpgap {

struct SavedNode {
    double bound = -infinity;
    int depth = 0;
    std::vector<Relation> relations;  ///< Besides those that all nodes share.
    double forecast = infinity;       ///< It goes to and from workers, but into no file.
};

struct SavedSearch {
    std::string fingerprint;
    int variables = 0;
    double gap = 0;  ///< That was asked of it.
    double cutoff = -infinity;
    std::optional<Point> x;
    std::vector<Relation> shared;
    std::vector<SavedNode> open;
    /// These only guide the search.
    std::string leader;
    int mode = 0;
    double cost = 0;
    double penalty_weight = 0;

    /// `left` must be taken before the call, since other threads may be searching: a node is closed
    /// only after its points were offered, and by a cutoff no lower than one that is read later.
    /// `searched` is known otherwise.
    static SavedSearch of(int variables, const Frontier& left, const Incumbent& incumbent,
                          double searched = -infinity);
    /// Every feasible point below this, or one that is no worse, has been offered.
    double searched() const;
    Frontier frontier() const;
};

/// Only the thread that called `solve` may use it, which it can do from the monitor of its Control.
class Checkpoint {
public:
    using Fingerprint = std::function<std::string(const Problem&)>;

    /// While it lives, `Checkpoint::update` calls its function.
    class Source {
    public:
        Source(Checkpoint& checkpoint, std::function<void()> update);
        Source(const Source&) = delete;
        ~Source();

    private:
        std::list<std::function<void()>>& sources_;
        std::list<std::function<void()>>::iterator place_;
    };

    explicit Checkpoint(Fingerprint function) : fingerprint(std::move(function)) {}

    /// Takes in what the running solve knows now.
    void update() const;
    /// Replaces the search of the same problem with the same gap.
    void keep(SavedSearch search);
    /// Gives a new tree and its incumbent what is known of their problem. Returns the saved search
    /// that the tree goes on with, if any.
    const SavedSearch* restore(const std::string& problem, int n, Tree& tree,
                               Incumbent& incumbent) const;

    Fingerprint fingerprint;
    /// Of the whole problem, as it was given. The bound is proven.
    double bound = -infinity;
    std::optional<Point> x;
    /// By fingerprint and gap. A search with a small gap outlives a run with a larger one.
    std::map<std::pair<std::string, double>, SavedSearch> searches;

private:
    std::list<std::function<void()>> sources_;
};

}  // namespace bqpgap
