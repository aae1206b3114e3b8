#include "engines/cycles/frontier_form.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "engines/cycles/proof.hpp"
#include "engines/cycles/tuning.hpp"
#include "linalg/blocked_cholesky.hpp"
#include "linalg/rounding.hpp"

namespace bqpgap::cycles {
namespace {

double margin_of(const Graph& graph) {
    double total = 0;
    for (const double weight : graph.weights()) total += std::abs(weight);
    // Twice the total is under 2^53 of these, so sums of their multiples are exact.
    const double grid = std::max(binary_scale(total) * 0x1p-50, std::numeric_limits<double>::min());
    const bool exact = std::ranges::all_of(
        graph.weights(), [&](double weight) { return std::fmod(weight, grid) == 0; });
    if (exact && graph.uncertainty() == 0) return 0;
    // Each of two sums rounds, and the spare factor covers the arithmetic with the margin itself.
    return 4 * (graph.uncertainty() + accumulated_roundoff(graph.edge_count() + 2) * total);
}

// Let s be the sum of the absolute values in a row of L. The factorisation changes y'L'Ly by at
// most g times the sum of s^2 (see definite.cpp). An entry of Ly is off by less than g s, so its
// square by less than 3 g s^2. The fifth g covers the rounding here, and the last term underflow.
double factor_error(const Matrix& factor) {
    const int n = factor.rows();
    double total = 0;
    for (int j = 0; j < n; ++j) {
        double sum = 0;
        for (int i = j; i < n; ++i) sum += std::abs(factor(i, j));
        total += sum * sum;
    }
    const double underflow = 8 * std::numeric_limits<double>::min();
    return 5 * blas_roundoff(n + 6) * total + underflow * n * n * (n + 2.0) * (2 + total);
}

}  // namespace

FrontierForm::FrontierForm(const Relaxation& lp, std::vector<int> order)
    : lp_(&lp),
      order_(std::move(order)),
      positions_(order_.size()),
      reaches_(order_.size()),
      rows_at_(order_.size()),
      factor_(lp.graph.vertex_count(), lp.graph.vertex_count()),
      margin_(margin_of(lp.graph)) {
    for (int p = 0; p < std::ssize(order_); ++p) positions_[order_[p]] = p;
    std::vector<int> lasts;
    for (int e = 0; e < lp.graph.edge_count(); ++e) {
        const Edge edge = lp.graph.edge(e);
        const auto [first, last] = std::minmax(positions_[edge.u], positions_[edge.v]);
        lasts.push_back(last);
        if (lp.graph.weights()[e] != 0) reaches_[first] = std::max(reaches_[first], last);
    }
    for (int r = 0; r < lp.rows.size(); ++r) {
        int last = 0;
        for (const Entry& entry : lp.rows.entries(lp.rows[r]))
            last = std::max(last, lasts[entry.edge]);
        rows_at_[last].push_back(r);
    }
}

std::optional<FrontierForm> FrontierForm::of(const Relaxation& lp, std::span<const double> diagonal,
                                             std::vector<int> order, Control& control) {
    FrontierForm form(lp, std::move(order));
    Proof box = prove(lp);
    form.multipliers_ = std::move(box.multipliers);

    const int n = lp.graph.vertex_count();
    const auto place = [&](int v) { return n - 1 - form.positions_[v]; };
    Sum base;
    base += box.bound;
    double costs = 0;
    for (int e = 0; e < lp.graph.edge_count(); ++e) {
        const int i = place(lp.graph.edge(e).u), j = place(lp.graph.edge(e).v);
        form.factor_(std::max(i, j), std::min(i, j)) = box.reduced_costs[e] / 2;
        base += std::abs(box.reduced_costs[e]);
        costs += std::abs(box.reduced_costs[e]);
    }
    for (int v = 0; v < n; ++v) base += -(form.factor_(place(v), place(v)) = diagonal[v] / 2);
    if (!blocked_cholesky(form.factor_, control)) return std::nullopt;

    // Each |r_e| + r_e z_e is 0 or 2|r_e|, and r_e is right to one rounding.
    base += -4 * unit_roundoff * costs;
    base += -factor_error(form.factor_);
    form.base_ = add_down(base.value(), -base.error());
    return std::isfinite(form.base_) ? std::optional(std::move(form)) : std::nullopt;
}

Level FrontierForm::level(int position) const {
    const int last = lp_->graph.vertex_count() - 1, v = order_[position];
    Level level{{}, {}, star_of(position, position), {}, {}};
    for (int p = 0; p <= position; ++p) {
        level.factor.push_back(factor_(last - p, last - position));
        if (reaches_[p] > position) level.frontier.push_back(p);
    }
    for (const Level::Term& term : level.own.terms)
        if (Level::Star star = star_of(term.position, position);
            std::ssize(star.terms) <= tuning::max_degree)
            level.neighbours.push_back({std::move(star), term.weight});
    for (const int row : rows_at_[position])
        if (const auto slack = slack_of(row, v)) level.slacks.push_back(*slack);
    return level;
}

Level::Star FrontierForm::star_of(int position, int level) const {
    Level::Star star{position};
    for (const auto [head, edge] : lp_->graph.arcs(order_[position])) {
        const double weight = lp_->graph.weights()[edge];
        if (positions_[head] > level)
            star.later_weight += std::abs(weight);
        else if (weight != 0)
            star.terms.push_back({positions_[head], weight});
    }
    return star;
}

/// No slack is negative, so a row that has too many vertices can be left out.
std::optional<Level::Slack> FrontierForm::slack_of(int row, int vertex) const {
    if (multipliers_[row] == 0) return std::nullopt;
    Level::Slack slack;
    slack.charges.fill(lp_->rows[row].side);
    for (const auto [e, coefficient] : lp_->rows.entries(lp_->rows[row])) {
        std::array<int, 2> bits = {};  // 0 for `vertex`, which never differs from itself.
        const std::array ends = {lp_->graph.edge(e).u, lp_->graph.edge(e).v};
        for (int end = 0; end < 2; ++end) {
            if (ends[end] == vertex) continue;
            int k = 0;
            while (k < slack.count && slack.positions[k] != positions_[ends[end]]) ++k;
            if (k == std::ssize(slack.positions)) return std::nullopt;
            slack.positions[k] = positions_[ends[end]];
            slack.count = std::max(slack.count, k + 1);
            bits[end] = 1 << k;
        }
        for (int index = 0; index < std::ssize(slack.charges); ++index)
            slack.charges[index] -=
                ((index & bits[0]) == 0) == ((index & bits[1]) == 0) ? coefficient : -coefficient;
    }
    for (double& charge : slack.charges) charge *= multipliers_[row];
    return slack;
}

/// Charges are not negative, so their sum has a relative error. Some operations are spare.
double FrontierForm::charge_roundoff() const {
    return accumulated_roundoff(2.0 * lp_->graph.vertex_count() + lp_->rows.size() + 8);
}

double FrontierForm::bound_at(double charge) const {
    return add_down(base_, charge * (1 - charge_roundoff()));
}

double FrontierForm::radius_for(double cutoff) const {
    return add_up(cutoff, -base_) * (1 + 2 * charge_roundoff());
}

}  // namespace bqpgap::cycles
