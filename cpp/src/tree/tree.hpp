// The branch-and-bound. It owns the open nodes, the threads and the choice of engine.
#pragma once

#include <algorithm>
#include <condition_variable>
#include <cstdint>
#include <functional>
#include <map>
#include <mutex>
#include <set>
#include <string>
#include <vector>

#include "tree/open_nodes.hpp"
#include "tree/race.hpp"
#include "tree/tuning.hpp"
#include "tree/worker.hpp"

namespace bqpgap {

/// The callbacks come from any thread.
struct TreeSettings {
    std::vector<EngineKind> engines = engine_kinds();
    std::size_t memory = tree::tuning::open_node_bytes;
    /// The least `Job::horizon` of the root.
    double horizon = tree::tuning::least_horizon;
    /// Gets the bound of the whole tree whenever it may have risen.
    std::function<void(double)> on_bound = [](double) {};
    /// Gets what each piece of work has cost, and the bound that its node had before.
    std::function<void(double bound, double cost)> on_work = [](double, double) {};
    /// Now and then gets `Tree::forecast`, and the cost so far. It may be empty.
    std::function<void(double left, double spent)> on_forecast = nullptr;
    /// Gets a line for each decision. It may be empty.
    std::function<void(const std::string&)> log = nullptr;
};

struct Statistics {
    std::int64_t nodes = 0;  ///< Of the engines' own searches.
    std::int64_t subproblems = 0;
    double cost = 0;
    /// The names of the engines that raised a bound or fixed a variable, in the order that they
    /// did.
    std::vector<std::string> engines;

    void add_engine(std::string_view name);
    Statistics& operator+=(const Statistics& other);
};

class Tree {
public:
    /// `problem` must outlive it.
    Tree(const Problem& problem, Subproblem root, Target target, TreeSettings settings);
    Tree(const Tree&) = delete;

    /// Works on the threads of `control` until the tree is closed, or about `budget` more is spent.
    /// It may be called again, and goes on where it stopped.
    void run(double budget, Control& control);
    /// Works on the root until it is closed or split, or the next work would take the cost past
    /// `budget`.
    void bound_root(double budget, Control& control);

    /// Every wanted point below this has been found.
    double bound() const;
    bool is_closed() const { return bound() >= target_.cutoff(); }
    /// What the engines foresee that closing the tree will still cost, or infinity.
    double forecast() const;
    const Statistics& statistics() const { return statistics_; }
    bool is_split() const { return descended_; }

    // In tree_frontier.cpp. Any thread may call these, but for `resume`.

    /// What is left, with the nodes that are being worked on.
    Frontier frontier();
    /// Before any work, replaces the root with what another tree left of it.
    void resume(Frontier frontier);

    using Ticket = std::int64_t;
    struct Loan {
        Ticket ticket;
        Frontier nodes;
    };
    /// The next open nodes, up to so many, to be searched elsewhere. They count as open until
    /// `take_back` replaces them with what is left of them.
    std::optional<Loan> lend(std::size_t most_nodes);
    void take_back(Ticket ticket, Frontier left, const Statistics& work);
    /// The number of open nodes that are not lent.
    std::size_t waiting();
    bool has_closed();
    struct Standing {
        double cost = 0, bound = -infinity, forecast = infinity;
    };
    /// It takes a pass over the open nodes, which `cost` does not.
    Standing standing();
    double cost();
    /// Takes a bound that is known otherwise.
    void raise_bound(double bound);
    /// Calls `TreeSettings::on_bound`, with this if it is the higher bound.
    void announce(double known = -infinity);
    /// While nodes are lent, gives the leader's rivals the turns that are due. False once closed.
    bool tend_root(Control& control);

private:
    using Lock = std::unique_lock<std::mutex>;
    using Stop = std::function<bool()>;

    // The root, in tree_root.cpp.
    void work_on_root(Worker& worker, const Stop& stop, Lock& lock, Control& control);
    void take_turn(Worker& worker, Race::Turn turn, Lock& lock, Control& control);
    void enter_engines(Worker& worker);
    void descend(Worker& worker);

    // The nodes below it.
    void work(Worker& worker, bool tends_root, const Stop& stop, Control& control);
    void process(Worker& worker, Subproblem node, Lock& lock, Control& control);
    /// The budget for an engine other than the leader to try to close a node with, or 0.
    double trial_budget(int engine) const;
    void add(Subproblem node);
    /// For a node that has left `open_`, and for the end of the work on it.
    Ticket hold(Subproblem node);
    void release(Ticket ticket);
    void split(const Subproblem& node, Relation branch);

    /// Runs an engine with the lock released, and keeps the books. `on_bound` is called with it
    /// held.
    Outcome call(Worker& worker, int engine, Subproblem& node, double budget,
                 const std::function<void(double)>& on_bound, Lock& lock, Control& control);
    void report_forecast();
    void log(const std::string& line) const;
    /// The hints that go with open nodes, to and from another tree.
    Frontier empty_frontier() const;
    void follow_leader(const Frontier& other);

    const Problem& problem_;
    Target target_;
    TreeSettings settings_;
    std::vector<Worker> workers_;

    std::mutex mutex_;
    std::condition_variable changed_;
    Statistics statistics_;
    double earlier_cost_ = 0;  ///< Of the tree that this one goes on with.

    Subproblem root_;
    Race race_;
    bool entered_ = false;    ///< Whether the race knows the root as it is.
    bool descended_ = false;  ///< Whether the open nodes cover the root.
    bool resumed_ = false;    ///< Whether they come from another tree.
    std::optional<int> leader_;
    std::vector<int> modes_;  ///< With which each engine split the root.

    OpenNodes open_;
    std::multiset<double> bounds_;       ///< Of the open nodes and of those being worked on.
    std::map<Ticket, Subproblem> held_;  ///< The nodes being worked on, here or elsewhere.
    Ticket next_ticket_ = 0;
    double next_forecast_ = 0;  ///< The cost at which one is due.
    double cost_below_ = 0;
    std::int64_t nodes_below_ = 0;
    /// For each engine, what its trials have cost, less what those that succeeded are worth.
    std::vector<double> trial_debts_;
};

}  // namespace bqpgap
