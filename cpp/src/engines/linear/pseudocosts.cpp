#include "engines/linear/pseudocosts.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "engines/linear/tuning.hpp"

namespace bqpgap::linear {

void Pseudocosts::record(int i, double value, int sign, double rise) {
    const double distance = 1 - sign * value;
    if (!(distance > tuning::least_fraction && std::isfinite(rise))) return;
    for (Mean* mean : {&sides_[i][sign > 0 ? 1 : 0], &overall_}) {
        mean->total += std::max(rise, 0.0) / distance;
        ++mean->count;
    }
}

int Pseudocosts::choose(const std::vector<double>& values, const std::vector<double>& prices,
                        const Point& fixed) const {
    const int n = static_cast<int>(sides_.size());
    const auto is_fractional = [&](int i) {
        return 1 - std::abs(values[i]) > tuning::least_fraction;
    };
    Mean price;
    for (int i = 0; i < n; ++i)
        if (fixed[i] == 0 && is_fractional(i)) price = {price.total + prices[i], price.count + 1};
    const double usual = overall_.total > 0 ? overall_.or_else(1) : 1;

    int best = -1;
    std::tuple<bool, double> best_score;
    for (int i = 0; i < n; ++i) {
        if (fixed[i] != 0) continue;
        const double guess = usual * (price.total > 0 ? prices[i] / price.or_else(1) : 1);
        const auto promise = [&](int side, double distance) {
            return std::max(sides_[i][side].or_else(guess) / usual, tuning::least_promise) *
                   distance;
        };
        const std::tuple score(is_fractional(i),
                               promise(0, 1 + values[i]) * promise(1, 1 - values[i]));
        if (best >= 0 && score <= best_score) continue;
        best = i;
        best_score = score;
    }
    return best;
}

}  // namespace bqpgap::linear
