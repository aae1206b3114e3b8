#include "engines/triangular/search.hpp"

#include <algorithm>
#include <atomic>
#include <condition_variable>
#include <mutex>
#include <optional>
#include <utility>
#include <vector>

#include "engines/triangular/node_block.hpp"
#include "engines/triangular/row_pool.hpp"
#include "engines/triangular/tuning.hpp"
#include "runtime/parallel.hpp"

namespace bqpgap {
namespace {

static_assert(triangular::tuning::batch_ahead <= kernels::most_ahead);

struct Task {
    int depth;
    NodeBlock block;
    RowPool rows;
};

/// What the threads share: subtrees that wait for one of them, and the running totals.
class Exchange {
public:
    Exchange(Task root, double budget) : budget_(budget) { tasks_.push_back(std::move(root)); }

    bool wants_work() const { return waiting_ > 0; }

    void give(Task task) {
        const std::lock_guard lock(mutex_);
        tasks_.push_back(std::move(task));
        changed_.notify_one();
    }

    /// The next task, or nothing when the search is over.
    std::optional<Task> take(bool finished_one, Control& control) {
        std::unique_lock lock(mutex_);
        busy_ -= finished_one ? 1 : 0;
        ++waiting_;
        while (tasks_.empty() && busy_ > 0 && !abandoned_) {
            changed_.wait_for(lock, std::chrono::milliseconds(10));
            lock.unlock();
            const bool stop = control.should_stop();
            lock.lock();
            abandoned_ = abandoned_ || stop;
        }
        --waiting_;
        if (tasks_.empty() || abandoned_) {
            changed_.notify_all();
            return std::nullopt;
        }
        ++busy_;
        Task task = std::move(tasks_.back());
        tasks_.pop_back();
        return task;
    }

    /// Adds to the totals. False if the search is to end unfinished.
    bool charge(std::int64_t nodes, double cost, bool more_to_do, Control& control) {
        const bool stop = more_to_do && control.should_stop();
        const std::lock_guard lock(mutex_);
        totals_.nodes += nodes;
        totals_.cost += cost;
        abandoned_ = abandoned_ || stop || (more_to_do && totals_.cost > budget_);
        return !abandoned_;
    }

    SearchOutcome outcome() const { return {!abandoned_, totals_.nodes, totals_.cost}; }

private:
    std::mutex mutex_;
    std::condition_variable changed_;
    std::vector<Task> tasks_;
    std::atomic<int> waiting_ = 0;
    int busy_ = 0;
    bool abandoned_ = false;
    double budget_;
    SearchOutcome totals_;
};

/// One thread's stack, with a block of nodes for each depth.
class Searcher {
public:
    Searcher(const TriangularForm& form, const Target& target, Exchange& exchange, Control& control)
        : form_(form),
          target_(target),
          exchange_(exchange),
          control_(control),
          ahead_(form.look_ahead()),
          batch_(ahead_ != nullptr ? triangular::tuning::batch_ahead : triangular::tuning::batch),
          blocks_(form.levels() + 1) {}

    void run(Task task) {
        top_ = task.depth;
        blocks_[top_] = std::move(task.block);
        rows_ = std::move(task.rows);
        radius_ = form_.radius(target_.cutoff());
        for (int depth = top_; depth <= form_.levels(); depth = next_depth(depth)) {
            if (cost_ > triangular::tuning::check_interval && !check_in()) return;
            depth == form_.levels() ? visit_leaf() : expand(depth);
        }
        exchange_.charge(std::exchange(nodes_, 0), std::exchange(cost_, 0), false, control_);
    }

private:
    /// The deepest level with a full batch, or else the shallowest with any node. Leaves cannot
    /// wait: they may lower the cutoff.
    int next_depth(int depth) {
        if (blocks_.back().count > 0) return form_.levels();
        for (depth = std::min(depth + 1, form_.levels()); depth > top_; --depth)
            if (blocks_[depth].count >= batch_) return depth;
        while (top_ <= form_.levels() && blocks_[top_].count == 0) ++top_;
        return top_;
    }

