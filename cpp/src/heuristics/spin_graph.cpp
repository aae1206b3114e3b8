#include "heuristics/spin_graph.hpp"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <functional>
#include <numeric>

#include "heuristics/tuning.hpp"

namespace bqpgap {
namespace {

/// Calls `visit(j, weight)` for each neighbour of vertex i. Vertex n is the constant.
template <class Visit>
void visit_row(const Landscape& landscape, int i, Visit visit) {
    const int n = landscape.size();
    if (i == n) {
        for (int j = 0; j < n; ++j)
            if (landscape.linear(j) != 0) visit(j, landscape.linear(j));
        return;
    }
    const std::int64_t* coupling = landscape.couplings(i);
    for (const int j : landscape.neighbours(i)) visit(j, *coupling++);
    if (landscape.linear(i) != 0) visit(n, landscape.linear(i));
}

/// The sizes of the weights, in the landscape's units.
struct WeightSurvey {
    WeightSurvey(const Landscape& landscape, StopPoller& poller)
        : degrees(landscape.size() + 1), row_sums(landscape.size() + 1) {
        for (int i = 0; i <= landscape.size(); ++i) {
            visit_row(landscape, i, [&](int /*j*/, std::int64_t weight) {
                if (divisor != 1) divisor = std::gcd(divisor, weight);
                const auto size = static_cast<double>(std::abs(weight));
                largest = std::max(largest, size);
                row_sums[i] += size;
                ++degrees[i];
            });
            arcs += degrees[i];
            total += row_sums[i];
            poller.spend(10 + 10 * std::int64_t{degrees[i]});
        }
        divisor = std::max<std::int64_t>(divisor, 1);
        std::ranges::sort(row_sums);
    }

    std::vector<int> degrees;
    std::vector<double> row_sums;  ///< In rising order.
    double arcs = 0, total = 0, largest = 0;
    std::int64_t divisor = 0;
};

struct Quantisation {
    int lane_bytes;
    double unit;
};

/// The narrowest lanes that hold the weights as they are, or that round them only a little.
Quantisation quantise(const WeightSurvey& survey, bool dense) {
    namespace tuning = heuristics::tuning;
    const double heaviest = survey.row_sums.back();
    const auto last_usual = static_cast<std::size_t>((1 - tuning::hub_share) *
                                                     static_cast<double>(survey.row_sums.size()));
    const double load =
        dense ? 2 * heaviest
              : std::max(survey.row_sums[last_usual], tuning::shortest_run * survey.largest);
    // Rounding to the nearest at most doubles a weight, so that gets half of the range.
    const auto exact = static_cast<double>(survey.divisor);
    if (heaviest <= 0x1p29 * exact) {
        if (load <= INT8_MAX * exact && !dense) return {1, exact};
        if (load <= INT16_MAX * exact) return {2, exact};
    }
    const double coarse = std::max(2 * load / INT16_MAX, heaviest / 0x1p28);
    if (survey.total >= tuning::least_resolution * coarse * survey.arcs) return {2, coarse};
    return {4, std::max(exact, std::max(load, heaviest) / 0x1p28)};
}

}  // namespace

SpinGraph::SpinGraph(const Landscape& landscape, StopPoller& poller)
    : spins_(landscape.size() + 1) {
    const WeightSurvey survey(landscape, poller);
    dense_ = survey.arcs > heuristics::tuning::matrix_density * size() * size();
    const Quantisation quantisation = quantise(survey, dense_);
    lane_bytes_ = quantisation.lane_bytes;

    std::vector<int> order(size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, std::greater(), [&](int i) { return survey.degrees[i]; });
    for (int spin = 0; spin < size(); ++spin) spins_[order[spin]] = spin;

    arcs_.reserve(static_cast<std::size_t>(survey.arcs));
    for (const int i : order) {
        visit_row(landscape, i, [&](int j, std::int64_t weight) {
            const double rounded = std::round(static_cast<double>(weight) / quantisation.unit);
            if (rounded != 0) arcs_.push_back({spins_[j], static_cast<std::int32_t>(rounded)});
        });
        starts_.push_back(arcs_.size());
        poller.spend(10 + 10 * std::int64_t{survey.degrees[i]});
    }
}

}  // namespace bqpgap
