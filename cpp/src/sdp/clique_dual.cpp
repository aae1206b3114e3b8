#include "sdp/clique_dual.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/norms.hpp"
#include "linalg/rounding.hpp"
#include "sdp/clique_separation.hpp"
#include "sdp/random_rows.hpp"
#include "sdp/tuning.hpp"

namespace bqpgap {
namespace {

/// Copies the upper triangle to the lower, in tiles that stay in the cache.
void mirror_upper(AlignedVector<float>& A, int stride) {
    for (int first = 0; first < stride; first += kernels::padding)
        for (int j = first + 1; j < stride; ++j)
            for (int i = first; i < std::min(j, first + kernels::padding); ++i)
                A[j * stride + i] = A[i * stride + j];
}

}  // namespace

CliqueDual::CliqueDual(const Matrix& C)
    : C_(C),
      n_(C.rows()),
      stride_(kernels::padded_order(n_)),
      unit_(binary_scale(largest_entry(C))),
      objective_(stride_ * stride_),
      rows_(stride_ * kernels::wide_rank),
      X_(objective_.size()),
      diagonal_(n_) {
    fill_random_rows(rows_, n_, kernels::wide_rank, random_);
}

kernels::UnitVectors CliqueDual::vectors(AlignedVector<float>& rows) const {
    return {rows.data(), n_, stride_, kernels::wide_rank};
}

double CliqueDual::step_cost() const { return 5.0 * n_ * n_ + 50.0 * double(cliques_.size()); }

/// Like `subtract`, it leaves the lower triangle stale.
void CliqueDual::set_objective(float weight) {
    for (int i = 0; i < n_; ++i)
        for (int j = i + 1; j < n_; ++j) objective_[i * stride_ + j] = float(C_(j, i) / unit_);
    for (const Clique& clique : cliques_) subtract(clique, weight * clique.multiplier);
}

void CliqueDual::subtract(const Clique& clique, float multiplier) {
    float* entries = objective_.data();
    clique.for_each_pair([=, stride = stride_](int i, int j, float sign) {
        entries[i * stride + j] -= sign * (0.5F * multiplier);
    });
}

void CliqueDual::sweep(AlignedVector<float>& rows, float momentum, Isa isa) {
    kernels::dispatch(isa, [&]<Isa I> {
        kernels::sweep_rows<I>(objective_.data(), vectors(rows), momentum, diagonal_.data());
    });
}

void CliqueDual::separate(float pace, Control& control) {
    mirror_upper(X_, stride_);
    std::erase_if(cliques_, [](const Clique& old) { return !(old.multiplier > 0); });
    add_violated_cliques(cliques_, X_.data(), n_, stride_, random_, control);

    // A row gives way in inverse proportion to its multiplier, and all its cliques pull on it.
    std::vector<float> loads(n_);
    for (const Clique& clique : cliques_)
        for (const int literal : clique.members())
            loads[literal / 2] += 1 / (diagonal_[literal / 2] + 1e-12F);
    lengths_.clear();
    slacks_.clear();
    for (const Clique& clique : cliques_) {
        float load = 0;
        for (const int literal : clique.members()) load += loads[literal / 2];
        lengths_.push_back(pace * sdp::tuning::clique_step / load);
        slacks_.push_back(slack(clique, X_.data(), stride_));
    }
}

double CliqueDual::improve(int steps, float pace, Control& control) {
    set_objective(1);
    double cost = 0;
    for (int step = 0; step < steps && !control.should_stop(); ++step) {
        mirror_upper(objective_, stride_);
        sweep(rows_, 0, control.isa());
        kernels::dispatch(control.isa(),
                          [&]<Isa I> { kernels::gram_matrix<I>(vectors(rows_), X_.data()); });
        if (step % sdp::tuning::steps_per_clique_search == 0) separate(pace, control);
        for (std::size_t k = 0; k < cliques_.size(); ++k) {
            Clique& clique = cliques_[k];
            const float now = slack(clique, X_.data(), stride_);
            const float change = std::max(lengths_[k] * (slacks_[k] - 2 * now), -clique.multiplier);
            clique.multiplier += change;
            if (change != 0) subtract(clique, change);
            slacks_[k] = now;
        }
        cost += step_cost();
    }
    return cost;
}

Multipliers CliqueDual::multipliers(float weight, Control& control) {
    set_objective(weight);
    mirror_upper(objective_, stride_);
    AlignedVector<float> rows = rows_;
    for (int done = 0;
         done < sdp::tuning::clique_fitting_sweeps && (done == 0 || !control.should_stop()); ++done)
        sweep(rows, sdp::tuning::clique_fitting_momentum, control.isa());

    Multipliers result{.diagonal = {}, .triangles = {}, .unit = unit_};
    for (const float multiplier : diagonal_) result.diagonal.push_back(multiplier * unit_);
    for (Clique clique : cliques_) {
        clique.multiplier *= weight;
        if (clique.multiplier > 0) result.add(clique);
    }
    return result;
}

}  // namespace bqpgap
