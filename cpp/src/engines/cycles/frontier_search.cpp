#include "engines/cycles/frontier_search.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <random>
#include <set>
#include <utility>
#include <vector>

#include "engines/cycles/growth_order.hpp"
#include "engines/cycles/prefixes.hpp"
#include "engines/cycles/tuning.hpp"

namespace bqpgap::cycles {
namespace {

Point point_of(const Prefixes& complete, std::size_t k, const std::vector<int>& order) {
    Point y(order.size());
    for (int p = 0; p < std::ssize(order); ++p)
        y[order[p]] = static_cast<std::int8_t>(complete.sign(k, p));
    if (y.back() < 0)
        for (std::int8_t& value : y) value = static_cast<std::int8_t>(-value);
    y.pop_back();
    return y;
}

double form_cost(const Relaxation& lp) {
    return tuning::flop_cost * std::pow(lp.graph.vertex_count(), 3) / 3 +
           tuning::proof_cost * 3 * static_cast<double>(lp.rows.nonzeros() + lp.z.size());
}

}  // namespace

FrontierResult search_form(const FrontierForm& form, const Restriction& restriction,
                           const Target& target, std::size_t width, double budget,
                           Control& control) {
    FrontierResult result{.bound = infinity};
    double radius = form.radius_for(target.cutoff());
    Prefixes prefixes;
    for (int p = 0; p < std::ssize(form.order()) && prefixes.size() > 0; ++p) {
        const Level level = form.level(p);
        std::size_t lookups = level.slacks.size();
        for (const Level::Neighbour& neighbour : level.neighbours)
            lookups += 1 + neighbour.star.terms.size() / 4;
        const double each =
            tuning::prefix_cost + p / 4.0 + tuning::slack_cost * static_cast<double>(lookups);
        const double affordable = (budget - result.cost) / (tuning::wide_levels * each);
        const double most = std::min(static_cast<double>(width), std::max(1.0, affordable));
        if (static_cast<double>(prefixes.size()) > most) {
            radius = prefixes.keep_cheapest(static_cast<std::size_t>(most));
            result.bound = form.bound_at(radius);
        }
        result.cost += each * (tuning::level_prefixes + static_cast<double>(prefixes.size()));
        prefixes = prefixes.extended(level, radius, form.margin(), control);
        if (control.should_stop()) return {.cost = result.cost};
    }
    for (std::size_t k = 0; k < prefixes.size(); ++k) {
        if (control.should_stop()) return {.cost = result.cost};
        target.found(restriction.lift(point_of(prefixes, k, form.order())));
    }
    return result;
}

FrontierResult search_frontiers(const Relaxation& lp, std::span<const double> diagonal,
                                const Target& target, int seed, double budget, Control& control) {
    const int n = lp.graph.vertex_count();
    FrontierResult total;
    if (n > tuning::most_frontier_vertices || budget < tuning::least_forms * form_cost(lp))
        return total;
    std::vector<double> raised(diagonal.begin(), diagonal.end());
    const double shift = tuning::definite_shift * lp.graph.scale();
    for (double& value : raised) value += shift;
    // True if that is the best search so far.
    const auto search = [&](const FrontierForm& form, std::size_t width) {
        const FrontierResult result =
            search_form(form, lp.restriction, target, width, budget - total.cost, control);
        total.cost += result.cost;
        return std::exchange(total.bound, std::max(total.bound, result.bound)) < result.bound;
    };

    const auto narrow = static_cast<std::size_t>(
        std::clamp(budget / tuning::narrow_cost, tuning::least_narrow, tuning::most_narrow));
    std::minstd_rand random(seed + 1);
    std::set<std::vector<int>> tried;
    std::optional<FrontierForm> best;
    for (int k = 0; k < tuning::corners && total.cost < tuning::corner_share * budget; ++k) {
        const std::vector<int> order = growth_order(lp, static_cast<int>(random() % n));
        if (!tried.insert(order).second) continue;
        total.cost += form_cost(lp);
        std::optional<FrontierForm> form = FrontierForm::of(lp, raised, order, control);
        if (!form) return total;
        if (search(*form, narrow)) best = std::move(form);
        if (total.bound >= target.cutoff()) return total;
    }
    if (best) search(*best, tuning::frontier_bytes / (n / 8 + 32));
    return total;
}

}  // namespace bqpgap::cycles
