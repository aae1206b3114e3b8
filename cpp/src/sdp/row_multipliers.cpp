// The method of multipliers, with one sweep of the mixing method for each of its steps. Variable i
// is a unit vector v_i, whose first entry stands for x_i. The square of a row is never multiplied
// out: its residual is kept up to date instead.
#include "sdp/row_multipliers.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "linalg/norms.hpp"
#include "linalg/tridiagonal.hpp"
#include "runtime/stop_poller.hpp"
#include "sdp/tuning.hpp"

namespace bqpgap {
namespace {

class MultiplierMethod {
public:
    MultiplierMethod(const Problem& problem, const std::vector<const Constraint*>& rows,
                     double penalty, StopPoller& poller)
        : problem_(problem),
          poller_(poller),
          penalty_(penalty),
          vectors_(problem.size()),
          columns_(problem.size()) {
        const std::vector<double> random =
            random_direction(vectors_.size() * sdp::tuning::multiplier_rank);
        // The first entries start at 0, so the residuals start at -b.
        for (std::size_t i = 0; i < vectors_.size(); ++i)
            std::copy_n(&random[i * sdp::tuning::multiplier_rank], sdp::tuning::multiplier_rank - 1,
                        &vectors_[i][1]);
        for (const Constraint* row : rows) {
            poller.spend(problem.size());
            for (int i = 0; i < problem.size(); ++i)
                if (row->a[i] != 0) columns_[i].emplace_back(states_.size(), row->a[i]);
            states_.push_back({row->equality, -row->b});
        }
    }

    void step() {
        for (int i = 0; i < problem_.size(); ++i) move(i);
        for (RowState& row : states_) row.multiplier = slope(row);
    }

    double multiplier(std::size_t r) const { return states_[r].multiplier; }

private:
    using UnitVector = std::array<double, sdp::tuning::multiplier_rank>;
    struct RowState {
        bool equality;
        double residual;
        double multiplier = 0;
    };

    /// The derivative of the augmented Lagrangian by the row's residual.
    double slope(const RowState& row) const {
        const double value = row.multiplier + 2 * penalty_ * row.residual;
        return row.equality ? value : std::max(value, 0.0);
    }

    void move(int i) {
        poller_.spend(20 + 4 * (std::ssize(problem_.neighbours(i)) + std::ssize(columns_[i])));
        UnitVector field = {problem_.linear()[i]};
        const double* coupling = problem_.couplings(i).data();
        for (const int j : problem_.neighbours(i)) {
            for (int k = 0; k < sdp::tuning::multiplier_rank; ++k)
                field[k] += *coupling * vectors_[j][k];
            ++coupling;
        }
        for (const auto& [r, a] : columns_[i]) field[0] += a * slope(states_[r]) / 2;
        const double length = two_norm(field), before = vectors_[i][0];
        if (!(length > 0)) return;
        for (int k = 0; k < sdp::tuning::multiplier_rank; ++k) vectors_[i][k] = -field[k] / length;
        for (const auto& [r, a] : columns_[i]) states_[r].residual += a * (vectors_[i][0] - before);
    }

    const Problem& problem_;
    StopPoller& poller_;
    double penalty_;
    std::vector<UnitVector> vectors_;
    std::vector<std::vector<std::pair<std::size_t, double>>> columns_;
    std::vector<RowState> states_;
};

}  // namespace

std::vector<double> estimate_row_multipliers(const Problem& problem,
                                             const std::vector<const Constraint*>& rows,
                                             double scale, Control& control) {
    std::vector<double> mean(rows.size());
    // Where -x is as good as x, so is -m as m, and the bound is concave in m.
    const auto is_symmetric = [](const Constraint* row) { return row->equality && row->b == 0; };
    if (!problem.has_linear() && std::ranges::all_of(rows, is_symmetric)) return mean;

    StopPoller poller(control);
    const bool finished = unless_stopped([&] {
        MultiplierMethod method(problem, rows, scale / 2, poller);
        for (int sweep = 0; sweep < sdp::tuning::multiplier_sweeps; ++sweep) {
            method.step();
            for (std::size_t r = 0; r < rows.size() && 2 * sweep >= sdp::tuning::multiplier_sweeps;
                 ++r)
                mean[r] += 2 * method.multiplier(r) / sdp::tuning::multiplier_sweeps;
        }
    });
    return finished ? mean : std::vector<double>(rows.size());
}

}  // namespace bqpgap
