// The couplings give a row's coefficients a and its weight P. Its side k is in the linear terms,
// mixed with the objective's: P (a'z - k)^2 has the slope -2 P k a_i at z = 0, and the constant
// P k^2. So each variable gives an estimate of k, and the constant, if it was kept, settles it.
#include "presolve/hidden_rows.hpp"

#include <cmath>
#include <numeric>
#include <optional>
#include <utility>

#include "presolve/enforcement.hpp"
#include "presolve/hidden_groups.hpp"
#include "presolve/rank_one.hpp"
#include "presolve/tuning.hpp"

namespace bqpgap {
namespace {

double total_weight(const WholeRow& row) { return double(row.least() + row.most()); }
double off_whole(double value) { return std::abs(value - std::rint(value)); }

/// The estimates of the sides, if the objective has about no slope at one point.
struct SideEstimates {
    int hot = 1;                ///< The sides count the variables that have this value.
    std::vector<double> sides;  ///< By each variable that is in a row.
    double pooled = 0;
    double spread = 0;

    double misfit() const { return spread + off_whole(pooled); }
};

/// That point is `base` * (1, ..., 1), for a base of -1, 0 or 1.
SideEstimates estimate_sides(const Problem& problem, const std::vector<HiddenRow>& rows, int base) {
    const int n = problem.size();
    SideEstimates found{base > 0 ? -1 : 1, std::vector<double>(n)};
    std::vector<double> weights(n), known;
    for (const HiddenRow& hidden : rows) {
        const double total = total_weight(hidden.row);
        for (const auto [i, a] : hidden.row.entries) {
            found.sides[i] += hidden.weight * double(a) * (base == 0 ? total : double(a));
            weights[i] += hidden.weight * double(a);
        }
    }
    for (int i = 0; i < n; ++i) {
        if (weights[i] == 0) continue;
        const auto couplings = problem.couplings(i);
        const double field =
            problem.linear()[i] + base * std::accumulate(couplings.begin(), couplings.end(), 0.0);
        found.sides[i] = (found.sides[i] - 4 * found.hot * field) / (2 * weights[i]);
        known.push_back(found.sides[i]);
    }
    found.pooled = median_of(known);
    for (double& side : known) side = std::abs(side - found.pooled);
    found.spread = median_of(std::move(known));
    return found;
}

/// Most models count ones from z = 0. Some count zeros, and a cut has no slope at the centre.
SideEstimates best_estimates(const Problem& problem, const std::vector<HiddenRow>& rows) {
    SideEstimates best = estimate_sides(problem, rows, problem.has_linear() ? -1 : 0);
    for (const int base : {1, 0}) {
        if (!problem.has_linear() || (base == 0 && rows.size() > 1)) break;
        SideEstimates other = estimate_sides(problem, rows, base);
        if (other.misfit() < presolve::tuning::better_fit * best.misfit()) best = std::move(other);
    }
    return best;
}

/// Sets the side nearest to `centre`, which counts the variables that are `hot`. A side at an end
/// of the range would fix every variable, which is nobody's model.
void set_side(HiddenRow& hidden, double centre, int hot, double doubt) {
    WholeRow& row = hidden.row;
    hidden.centre = hot > 0 ? centre : total_weight(row) - centre;
    hidden.doubt = doubt;
    const double side = std::fmax(std::rint(hidden.centre), double(row.least() + 1));
    row.lower = row.upper = std::int64_t(std::fmin(side, double(row.most() - 1)));
}

/// Sets the sides if the constant is just that of the penalties with one whole side.
bool read_constant(const Problem& problem, double offset, std::vector<HiddenRow>& rows) {
    double weight = 0;
    for (const HiddenRow& hidden : rows) weight += hidden.weight;
    for (const int hot : {1, -1}) {
        const Point cold(problem.size(), static_cast<std::int8_t>(-hot));
        const double side = std::sqrt((problem.evaluate(cold) + offset) / weight);
        const auto has_room = [&](const HiddenRow& hidden) {
            return hidden.row.least() == 0 && std::rint(side) < double(hidden.row.most());
        };
        if (!(side > 0.5 && off_whole(side) < presolve::tuning::constant_error) ||
            !std::ranges::all_of(rows, has_room))
            continue;
        // Some other constant can be a square by chance.
        const SideEstimates estimates = estimate_sides(problem, rows, -hot);
        if (std::abs(estimates.pooled - side) > presolve::tuning::constant_reach * side) continue;
        for (HiddenRow& hidden : rows) set_side(hidden, std::rint(side), hot, 0);
        return true;
    }
    return false;
}

void read_slopes(const SideEstimates& estimates, std::vector<HiddenRow>& rows) {
    namespace tuning = presolve::tuning;
    for (HiddenRow& hidden : rows) {
        std::vector<double> own;
        for (const auto& entry : hidden.row.entries) own.push_back(estimates.sides[entry.variable]);
        const auto [least, most] = std::ranges::minmax(own);
        const bool differs = least > estimates.pooled + 0.5 || most < estimates.pooled - 0.5;
        const double centre = differs ? median_of(own) : estimates.pooled;
        // The triangles and tetrahedra of a frustrated lattice are cliques too, with a centre
        // of 1.5 and 2.
        const double most_one_hot = 1 + tuning::side_error;
        const bool is_evident =
            own.size() >= tuning::least_cardinality_size
                ? centre < most_one_hot || off_whole(centre) < tuning::side_error
                : own.size() >= 3 && !differs && centre + estimates.spread < most_one_hot;
        // The side may be another than that of most groups.
        const double doubt =
            tuning::least_doubt + estimates.spread / 2 + std::abs(median_of(own) - centre);
        set_side(hidden, centre, estimates.hot, is_evident ? doubt : infinity);
    }
}

/// A fit alone is no evidence of a penalty: a market factor or a mean is of rank one too.
std::vector<HiddenRow> find_full_row(const Problem& problem, double offset) {
    namespace tuning = presolve::tuning;
    const std::optional<HiddenRow> fitted = fit_rank_one(problem);
    HiddenRow hidden = fitted.value_or(HiddenRow());
    for (int i = 0; !fitted && i < problem.size(); ++i) hidden.row.entries.push_back({i, 1});
    const double share = fitted ? tuning::exact_share_of_fit : tuning::exact_share;

    std::vector<HiddenRow> best;
    if (fitted) best = {*fitted};
    double misfit = fitted ? tuning::side_error : infinity;
    for (const double weight : exact_weights(problem, hidden.row, share)) {
        hidden.weight = weight;
        std::vector<HiddenRow> rows = {hidden};
        if (read_constant(problem, offset, rows)) return rows;
        const SideEstimates estimates = best_estimates(problem, rows);
        if (!(estimates.misfit() < misfit)) continue;
        misfit = estimates.misfit();
        read_slopes(estimates, rows);
        best = std::move(rows);
    }
    return best;
}

/// On a board with more files than ranks, some files stay empty.
void allow_empty_lines(std::vector<HiddenRow>& rows, int n) {
    if (!is_board(rows, n)) return;
    std::size_t longest = 0;
    for (const HiddenRow& hidden : rows) longest = std::max(longest, hidden.row.entries.size());
    for (HiddenRow& hidden : rows)
        if (WholeRow& row = hidden.row; row.entries.size() < longest) {
            if (row.upper == 1)
                row.lower = 0;
            else if (row.lower == row.most() - 1)
                row.upper = row.most();
        }
}

}  // namespace

std::vector<HiddenRow> find_hidden_rows(const Problem& problem, double offset, Control& control) {
    namespace tuning = presolve::tuning;
    const int n = problem.size();
    if (n < tuning::least_hidden_size || n > tuning::most_hidden_size ||
        problem.nonzeros() > tuning::most_rewritten_nonzeros || control.should_stop())
        return {};
    std::vector<HiddenRow> rows;
    if (n <= tuning::most_filled_size && problem.nonzeros() == std::size_t(n) * (n - 1))
        rows = find_full_row(problem, offset);
    if (!rows.empty() || !problem.has_linear()) return rows;

    StopPoller poller(control);
    if (!unless_stopped([&] { rows = find_groups(problem, poller); }) || rows.empty()) return {};
    if (!read_constant(problem, offset, rows)) read_slopes(best_estimates(problem, rows), rows);
    allow_empty_lines(rows, n);
    return rows;
}

std::vector<WholeRow> broken_rows(const std::vector<HiddenRow>& rows, const Point& x) {
    std::vector<WholeRow> broken;
    for (const HiddenRow& hidden : rows) {
        std::int64_t sum = 0;
        for (const auto [i, a] : hidden.row.entries) sum += x[i] > 0 ? a : 0;
        if ((sum < hidden.row.lower || sum > hidden.row.upper) &&
            std::abs(double(sum) - hidden.centre) > hidden.doubt)
            broken.push_back(hidden.row);
    }
    return broken;
}

}  // namespace bqpgap
