#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>
#include <random>
#include <vector>

#include "heuristics/kernels/sweeps.hpp"
#include "heuristics/spin_graph.hpp"
#include "heuristics/tuning.hpp"

namespace bqpgap {

/// Metropolis takes a rise that is below the temperature times an exponential variate. These are
/// tables of such products for a geometric ladder of temperatures, so a sweep computes none.
///
/// Each spin has a temperature of its own, in proportion to the norm of its weights. Otherwise the
/// heavy spins would freeze while all the others are still random.
template <class Int>
class Temperatures {
public:
    explicit Temperatures(const SpinGraph& graph) {
        const double mean_degree = static_cast<double>(graph.arc_count()) / graph.size();
        for (int spin = 0; spin < graph.size(); ++spin) {
            double squares = 0;
            for (const SpinGraph::Arc arc : graph.arcs(spin))
                squares += static_cast<double>(arc.weight) * arc.weight;
            const auto degree = static_cast<double>(graph.arcs(spin).size());
            const double boost =
                std::pow((degree + 1) / (mean_degree + 1), heuristics::tuning::degree_exponent);
            // A flip changes the sum by twice its gain.
            warmths_.push_back(level_of(std::max(1.0, std::sqrt(squares)) * boost / 2 / coldest));
        }
        hottest_ = std::min(std::ranges::max(warmths_), level_of(limit / coldest));
        fill_tables();
    }

    /// The level for a temperature from 0 to 1, where 1 is the norm of a spin's weights.
    static int level_of(double temperature) {
        return static_cast<int>(std::lround(heuristics::tuning::levels_per_octave *
                                            std::log2(std::max(temperature, 0x1p-64))));
    }

    kernels::Thresholds<Int> thresholds(std::uint64_t seed) const {
        return {.tables = tables_.data(),
                .hottest = hottest_,
                .warmths = warmths_.data(),
                .noise = seed};
    }

private:
    static constexpr int places = 1 << kernels::threshold_bits;
    /// The temperature of the first table, which takes no rise at all.
    static constexpr double coldest = 1.0 / 16;
    static constexpr double limit = std::numeric_limits<Int>::max();

    void fill_tables() {
        std::vector<double> variates(places);
        std::mt19937_64 random(places);
        for (int k = 0; k < places; ++k) {
            variates[k] = -std::log((k + 0.5) / places);
            std::swap(variates[k], variates[random() % (k + 1)]);
        }
        for (int level = 0; level <= hottest_; ++level) {
            const double temperature =
                coldest * std::exp2(level / heuristics::tuning::levels_per_octave);
            for (int k = 0; k < kernels::threshold_stride; ++k) {
                const double rise = std::min(limit - 1, temperature * variates[k % places]);
                tables_.push_back(static_cast<Int>(-1 - static_cast<Int>(rise)));
            }
        }
    }

    std::vector<int> warmths_;
    int hottest_ = 0;
    std::vector<Int> tables_;
};

}  // namespace bqpgap
