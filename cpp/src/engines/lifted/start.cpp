#include "engines/lifted/start.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "engines/lifted/tuning.hpp"

namespace bqpgap::lifted {
namespace {

/// Moves the lower triangle of Y to what normal variables with those moments would have, given that
/// z_k = value. That keeps it semidefinite and on the equalities.
void condition_moments(Matrix& Y, int k, int value) {
    const int n = Y.rows() - 1;
    const double variance = Y(k, k) - Y(n, k) * Y(n, k);
    if (!(variance > tuning::least_variance)) return;
    std::vector<double> means(n + 1), moved(n + 1), covariances(n + 1);
    for (int i = 0; i <= n; ++i) {
        means[i] = Y(n, i);
        covariances[i] = Y(std::max(i, k), std::min(i, k)) - means[i] * Y(n, k);
        moved[i] = means[i] + covariances[i] * (value - Y(n, k)) / variance;
    }
    for (int j = 0; j <= n; ++j)
        for (int i = j; i <= n; ++i)
            Y(i, j) += moved[i] * moved[j] - means[i] * means[j] -
                       covariances[i] * covariances[j] / variance;
}

}  // namespace

Start::Start(Restriction where, Point polarity, const Iterate& iterate, History history)
    : restriction_(std::move(where)),
      polarity_(std::move(polarity)),
      penalty_(iterate.penalty),
      history_(std::move(history)) {
    const int order = iterate.primal.rows();
    const auto narrowed = [](double value) { return std::abs(value) < 1e30 ? float(value) : 0; };
    primal_.reserve(std::size_t(order) * (order + 1) / 2);
    dual_.reserve(primal_.capacity());
    for (int j = 0; j < order; ++j)
        for (int i = j; i < order; ++i) {
            primal_.push_back(narrowed(iterate.primal(i, j)));
            dual_.push_back(narrowed(iterate.dual(i, j) / penalty_));
        }
    for (const Cut& cut : iterate.cuts)
        if (cut.multiplier > 0) cuts_.emplace_back(cut.key, cut.multiplier);
}

std::size_t Start::bytes() const {
    return 2 * sizeof(float) * primal_.size() + sizeof(cuts_[0]) * cuts_.capacity() +
           sizeof(int) * restriction_.size();
}

Iterate Start::iterate(const Restriction& restriction, const Model& model) const {
    const Restriction step = restriction.after(restriction_);
    const int old = step.size(), n = model.n;
    // The literal that each old w_i has become.
    std::vector<int> codes;
    for (int i = 0; i <= old; ++i) {
        const auto [index, sign] = step.literal(i);
        const int turn = (i < old ? polarity_[i] : 1) * (index < n ? model.polarity[index] : 1);
        codes.push_back(literal_code(index, sign * turn < 0));
    }

    Matrix primal(old + 1, old + 1);
    for (int j = 0, next = 0; j <= old; ++j)
        for (int i = j; i <= old; ++i) primal(i, j) = primal_[next++];
    // The ones first, since they imply most of the zeros.
    for (const int value : {1, 0})
        for (int i = 0; i < old; ++i)
            if (codes[i] == literal_code(n, value == 0)) condition_moments(primal, i, value);

    // The primal keeps the rows of the variables that are left. The dual is a quadratic form, into
    // which the literals are substituted.
    Iterate next{Matrix(n + 1, n + 1), Matrix(n + 1, n + 1), {}, penalty_};
    const auto add = [&](int i, int j, double value) {
        next.dual(std::max(i, j), std::min(i, j)) += i == j ? 2 * value : value;
    };
    const std::vector<int> kept = step.representatives();
    std::size_t place = 0;
    for (int j = 0; j <= old; ++j)
        for (int i = j; i <= old; ++i, ++place) {
            const int a = codes[i] / 2, b = codes[j] / 2;
            const int sign_a = 1 - 2 * (codes[i] % 2), sign_b = 1 - 2 * (codes[j] % 2);
            if (kept[a] == i && kept[b] == j) next.primal(a, b) = primal(i, j);
            const double value = penalty_ * dual_[place] * (i == j ? 0.5 : 1);
            add(a, b, sign_a * sign_b * value);
            if (sign_a < 0) add(n, b, sign_b * value);
            if (sign_b < 0) add(a, n, sign_a * value);
            if (sign_a < 0 && sign_b < 0) add(n, n, value);
        }

    std::map<CutKey, double> merged;
    for (auto [key, multiplier] : cuts_) {
        const int count = key.kind == CutKey::Kind::triangle  ? 3
                          : key.kind == CutKey::Kind::product ? 1
                                                              : 0;
        for (int k = 0; k < count; ++k)
            key.literals[k] = codes[key.literals[k] / 2] ^ (key.literals[k] % 2);
        merged[key.normalised()] += multiplier;
    }
    for (const auto& [key, multiplier] : merged)
        if (Cut cut = make_cut(model, key, multiplier); !cut.slack.terms.empty())
            next.cuts.push_back(std::move(cut));
    return next;
}

History Start::history(const Restriction& restriction) const {
    return restriction.codes() == restriction_.codes() ? history_ : History{{}, false};
}

}  // namespace bqpgap::lifted
