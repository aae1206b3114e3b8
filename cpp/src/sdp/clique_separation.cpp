#include "sdp/clique_separation.hpp"

#include <algorithm>
#include <utility>

#include "kernels/unit_vectors.hpp"
#include "runtime/aligned.hpp"
#include "sdp/tuning.hpp"

namespace bqpgap {
namespace {

/// Looks for an odd number of signed vectors with a short sum. The field is X times that sum.
class CliqueSearch {
public:
    CliqueSearch(const float* X, int n, int padded, Isa isa, std::minstd_rand& random)
        : X_(X), n_(n), padded_(padded), isa_(isa), random_(random), field_(padded), free_(padded) {
        std::fill_n(free_.begin(), n, 1);
    }

    /// From two random variables, or from part of a `known` clique and one random variable.
    Clique find(const std::vector<Clique>& known) {
        std::ranges::fill(field_, 0);
        clique_ = {};
        int size = 3;
        if (known.empty() || draw(4) == 0) {
            push(2 * draw(n_));
        } else {
            Clique start = known[draw(int(known.size()))];
            const bool grows = start.size < Clique::most_size && draw(2) == 0;
            size = start.size + (grows ? 2 : start.size > 3 && draw(4) == 0 ? -2 : 0);
            for (int left = start.size; left > 0 && clique_.size + 1 < size; --left)
                push(std::exchange(start.literals[draw(left)], start.literals[left - 1]));
        }
        int extra = draw(n_);
        while (free_[extra] == 0) extra = draw(n_);
        push(2 * extra + (field_[extra] > 0 ? 1 : 0));
        while (clique_.size < size) push(best_literal(0, 0));
        exchange_members();
        for (const int literal : clique_.members()) free_[literal / 2] = 1;
        clique_.normalise();
        return clique_;
    }

private:
    int draw(int count) { return int(random_() % count); }
    static float sign_of(int literal) { return literal % 2 == 0 ? 1 : -1; }

    void move_field(int literal, float times) {
        kernels::dispatch(isa_, [&]<Isa I> {
            kernels::add_row<I>(field_.data(), X_ + literal / 2 * padded_, times * sign_of(literal),
                                padded_);
        });
        free_[literal / 2] = times < 0 ? 1 : 0;
    }

    void push(int literal) {
        clique_.literals[clique_.size++] = std::int16_t(literal);
        move_field(literal, 1);
    }

    /// The free literal that is most opposed to the sum with a multiple of another added.
    int best_literal(int other, float times) const {
        const float* row = X_ + other / 2 * padded_;
        const float scale = times * sign_of(other);
        const int best = kernels::dispatch(isa_, [&]<Isa I> {
            return kernels::largest_free<I>(field_.data(), row, scale, free_.data(), padded_);
        });
        return 2 * best + (field_[best] + scale * row[best] > 0 ? 1 : 0);
    }

    void exchange_members() {
        const int size = clique_.size;
        for (int step = 0, settled = 0; settled < size && step < 3 * size; ++step, ++settled) {
            std::int16_t& member = clique_.literals[step % size];
            free_[member / 2] = 1;
            const int best = best_literal(member, -1);
            free_[member / 2] = 0;
            if (best == member) continue;
            move_field(member, -1);
            move_field(member = std::int16_t(best), 1);
            settled = 0;
        }
    }

    const float* X_;
    int n_, padded_;
    Isa isa_;
    std::minstd_rand& random_;
    Clique clique_;
    AlignedVector<float> field_;
    AlignedVector<float> free_;  ///< 1 for a variable outside the clique, and else 0.
};

}  // namespace

void add_violated_cliques(std::vector<Clique>& cliques, const float* X, int n, int padded,
                          std::minstd_rand& random, Control& control) {
    CliqueSearch search(X, n, padded, control.isa(), random);
    const std::size_t known = cliques.size();
    std::vector<Clique> found;
    for (int tries = 0; tries < sdp::tuning::clique_tries * n; ++tries) {
        if (tries % 256 == 255 && control.should_stop()) break;
        const Clique clique = search.find(cliques);
        if (slack(clique, X, padded) < -sdp::tuning::least_violation) found.push_back(clique);
    }
    std::ranges::sort(found, {}, &Clique::key);
    cliques.insert(cliques.end(), found.begin(), found.end());
    // The merge is stable, so of equal cliques the one with a multiplier is kept.
    std::ranges::inplace_merge(cliques, cliques.begin() + std::ptrdiff_t(known), {}, &Clique::key);
    const auto same = [](const Clique& a, const Clique& b) { return a.key() == b.key(); };
    cliques.erase(std::unique(cliques.begin(), cliques.end(), same), cliques.end());
}

}  // namespace bqpgap