    void expand(int depth) {
        NodeBlock &parents = blocks_[depth], &children = blocks_[depth + 1];
        // Cutting at a whole vector keeps the loads aligned.
        constexpr int width = kernels::widest_vector;
        const int first = std::max(0, parents.count - batch_ + width - 1) / width * width;
        // Most levels of a short search stay small, and clearing whole blocks would outlast it.
        if (const int needed = children.count + 2 * (parents.count - first);
            needed > children.capacity())
            children =
                children.enlarged(depth + 1, std::max(needed, std::min(4 * needed, 3 * batch_)));
        children.count = kernels::dispatch(form_.isa(), [&]<Isa I> {
            if (ahead_ == nullptr)
                return kernels::expand_nodes<I>(form_.level(depth), parents.nodes(first), radius_,
                                                children.nodes());
            return kernels::expand_ahead<I>(form_.level(depth), ahead_->level(depth),
                                            parents.nodes(first), form_.limit(radius_, depth),
                                            rows_.with_vacancies(batch_), children.nodes());
        });
        nodes_ += parents.count - first;
        cost_ += (parents.count - first) * form_.node_cost(depth);
        parents.count = first;
    }

    void visit_leaf() {
        NodeBlock& leaves = blocks_.back();
        --leaves.count;
        if (ahead_ != nullptr) rows_.vacate(leaves.row(leaves.count));
        if (leaves.sum(leaves.count) >= radius_) return;
        target_.found(form_.point(leaves.words(leaves.count), leaves.stride()));
        radius_ = form_.radius(target_.cutoff());
        cost_ += 200 + 0.5 * form_.levels() * form_.levels();
    }

    bool check_in() {
        radius_ = form_.radius(target_.cutoff());
        if (exchange_.wants_work()) share();
        return exchange_.charge(std::exchange(nodes_, 0), std::exchange(cost_, 0), true, control_);
    }

    /// Gives away half of the shallowest nodes, which have the largest subtrees.
    void share() {
        NodeBlock& block = blocks_[top_];
        if (block.count < 2) return;
        Task task{top_, NodeBlock(top_, block.count), RowPool(rows_.length())};
        while (task.block.count + 1 < block.count) task.block.append(block, --block.count);
        for (int node = 0; ahead_ != nullptr && node < task.block.count; ++node) {
            std::int32_t& row = task.block.row(node);
            rows_.vacate(std::exchange(row, task.rows.add(rows_.row(row))));
        }
        exchange_.give(std::move(task));
    }

    const TriangularForm& form_;
    const Target& target_;
    Exchange& exchange_;
    Control& control_;
    const LookAhead* ahead_;
    int batch_;
    std::vector<NodeBlock> blocks_;
    RowPool rows_;
    int top_ = 0;  ///< No shallower block has a node.
    float radius_ = 0;
    std::int64_t nodes_ = 0;
    double cost_ = 0;
};

}  // namespace

SearchOutcome triangular_search(const TriangularForm& form, const Target& target, double budget,
                                Control& control) {
    Task root{1, NodeBlock::root(form.level(0).diagonal), RowPool()};
    if (const LookAhead* ahead = form.look_ahead()) root.rows = RowPool::holding(ahead->root());
    Exchange exchange(std::move(root), budget);
    run_parallel(
        control, budget < triangular::tuning::least_parallel_budget ? 1 : control.threads(),
        [&](int) {
            Searcher searcher(form, target, exchange, control);
            for (bool again = false; auto task = exchange.take(again, control); again = true)
                searcher.run(std::move(*task));
        });
    return exchange.outcome();
}

TruncatedOutcome truncated_search(const TriangularForm& form, const Target& target, double bound,
                                  double goal, double budget, Control& control) {
    namespace tuning = triangular::tuning;
    TruncatedOutcome total{bound};
    const Target short_of{[&] { return std::min(goal, target.cutoff()); }, target.found};
    for (int tries = 0; tries < tuning::truncated_tries && goal > bound && !control.should_stop();
         ++tries) {
        const SearchOutcome outcome =
            triangular_search(form, short_of, tuning::truncated_overrun * budget, control);
        total.cost += outcome.cost;
        total.nodes += outcome.nodes;
        if (outcome.finished) {
            total.bound = std::max(bound, short_of.cutoff());
            break;
        }
        goal -= tuning::retreat * (goal - form.base());
    }
    return total;
}

}  // namespace bqpgap
