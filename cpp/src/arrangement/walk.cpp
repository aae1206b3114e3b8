#include "arrangement/walk.hpp"

#include <algorithm>
#include <cmath>

#include "arrangement/tuning.hpp"
#include "runtime/parallel.hpp"

namespace bqpgap::arrangement {
namespace {

/// The side on which a slack makes a coordinate rise, once a row with this `coefficient` on the
/// slack and this `slope` along the coordinate is held at 0.
double rising_side(double coefficient, double slope) {
    return std::copysign(1.0, -coefficient * slope);
}

}  // namespace

Walk::Walk(const Reduced& reduced, Detail detail, StopPoller& poller, Tickets* tickets)
    : detail_(detail),
      flat_(reduced, detail, poller),
      line_(reduced.planes(), poller),
      nodes_(std::max(reduced.dimension(), 1)),
      tickets_(tickets),
      shared_depth_(std::clamp(reduced.dimension() - 2, 1, tuning::deepest_shared)) {
    for (int depth = 0; depth < nodes_.size(); ++depth) nodes_[depth].leads.resize(depth);
    if (detail == Detail::signs) sides_.resize((reduced.planes() + 1) * (nodes_.size() - 1));
}

bool Walk::advance() {
    while (step()) {
        const int depth = flat_.depth();
        const bool mine = depth > shared_depth_ || is_mine();
        const bool has_children = flat_.coordinates().size() > 1;
        Node& node = nodes_[depth];
        node.tried = has_children && (mine || depth < shared_depth_) ? 0 : flat_.next_rows();
        if (has_children) node.settled.assign(flat_.next_rows(), false);
        if (detail_ == Detail::signs && depth > 0) find_leads();
        if (!mine) continue;

        if (flat_.coordinates().size() == 1)
            line_.sweep(flat_, detail_);
        else
            line_.stand(flat_, detail_);
        if (detail_ == Detail::signs) find_sides();
        return true;
    }
    return false;
}

/// Moves to the next flat in depth-first order.
bool Walk::step() {
    if (!started_) return started_ = true;
    while (!enter_child()) {
        if (flat_.depth() == 0) return false;
        flat_.pop();
    }
    return true;
}

bool Walk::enter_child() {
    Node& node = nodes_[flat_.depth()];
    const int rows = flat_.next_rows();
    // High rows have the large subtrees, which threads should start on. But lines are many, and
    // taking them from below meets the lowest row of each first, so that no pivot is wasted.
    const bool rising = flat_.coordinates().size() == 2;
    while (node.tried < rows) {
        const int row = rising ? node.tried : rows - 1 - node.tried;
        ++node.tried;
        if (node.settled[row] || !flat_.push(row)) continue;
        const std::span<const int> same = flat_.absorbed(flat_.depth() - 1);
        for (const int other : same.subspan(1))
            if (other < rows) node.settled[other] = true;
        if (same.front() == row) return true;
        flat_.pop();
    }
    return false;
}

void Walk::keep_children(std::span<const char> wanted) {
    std::ranges::transform(wanted, nodes_[flat_.depth()].settled.begin(), std::logical_not());
}

bool Walk::is_mine() {
    if (tickets_ == nullptr) return true;
    if (ticket_ < passed_) ticket_ = tickets_->fetch_add(1, std::memory_order_relaxed);
    return ticket_ == passed_++;
}

/// A pivot ties its coordinate to the slacks in its row, and moves no earlier coordinate.
void Walk::find_leads() {
    const int last = flat_.depth() - 1;
    const Pivot at = flat_.path()[last];
    const Dictionary& above = flat_.table(last);
    const double slope = above(at.row, at.column);
    std::vector<Lead>& leads = nodes_[last + 1].leads;
    for (int k = 0; k < last; ++k) {
        const double coefficient = above(at.row, flat_.path()[k].column);
        leads[k] = nodes_[last].leads[k];
        if (coefficient != 0 && at.column < leads[k].column)
            leads[k] = {at.column, rising_side(coefficient, slope)};
    }
    leads[last] = {at.column, std::copysign(1.0, slope)};
}

/// As `find_leads` would find them after a pivot on each vertex.
void Walk::find_sides() {
    const int depth = flat_.depth();
    const std::span<const int> vertices = line_.vertices();
    const int along = vertices.empty() ? 0 : flat_.coordinates()[0];
    const double* slopes = flat_.table().column(along).values;
    for (int k = 0; k < depth; ++k) {
        const Lead lead = nodes_[depth].leads[k];
        const double* coefficients = flat_.table().column(flat_.path()[k].column).values;
        double* side = &sides_[k];
        *side = lead.side;
        if (along < lead.column) {
            for (const int row : vertices)
                *(side += depth) = coefficients[row] == 0
                                       ? lead.side
                                       : rising_side(coefficients[row], slopes[row]);
        } else {
            for (std::size_t v = 0; v < vertices.size(); ++v) *(side += depth) = lead.side;
        }
    }
}

void share_walk(const Reduced& reduced, Detail detail, Control& control,
                const std::function<void(Walk&)>& work) {
    const bool small = std::pow(reduced.planes(), reduced.dimension()) < tuning::smallest_shared;
    Tickets tickets = 0;
    std::atomic<bool> stopped = false;
    run_parallel(control, small || reduced.dimension() < 2 ? 1 : control.threads(), [&](int) {
        StopPoller poller(control);
        Walk walk(reduced, detail, poller, &tickets);
        if (!unless_stopped([&] { work(walk); })) stopped = true;
    });
    if (stopped) throw Stopped{};
}

}  // namespace bqpgap::arrangement
