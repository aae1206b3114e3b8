// Meet in the middle (Horowitz and Sahni): list the subset sums of each half of the terms in
// order, and walk the two lists against each other. A sum within `resolution` of a listed one is
// left out, which bounds the lists. Each term then moves any sum by at most the largest distance
// that it bridged, and the total of those comes off the bound. On a grid they are only rounding.
#include "paper/exclusion/subset_sum.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "linalg/norms.hpp"
#include "linalg/rounding.hpp"
#include "paper/exclusion/low_rank_form.hpp"

namespace bqpgap {
namespace {

/// The lists hold at most about 2^this sums. Short ones are tried first.
constexpr int list_bits[] = {10, 14, 17, 20};
/// With no more terms than this, the search goes on until no sum is left out.
constexpr int most_listed_terms = 40;
/// The squared miss is exact when it is known to this share of |u|_1^2.
constexpr double exact_share = 1e-14;

/// The sums of the subsets of `weights`, which are not negative.
class SubsetSums {
public:
    struct Entry {
        double sum = 0;
        int link = -1;
    };

    SubsetSums(std::span<const double> weights, int bits, Control& control) {
        const double resolution = weights.size() <= bits ? 0 : std::ldexp(one_norm(weights), -bits);
        for (int term = 0; term < weights.size(); ++term) {
            if (control.should_stop()) {
                blur_ = infinity;
                return;
            }
            add(term, weights[term], resolution);
        }
    }

    const std::vector<Entry>& sorted() const { return sorted_; }
    /// Every subset has a sum within this of a listed one, apart from rounding.
    double blur() const { return blur_; }

    void flip_members(Entry entry, std::span<std::int8_t> x) const {
        for (int link = entry.link; link >= 0; link = links_[link].rest)
            x[links_[link].term] = static_cast<std::int8_t>(-x[links_[link].term]);
    }

private:
    /// A subset is its last term and a smaller subset. Listed sums stay, so they share their tails.
    struct Link {
        int term, rest;
    };

    void add(int term, double weight, double resolution) {
        merged_.clear();
        double bridged = 0;
        auto old = sorted_.begin();
        for (const Entry& base : sorted_) {
            const double sum = base.sum + weight;
            while (old != sorted_.end() && old->sum <= sum) merged_.push_back(*old++);
            double nearest = sum - merged_.back().sum;
            if (old != sorted_.end()) nearest = std::min(nearest, old->sum - sum);
            if (nearest <= resolution) {
                bridged = std::max(bridged, nearest);
            } else {
                merged_.push_back({sum, static_cast<int>(links_.size())});
                links_.push_back({term, base.link});
            }
        }
        sorted_.swap(merged_);
        blur_ += bridged;
    }

    std::vector<Entry> sorted_ = {Entry{}};
    std::vector<Entry> merged_;
    std::vector<Link> links_;
    double blur_ = 0;
};

struct Attempt {
    Point x;
    double miss = infinity;
    double blur = infinity;
};

/// Starts from the point of the highest sum, and flips the subset that takes off about `excess`.
Attempt meet(std::span<const double> weights, Point x, double excess, int bits, Control& control) {
    const std::size_t half = weights.size() / 2;
    const SubsetSums left(weights.first(half), bits, control);
    const SubsetSums right(weights.subspan(half), bits, control);
    auto low = left.sorted().begin();
    auto high = right.sorted().rbegin();
    SubsetSums::Entry best_left, best_right;
    double miss = infinity;
    while (low != left.sorted().end() && high != right.sorted().rend()) {
        const double surplus = low->sum + high->sum - excess;
        if (std::abs(surplus) < miss)
            miss = std::abs(surplus), best_left = *low, best_right = *high;
        if (surplus < 0) {
            ++low;
        } else {
            ++high;
        }
    }
    left.flip_members(best_left, std::span(x).first(half));
    right.flip_members(best_right, std::span(x).subspan(half));
    return {std::move(x), miss, left.blur() + right.blur()};
}

}  // namespace

SignedSum nearest_signed_sum(std::span<const double> u, double target, Control& control) {
    const int n = static_cast<int>(u.size());
    const double range = one_norm(u);
    const double margin = accumulated_roundoff(8 * n + 16) * (range + std::abs(target));
    Point highest = signs_of(u);
    if (std::abs(target) >= range) {  // Proposition 7: the hyperplane misses the cube.
        if (target < 0) std::ranges::transform(highest, highest.begin(), std::negate());
        return {std::move(highest), std::max(std::abs(target) - range - margin, 0.0), true};
    }

    std::vector<double> weights(n);
    std::ranges::transform(u, weights.begin(), [](double term) { return 2 * std::abs(term); });
    SignedSum result;
    double miss = infinity;
    for (const int bits : list_bits) {
        Attempt attempt = meet(weights, highest, range - target, bits, control);
        if (attempt.miss < miss) miss = attempt.miss, result.x = std::move(attempt.x);
        result.lower = std::max(result.lower, attempt.miss - attempt.blur - margin);
        const double doubt = std::max(miss - result.lower - 2 * margin, 0.0);
        result.exact = doubt * (miss + result.lower) <= exact_share * range * range;
        if (doubt == 0 || (result.exact && n > most_listed_terms) || control.should_stop()) break;
    }
    return result;
}

}  // namespace bqpgap
