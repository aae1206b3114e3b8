#include "heuristics/landscape.hpp"

#include <algorithm>
#include <bit>
#include <cstdlib>
#include <utility>

#include "linalg/rounding.hpp"

namespace bqpgap {

Landscape::Landscape(const Problem& problem, StopPoller* poller) : problem_(problem) {
    const double unit = binary_scale(problem.magnitude());
    std::uint64_t bits = 0;
    const auto scaled = [&](double value) {
        const auto integer = static_cast<std::int64_t>(value / unit * 0x1p60);
        bits |= integer;
        return integer;
    };
    couplings_.reserve(problem.nonzeros());
    for (int i = 0; i < size(); ++i) {
        if (poller != nullptr) poller->spend(10 + 5 * std::ssize(neighbours(i)));
        starts_.push_back(couplings_.size());
        linear_.push_back(scaled(problem.linear()[i]));
        std::int64_t row = std::abs(linear_.back());
        for (const double value : problem.couplings(i))
            row += std::abs(couplings_.emplace_back(scaled(value)));
        largest_field_ = std::max(largest_field_, row);
    }

    // Without their common trailing zeros, most integer data fit in 32 bits.
    const int zeros = bits == 0 ? 0 : std::countr_zero(bits);
    for (std::int64_t& value : couplings_) value >>= zeros;
    for (std::int64_t& value : linear_) value >>= zeros;
    largest_field_ >>= zeros;
}

Fields Landscape::fields(const Point& x) const {
    Fields result = linear_;
    for (int i = 0; i < size(); ++i) {
        const std::int64_t* coupling = couplings(i);
        std::int64_t total = 0;
        for (const int j : neighbours(i)) total += *coupling++ * x[j];
        result[i] += total;
    }
    return result;
}

std::int64_t Landscape::value(const Point& x, const Fields& fields) const {
    std::int64_t total = 0;
    for (int i = 0; i < size(); ++i) total += x[i] * (fields[i] + linear_[i]);
    return total;
}

void Landscape::flip(int i, Point& x, Fields& fields) const {
    x[i] = static_cast<std::int8_t>(-x[i]);
    const std::int64_t change = 2 * x[i];
    const std::int64_t* coupling = couplings(i);
    for (const int j : neighbours(i)) fields[j] += change * *coupling++;
}

std::int64_t Landscape::cross(Point& x, const Point& other) const {
    std::vector<char> agrees(size()), seen(size());
    for (int i = 0; i < size(); ++i) agrees[i] = x[i] == other[i] ? 1 : 0;
    std::int64_t change = 0;
    std::vector<int> cluster;
    for (int first = 0; first < size(); ++first) {
        if (std::exchange(seen[first], 1) != 0) continue;
        cluster.assign(1, first);
        std::int64_t gain = 0;
        for (std::size_t k = 0; k < cluster.size(); ++k) {
            const int i = cluster[k];
            const std::int64_t* coupling = couplings(i);
            gain += x[i] * linear_[i];
            for (const int j : neighbours(i)) {
                if (agrees[j] != agrees[i])
                    gain += *coupling * x[i] * x[j];
                else if (std::exchange(seen[j], 1) == 0)
                    cluster.push_back(j);
                ++coupling;
            }
        }
        if (gain <= 0) continue;
        for (const int i : cluster) x[i] *= -1;
        change -= 4 * gain;
    }
    return change;
}

}  // namespace bqpgap
