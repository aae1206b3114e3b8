#include "heuristics/population.hpp"

#include <algorithm>
#include <climits>
#include <utility>

#include "heuristics/tuning.hpp"

namespace bqpgap {
namespace {

int count_differences(const Point& a, const Point& b) {
    int count = 0;
    for (std::size_t i = 0; i < a.size(); ++i) count += a[i] != b[i] ? 1 : 0;
    return count;
}

int distance_up_to_sign(const Point& a, const Point& b) {
    const int count = count_differences(a, b);
    return std::min(count, static_cast<int>(a.size()) + 1 - count);
}

}  // namespace

void Population::select(std::vector<Member> newcomers, int spacing, StopPoller& poller) {
    // Newcomers win ties, so that the population drifts along a plateau.
    std::vector<Member> waiting = std::move(newcomers);
    waiting.insert(waiting.end(), members_.begin(), members_.end());
    std::ranges::stable_sort(waiting, {}, &Member::value);

    // Distances to the nearest that is kept, which are measured only as far as they are needed.
    std::vector<Member> kept;
    std::vector<int> distances(waiting.size(), INT_MAX);
    std::vector<std::size_t> measured(waiting.size());
    const auto distance = [&](std::size_t k, int least) {
        for (; measured[k] < kept.size() && distances[k] >= least; ++measured[k]) {
            distances[k] =
                std::min(distances[k], distance_up_to_sign(waiting[k].x, kept[measured[k]].x));
            poller.spend(std::ssize(waiting[k].x) / 4);
        }
        return distances[k];
    };
    for (int least = spacing; least > 0; least /= 2)
        for (std::size_t k = 0; k < waiting.size(); ++k)
            if (kept.size() < heuristics::tuning::population && distance(k, least) >= least) {
                kept.push_back(std::move(waiting[k]));
                distances[k] = 0;
            }
    members_ = std::move(kept);
}

void inherit(Point& child, const Point& first, const Point& second) {
    const int sign = 2 * count_differences(first, second) > std::ssize(child) ? -1 : 1;
    std::int8_t* x = child.data();
    const std::int8_t *a = first.data(), *b = second.data();
    for (std::ptrdiff_t i = 0, size = std::ssize(child); i < size; ++i)
        x[i] = a[i] == sign * b[i] ? a[i] : x[i];
}

Point random_point(int size, std::mt19937_64& random) {
    Point x(size);
    std::uint64_t bits = 0;
    for (int i = 0; i < size; ++i, bits >>= 1) {
        if (i % 64 == 0) bits = random();
        x[i] = static_cast<std::int8_t>(2 * static_cast<int>(bits & 1) - 1);
    }
    return x;
}

}  // namespace bqpgap
