#include "engines/lifted/enumeration.hpp"

#include <algorithm>
#include <cmath>

#include "engines/lifted/tuning.hpp"
#include "linalg/rounding.hpp"

namespace bqpgap::lifted {

// A cost is a sum of terms of one sign, far fewer than 2^26, so its relative error is under 2^-26.
void Enumeration::set_cutoff(double cutoff) {
    radius_ = add_up(cutoff, -certificate_.base) * (1 + 0x1p-26) + underflow_margin;
}

inline std::array<double, 2> Enumeration::price(int place, Node node) {
    const double low = sums_(place, node.ones), high = low + certificate_.squares(place, place);
    std::array costs = {node.cost + low * low,
                        node.cost + high * high + charges_(place, node.ones)};
    const Level& level = levels_[place];
    for (const auto& [at, table] : level.tables) {
        const auto& extra = table[values_[at[0]] + 2 * values_[at[1]] + 4 * values_[at[2]]];
        costs[0] += extra[0];
        costs[1] += extra[1];
    }
    spent_ += 12 + 1.5 * double(level.tables.size() + level.uses.size());
    return costs;
}

inline bool Enumeration::enter(int place, int value, double cost, Node& node) {
    const Level& level = levels_[place];
    if (cost + ahead_(level.next_group, node.ones) >= radius_) return false;
    for (const auto& [before, after, losses] : level.uses) {
        rooms_[after] = rooms_[before] - losses[value];
        if (rooms_[after] < 0) return false;
    }
    values_[place] = static_cast<std::int8_t>(value);
    node.cost = cost;
    if (value == 0) return true;

    const int n = model_.n, from = node.ones++;
    const auto extend = [&](Matrix& running, const Matrix& terms) {
        const double *old = running.column(from), *added = terms.column(place);
        double* sum = running.column(from + 1);
        for (int p = place + 1; p < n; ++p) sum[p] = old[p] + added[p];
    };
    spent_ += 10 + 0.7 * (n - place);
    extend(charges_, pairs_);
    const double* charges = charges_.column(node.ones);
    double* ahead = ahead_.column(node.ones);
    for (int g = static_cast<int>(groups_.size()) - 1; g >= level.next_group; --g) {
        double least = infinity;
        for (int p = groups_[g][0]; p < groups_[g][1]; ++p) least = std::min(least, charges[p]);
        ahead[g] = ahead[g + 1] + least;
    }
    if (cost + ahead[level.next_group] >= radius_) return false;
    extend(sums_, certificate_.squares);
    return true;
}

void Enumeration::visit(int place, Node node) {
    if (spent_ >= next_poll_) {
        next_poll_ = spent_ + tuning::cost_per_poll;
        stopped_ = stopped_ || spent_ >= end_ || control_->should_stop();
        set_cutoff(target_->cutoff());
    }
    if (stopped_) return;
    ++nodes_;
    if (place == model_.n) return visit_leaf();
    const std::array<double, 2> costs = price(place, node);
    const int first = costs[1] < costs[0] ? 1 : 0;
    for (const int value : {first, 1 - first})
        if (Node child = node; enter(place, value, costs[value], child)) visit(place + 1, child);
}

void Enumeration::visit_leaf() {
    std::vector<std::int8_t> z(model_.n);
    for (int p = 0; p < model_.n; ++p) z[certificate_.order[p]] = values_[p];
    spent_ += 50 + model_.n;
    for (const Polynomial& slack : model_.quadratic_slacks) {
        spent_ += double(slack.terms.size());
        if (slack.at(z) < 0) return;
    }
    spent_ += double(model_.objective.terms.size());
    if (target_ == nullptr || model_.objective.at(z) >= target_->cutoff()) return;
    spent_ +=
        10 * double(model_.objective.terms.size()) + double(model_.inequalities.size()) * model_.n;
    target_->found(model_.point(z));
    set_cutoff(target_->cutoff());
}

bool Enumeration::run(const Target& target, double budget, Control& control) {
    target_ = &target;
    control_ = &control;
    end_ = spent_ + budget;
    next_poll_ = spent_;
    stopped_ = false;
    visit(0, {});
    target_ = nullptr;
    return !stopped_;
}

bool Enumeration::enter_block(int first, int one, Node& node) {
    for (int p = first; p < levels_[first].block_end; ++p) {
        const int value = p == one ? 1 : 0;
        if (!enter(p, value, price(p, node)[value], node)) return false;
    }
    return true;
}

double Enumeration::estimate(double cutoff, double budget, std::mt19937_64& random) {
    set_cutoff(cutoff);
    std::uniform_real_distribution<> uniform;
    const double end = spent_ + budget;
    double total = 0;
    int probes = 0;
    for (; probes < tuning::least_probes || (spent_ < end && probes < tuning::most_probes);
         ++probes) {
        Node node;
        double copies = 1;
        int first = 0;
        for (; first < model_.n; first = levels_[first].block_end) {
            // A child with more of the radius left has a larger subtree, and is drawn more often.
            const int last = levels_[first].block_end;
            const double before = spent_;
            double weights = 0, chosen_weight = 0;
            int chosen = -1;
            for (int one = first; one < std::max(last, first + 2); ++one) {
                Node child = node;
                if (!enter_block(first, one, child)) continue;
                const double used = child.cost + ahead_(levels_[first].next_group, child.ones);
                const double left = 1 - used / radius_, weight = left * left * left + 1e-6;
                weights += weight;
                if (chosen >= 0 && uniform(random) * weights > weight) continue;
                chosen = one;
                chosen_weight = weight;
            }
            // The search shares the leading zeros among the children.
            total += copies * (spent_ - before) * 0.7;
            if (chosen < 0) break;
            copies *= weights / chosen_weight;
            enter_block(first, chosen, node);
        }
        if (first < model_.n) continue;
        const double before = spent_;
        visit_leaf();
        total += copies * (spent_ - before);
    }
    return total / probes;
}

}  // namespace bqpgap::lifted
