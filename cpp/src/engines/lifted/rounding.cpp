#include "engines/lifted/rounding.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

namespace bqpgap::lifted {

Point round_moments(const Model& model, const Matrix& moments, double noise,
                    std::mt19937_64& random) {
    const int n = model.n;
    std::vector<double> rooms;
    std::vector<std::vector<Row::Entry>> uses(n);
    std::vector<bool> needed(n);  // Whether an equality asks for ones among its variables.
    for (const auto* rows : {&model.equalities, &model.inequalities})
        for (const Row& row : *rows) {
            if (row.entries.empty() || row.is_clique) continue;
            const bool equality = rows == &model.equalities;
            const Row capped = equality && row.side < 0 ? row.negated() : row;
            for (const auto& [i, value] : capped.entries) {
                if (value > 0) uses[i].push_back({static_cast<int>(rooms.size()), value});
                if (value > 0 && equality && capped.side > 0) needed[i] = true;
            }
            rooms.push_back(capped.room());
        }

    // The score of z_j is its mean chance given each of the ones so far.
    std::normal_distribution<> normal;
    std::vector<double> scores(n), factors(n);
    std::vector<int> open(n);
    double expected = 0;
    for (int i = 0; i < n; ++i) {
        scores[i] = moments(i, i);
        expected += moments(i, i);
        factors[i] = std::exp(noise * normal(random));
        open[i] = i;
    }
    std::vector<std::int8_t> z(n);
    for (int ones = 0; !open.empty();) {
        const auto best =
            std::ranges::max_element(open, {}, [&](int i) { return scores[i] * factors[i]; });
        const int i = *best;
        open.erase(best);
        if (!needed[i] && ones + 0.5 > expected) continue;
        if (std::ranges::any_of(uses[i], [&](Row::Entry e) { return e.value > rooms[e.index]; }))
            continue;
        z[i] = 1;
        ++ones;
        for (const auto& [row, value] : uses[i]) rooms[row] -= value;
        std::erase_if(open, [&](int j) { return model.in_conflict(i, j); });
        for (const int j : open) scores[j] += moments(j, i) / std::max(moments(i, i), 1e-3);
    }
    return model.point(z);
}

int branching_variable(const Matrix& moments, const Point& forced) {
    std::vector<double> scores(moments.rows());
    for (int i = 0; i < moments.rows(); ++i)
        for (int j = 0; j < moments.rows(); ++j) {
            const double covariance = moments(j, i) - moments(i, i) * moments(j, j);
            scores[i] += covariance * covariance;
        }
    for (int i = 0; i < moments.rows(); ++i)
        if (forced[i] != 0) scores[i] = -1;
    return static_cast<int>(std::ranges::max_element(scores) - scores.begin());
}

}  // namespace bqpgap::lifted
