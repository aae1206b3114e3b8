#include "presolve/thinning.hpp"

#include <numeric>

#include "bqpgap/matrix.hpp"
#include "linalg/rounding.hpp"
#include "presolve/tuning.hpp"

namespace bqpgap {
namespace {

/// Setting the one at i adds slope_i + Σ q_ij z_j to f.
class Thinning {
public:
    Thinning(const Problem& problem, const std::vector<HiddenRow>& groups, int hot)
        : groups_(groups),
          q_(problem.size(), problem.size()),
          grouped_(problem.size()),
          // A fall is a sum of under 3n numbers, whose sizes add up to under 16 magnitudes. Each
          // of its up to m + 1 parts is a sum of terms of f, which are uncertain.
          margin_(16 * accumulated_roundoff(3.0 * problem.size() + 8) * problem.magnitude() +
                  16 * problem.uncertainty()) {
        for (int i = 0; i < problem.size(); ++i) {
            double slope = 4 * hot * problem.linear()[i];
            for (std::size_t k = 0; const int j : problem.neighbours(i)) {
                q_(j, i) = 8 * problem.couplings(i)[k++];
                slope -= q_(j, i) / 2;
            }
            slopes_.push_back(slope);
        }
        for (const HiddenRow& group : groups) {
            largest_ = std::max(largest_, group.row.entries.size());
            for (const auto& entry : group.row.entries) grouped_[entry.variable] = true;
        }
    }

    std::size_t largest() const { return largest_; }

    /// Whether the term of a group is positive for this pair, whatever m is.
    bool pair_gains(const HiddenRow& own, int u, int v) const {
        const auto mean = [&](int j) { return (q_(j, u) + q_(j, v)) / 2; };
        double common = (slopes_[u] + slopes_[v]) / 2;
        for (int j = 0; j < std::ssize(grouped_); ++j)
            if (!grouped_[j]) common += std::min(mean(j), 0.0);
        std::vector<double> falls(own.row.entries.size() + 1, common), values;
        for (const HiddenRow& other : groups_) {
            if (&other == &own) continue;
            values.assign(std::max(falls.size(), other.row.entries.size()), 0.0);
            for (std::size_t k = 0; const auto& entry : other.row.entries)
                values[k++] = std::min(mean(entry.variable), 0.0);
            std::ranges::sort(values);
            std::partial_sum(values.begin(), values.end(), values.begin());
            for (std::size_t m = 2; m < falls.size(); ++m)
                falls[m] += std::min(values[m - 2], (1 - 0.5 / double(m)) * values[m - 1]);
        }
        for (std::size_t m = 2; m < falls.size(); ++m)
            if (!(falls[m] + double(m - 1) * q_(u, v) > double(m) * margin_)) return false;
        return true;
    }

private:
    const std::vector<HiddenRow>& groups_;
    Matrix q_;
    std::vector<double> slopes_;
    std::vector<bool> grouped_;
    std::size_t largest_ = 0;
    double margin_;
};

}  // namespace

bool thinning_never_costs(const Problem& problem, const std::vector<HiddenRow>& groups, int hot,
                          Control& control) {
    const Thinning thinning(problem, groups, hot);
    if (thinning.largest() > presolve::tuning::most_thinned_size) return false;
    for (const HiddenRow& group : groups)
        for (const auto& u : group.row.entries) {
            for (const auto& v : group.row.entries)
                if (u < v && !thinning.pair_gains(group, u.variable, v.variable)) return false;
            if (control.should_stop()) return false;
        }
    return true;
}

}  // namespace bqpgap
