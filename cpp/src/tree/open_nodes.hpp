#pragma once

#include <map>
#include <utility>
#include <vector>

#include "runtime/assert.hpp"
#include "tree/subproblem.hpp"

namespace bqpgap {

/// The nodes that wait, lowest bound first, within a limit on memory. Past half of it they get no
/// warm start, and past all of it the search goes depth first, which adds at most one node for each
/// variable and thread.
class OpenNodes {
public:
    explicit OpenNodes(std::size_t memory) : memory_(memory) {}

    bool empty() const { return by_bound_.empty() && dive_.empty(); }
    /// With each member of a bundle.
    std::size_t count() const { return count_; }

    template <class Visit>
    void for_each(Visit visit) const {
        for (const auto& entry : by_bound_) visit(entry.second);
        for (const Subproblem& node : dive_) visit(node);
    }

    /// With `dive`, it is the next to be taken.
    void push(Subproblem node, bool dive) {
        dive = dive || used_ >= memory_;
        if (!dive && used_ > memory_ / 2) node.starts.clear();
        used_ += bytes(node);
        count_ += node.count();
        if (dive)
            dive_.push_back(std::move(node));
        else
            by_bound_.emplace(node.bound, std::move(node));
    }

    Subproblem pop() {
        BQPGAP_ASSERT(!empty());
        Subproblem node = std::move(dive_.empty() ? by_bound_.begin()->second : dive_.back());
        if (dive_.empty())
            by_bound_.erase(by_bound_.begin());
        else
            dive_.pop_back();
        used_ -= bytes(node);
        count_ -= node.count();
        return node;
    }

private:
    static std::size_t bytes(const Subproblem& node) {
        constexpr std::size_t bookkeeping = 250;
        std::size_t total = node.count() * (bookkeeping + sizeof(int) * node.restriction.size());
        for (const auto& start : node.starts)
            total += start ? start->bytes() / 2 : 0;  // Two share it.
        return total;
    }

    std::size_t memory_;
    std::size_t used_ = 0;
    std::size_t count_ = 0;
    std::multimap<double, Subproblem> by_bound_;
    std::vector<Subproblem> dive_;
};

}  // namespace bqpgap
