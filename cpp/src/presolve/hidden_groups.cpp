#include "presolve/hidden_groups.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <optional>
#include <tuple>
#include <utility>

#include "presolve/tuning.hpp"

namespace bqpgap {
namespace {

using Group = std::vector<int>;

/// The couplings from `low` to `high`, and the number of pairs that have one.
struct Band {
    double low, high;
    std::int64_t pairs;
};

std::int64_t pairs_among(std::size_t size) { return std::int64_t(size * (size - 1) / 2); }

/// The commonest positive couplings, and the narrow clusters of them, from the highest down.
std::vector<Band> find_bands(const Problem& problem, StopPoller& poller) {
    namespace tuning = presolve::tuning;
    std::vector<double> values;
    for (int i = 0; i < problem.size(); ++i)
        for (std::size_t k = 0; const int j : problem.neighbours(i))
            if (const double value = problem.couplings(i)[k++]; i < j && value > 0)
                values.push_back(value);
    std::ranges::sort(values);
    poller.spend(60 * std::ssize(values));

    const std::int64_t least_pairs = std::max(tuning::least_grouped_pairs, problem.size() / 2);
    std::vector<Band> bands;
    for (const double gap : {1.0, tuning::band_gap})
        for (std::int64_t first = 0, end = 1; end <= std::ssize(values); ++end) {
            if (end < std::ssize(values) && values[end] <= gap * values[end - 1]) continue;
            const Band band{values[first], values[end - 1], end - first};
            if (band.pairs >= least_pairs && band.high <= tuning::band_width * band.low &&
                (gap == 1 || band.low < band.high))
                bands.push_back(band);
            first = end;
        }
    std::ranges::stable_sort(bands, std::greater(), &Band::pairs);
    bands.resize(std::min(bands.size(), tuning::most_bands));
    std::ranges::sort(bands, std::greater(),
                      [](const Band& band) { return std::tuple(band.high, band.pairs); });
    return bands;
}

/// The graph of the pairs in one band.
class BandGraph {
public:
    BandGraph(const Problem& problem, const Band& band, StopPoller& poller)
        : neighbours_(problem.size()),
          states_(neighbours_.size() * neighbours_.size(), State::absent),
          work_(presolve::tuning::group_work_per_pair * band.pairs),
          poller_(poller) {
        for (int i = 0; i < problem.size(); ++i)
            for (std::size_t k = 0; const int j : problem.neighbours(i))
                if (const double q = problem.couplings(i)[k++]; band.low <= q && q <= band.high) {
                    neighbours_[i].push_back(j);
                    state(i, j) = State::open;
                }
    }

    /// Cliques that share no pair, the largest first. None, if the graph is too tangled.
    std::vector<Group> cliques() && {
        std::vector<Group> grown, kept;
        for (int u = 0; u < std::ssize(neighbours_); ++u)
            for (const int v : neighbours_[u]) {
                if (state(u, v) != State::open) continue;
                mark(grown.emplace_back(grow(u, v)), State::seen);
                if (work_ < 0) return {};
            }
        std::ranges::stable_sort(grown, std::greater(), &Group::size);
        for (Group& clique : grown) {
            const auto shares_a_pair = [&](int u) {
                return std::ranges::any_of(clique,
                                           [&](int v) { return state(u, v) == State::taken; });
            };
            if (std::ranges::any_of(clique, shares_a_pair)) continue;
            mark(clique, State::taken);
            kept.push_back(std::move(clique));
        }
        return kept;
    }

private:
    enum class State : std::int8_t { absent, open, seen, taken };

    State& state(int u, int v) { return states_[u * neighbours_.size() + v]; }
    std::ptrdiff_t links(int u, const Group& others) {
        work_ -= std::ssize(others);
        poller_.spend(std::ssize(others));
        return std::ranges::count_if(others, [&](int v) { return state(u, v) != State::absent; });
    }
    void mark(const Group& clique, State mark) {
        for (const int u : clique)
            for (const int v : clique)
                if (u != v) state(u, v) = mark;
    }

