#include "engines/lifted/separation.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <set>
#include <utility>

#include "engines/lifted/tuning.hpp"

namespace bqpgap::lifted {
namespace {

/// Keeps the most violated of the cuts that it is offered.
class MostViolated {
public:
    explicit MostViolated(int count) : count_(count) {}

    double threshold() const { return threshold_; }
    void offer(double violation, const CutKey& key) {
        if (!(violation > threshold_)) return;
        kept_.emplace_back(violation, key.normalised());
        if (kept_.size() >= 2 * count_) trim();
    }
    void add_to(const Model& model, std::set<CutKey>& known, std::vector<Cut>& cuts) {
        trim();
        for (const auto& [violation, key] : kept_)
            if (known.insert(key).second) cuts.push_back(make_cut(model, key));
    }

private:
    using Candidate = std::pair<double, CutKey>;

    void trim() {
        if (kept_.size() <= count_) return;
        std::ranges::nth_element(kept_, kept_.begin() + std::ptrdiff_t(count_), std::greater(),
                                 &Candidate::first);
        threshold_ = kept_[count_].first;
        kept_.resize(count_);
    }

    std::size_t count_;
    double threshold_ = tuning::least_violation;
    std::vector<Candidate> kept_;
};

double find_products(const Model& model, const Matrix& Y, MostViolated& found) {
    const int n = model.n;
    double cost = 0;
    std::vector<double> slacks(n);
    for (int k = 0; k < std::ssize(model.inequalities); ++k) {
        const Row& row = model.inequalities[k];
        // The products of a single conflict are triangles.
        if (row.entries.empty() || (row.is_clique && row.entries.size() == 2)) continue;
        double slack = row.side + row.tolerance;
        for (int j = 0; j < n; ++j) slacks[j] = slack * Y(j, j);
        for (const auto& [i, value] : row.entries) {
            slack -= value * Y(i, i);
            for (int j = 0; j < n; ++j) slacks[j] -= value * Y(j, i);
        }
        for (int j = 0; j < n; ++j) {
            found.offer(-slacks[j], {CutKey::Kind::product, k, {literal_code(j)}});
            found.offer(slacks[j] - slack, {CutKey::Kind::product, k, {literal_code(j, true)}});
        }
        cost += n * (3 + 0.5 * double(row.entries.size()));
    }
    return cost;
}

/// The triangles through the constant, but for z_i z_j >= 0, which the projection keeps.
void find_mccormick(int n, const Matrix& Y, MostViolated& found) {
    const auto offer = [&](double violation, int a, int b) {
        found.offer(violation, {CutKey::Kind::triangle, 0, {a, b, literal_code(n)}});
    };
    for (int i = 0; i < n; ++i)
        for (int j = 0; j < i; ++j) {
            offer(Y(j, i) - Y(i, i), literal_code(i), literal_code(j, true));
            offer(Y(j, i) - Y(j, j), literal_code(i, true), literal_code(j));
            offer(Y(i, i) + Y(j, j) - 1 - Y(j, i), literal_code(i, true), literal_code(j, true));
        }
}

void find_triangles(int n, const Matrix& Y, MostViolated& found) {
    std::vector<double> z(n);
    for (int i = 0; i < n; ++i) z[i] = Y(i, i);
    for (int i = 0; i < n; ++i)
        for (int j = 0; j < i; ++j)
            for (int k = 0; k < j; ++k) {
                const double ij = Y(j, i), ik = Y(k, i), jk = Y(k, j);
                const std::array violations = {ij + ik - jk - z[i], ij + jk - ik - z[j],
                                               ik + jk - ij - z[k],
                                               z[i] + z[j] + z[k] - ij - ik - jk - 1};
                if (std::max(std::max(violations[0], violations[1]),
                             std::max(violations[2], violations[3])) <= found.threshold())
                    continue;
                for (int odd = 0; odd < 4; ++odd)
                    found.offer(violations[odd],
                                {CutKey::Kind::triangle,
                                 0,
                                 {literal_code(i, odd == 0), literal_code(j, odd == 1),
                                  literal_code(k, odd == 2)}});
            }
}

}  // namespace

double separate(const Model& model, const Matrix& moments, bool triangles, std::vector<Cut>& cuts) {
    const int n = model.n;
    std::erase_if(cuts, [](const Cut& cut) { return !(cut.multiplier > 0); });
    std::set<CutKey> known;
    for (const Cut& cut : cuts) known.insert(cut.key);
    for (int k = 0; k < std::ssize(model.quadratic_slacks); ++k)
        if (const CutKey key{CutKey::Kind::quadratic, k}; !known.contains(key))
            cuts.push_back(make_cut(model, key));

    const int count = tuning::cuts_per_variable * n;
    MostViolated products(count), pairs(count), triples(count);
    const double cost = find_products(model, moments, products);
    find_mccormick(n, moments, pairs);
    if (triangles) find_triangles(n, moments, triples);
    for (MostViolated* found : {&products, &pairs, &triples}) found->add_to(model, known, cuts);
    return cost + (triangles ? 0.4 * n : 4) * n * n + 400 * double(cuts.size());
}

}  // namespace bqpgap::lifted
