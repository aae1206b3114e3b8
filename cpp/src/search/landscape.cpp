#include "search/landscape.hpp"

#include <algorithm>
#include <bit>
#include <cstdlib>

#include "linalg/rounding.hpp"

namespace bqpgap {

Landscape::Landscape(const Problem& problem) : problem_(problem) {
    const double unit = binary_scale(problem.magnitude());
    std::uint64_t bits = 0;
    const auto scaled = [&](double value) {
        const auto integer = static_cast<std::int64_t>(value / unit * 0x1p60);
        bits |= integer;
        return integer;
    };
    couplings_.reserve(problem.nonzeros());
    for (int i = 0; i < size(); ++i) {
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

std::vector<std::int64_t> Landscape::fields(const Point& x) const {
    std::vector<std::int64_t> result = linear_;
    for (int i = 0; i < size(); ++i) {
        const std::int64_t* coupling = couplings(i);
        std::int64_t total = 0;
        for (const int j : neighbours(i)) total += *coupling++ * x[j];
        result[i] += total;
    }
    return result;
}

void Landscape::flip(int i, Point& x, std::vector<std::int64_t>& fields) const {
    x[i] = static_cast<std::int8_t>(-x[i]);
    const std::int64_t change = 2 * x[i];
    const std::int64_t* coupling = couplings(i);
    for (const int j : neighbours(i)) fields[j] += change * *coupling++;
}

}  // namespace bqpgap