    /// Greedily, from the common neighbours that have the most links among themselves.
    Group grow(int u, int v) {
        Group clique = {u, v}, common;
        for (const int w : neighbours_[u])
            if (links(w, clique) == 2) common.push_back(w);
        std::vector<std::pair<std::ptrdiff_t, int>> ranked;
        for (const int w : common) ranked.emplace_back(-links(w, common), w);
        std::ranges::sort(ranked);
        for (const auto& [rank, w] : ranked)
            if (links(w, clique) == std::ssize(clique)) clique.push_back(w);
        std::ranges::sort(clique);
        return clique;
    }

    std::vector<std::vector<int>> neighbours_;
    std::vector<State> states_;
    std::int64_t work_;
    StopPoller& poller_;
};

/// About how many cliques of this size a random graph with as many pairs would have.
double chance_cliques(int n, std::int64_t pairs, std::size_t size) {
    double log_count = double(pairs_among(size)) * std::log(double(pairs) / double(pairs_among(n)));
    for (int k = 0; k < int(size); ++k) log_count += std::log(double(n - k) / (k + 1));
    return std::exp(log_count);
}

std::int64_t pairs_within(const std::vector<Group>& groups, std::size_t least_size) {
    std::int64_t pairs = 0;
    for (const Group& group : groups)
        if (group.size() >= least_size) pairs += pairs_among(group.size());
    return pairs;
}

/// The share of the variables that are in a group, or 0 if one is in too many.
double coverage(const std::vector<Group>& groups, int n) {
    std::vector<int> counts(n);
    for (const Group& group : groups)
        for (const int i : group)
            if (++counts[i] > presolve::tuning::most_groups_of_a_variable) return 0;
    return 1 - double(std::ranges::count(counts, 0)) / n;
}

/// Either the groups are all of the band, or the objective has couplings in it too, and the groups
/// stand out by their size.
std::vector<Group> groups_of(const Problem& problem, const Band& band, StopPoller& poller) {
    namespace tuning = presolve::tuning;
    const int n = problem.size();
    const auto pairs = double(band.pairs);
    std::vector<Group> groups = BandGraph(problem, band, poller).cliques();
    const bool is_small = band.pairs < tuning::least_irregular_pairs;
    if (pairs_within(groups, 2) == band.pairs &&
        double(pairs_within(groups, 3)) >=
            (is_small ? 1 : tuning::least_share_beyond_pairs) * pairs &&
        coverage(groups, n) >= (is_small ? 1 : tuning::least_plain_coverage))
        return groups;
    // A band with most of the couplings is an unweighted graph, and those have cliques of their
    // own.
    if (2 * pairs > tuning::most_mixed_share * double(problem.nonzeros())) return {};
    std::erase_if(groups, [&](const Group& group) {
        return chance_cliques(n, band.pairs, group.size()) > tuning::most_chance_cliques;
    });
    if (coverage(groups, n) < tuning::least_mixed_coverage) return {};
    return groups;
}

HiddenRow weighed_group(const Problem& problem, const Group& group) {
    HiddenRow hidden;
    std::vector<double> couplings;
    for (const int i : group) {
        hidden.row.entries.push_back({i, 1});
        for (std::size_t k = 0; k < problem.neighbours(i).size(); ++k)
            if (std::ranges::binary_search(group, problem.neighbours(i)[k]))
                couplings.push_back(problem.couplings(i)[k]);
    }
    hidden.weight = 4 * median_of(std::move(couplings));
    return hidden;
}

}  // namespace

std::vector<HiddenRow> find_groups(const Problem& problem, StopPoller& poller) {
    std::vector<HiddenRow> rows;
    double floor = 0, ceiling = infinity;
    for (const Band& band : find_bands(problem, poller)) {
        if (band.high >= ceiling || band.high < floor) continue;
        const std::vector<Group> groups = groups_of(problem, band, poller);
        if (groups.empty()) continue;
        for (const Group& group : groups) rows.push_back(weighed_group(problem, group));
        floor = std::max(floor, presolve::tuning::least_weight_ratio * band.low);
        ceiling = band.low;
    }
    return rows;
}

}  // namespace bqpgap
