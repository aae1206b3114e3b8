#include <limits>
#include <vector>

#include "heuristics/walk.hpp"

namespace bqpgap {
namespace {

/// Keeps the gains in a tournament tree, whose root is the best flip that is not tabu.
class SparseWalk final : public Walk {
public:
    explicit SparseWalk(const Landscape& landscape) : landscape_(landscape), n_(landscape.size()) {}

    void start(const Point& x, const Fields& fields) override {
        x_ = x;
        fields_ = fields;
        now_ = 0;
        release_.assign(n_, not_tabu);
        calendar_.resize(n_);
        for (std::vector<int>& due : calendar_) due.clear();
        tree_.resize(2 * static_cast<std::size_t>(n_));
        for (int i = 0; i < n_; ++i) tree_[n_ + i] = entry(i);
        for (int node = n_ - 1; node > 0; --node) tree_[node] = winner(node);
    }

    int choose(std::int64_t aspiration, int salt) override {
        salt_ = salt;
        for (const int i : calendar_[now_])
            if (release_[i] == now_) release(i);
        calendar_[now_].clear();
        now_ = (now_ + 1) % n_;
        // Only the neighbours of the last flip have new gains, so only they are tried.
        for (const int i : landscape_.neighbours(last_))
            if (release_[i] != not_tabu && gain(i) > aspiration) release(i);
        return tree_[1].variable;
    }

    std::int64_t flip(int i, int tenure) override {
        landscape_.flip(i, x_, fields_);
        last_ = i;
        release_[i] = (now_ + tenure) % n_;
        calendar_[release_[i]].push_back(i);
        update(i);
        for (const int j : landscape_.neighbours(i))
            if (release_[j] == not_tabu) update(j);
        return -gain(i);
    }

private:
    static constexpr int not_tabu = -1;

    struct Entry {
        std::int64_t gain;
        std::uint32_t lot;  ///< Breaks ties.
        int variable;

        bool operator==(const Entry&) const = default;
    };

    std::int64_t gain(int i) const { return x_[i] * fields_[i]; }

    Entry entry(int i) const {
        constexpr std::uint32_t golden_ratio = 0x9e3779b9;
        return {release_[i] == not_tabu ? gain(i) : std::numeric_limits<std::int64_t>::min(),
                (i ^ salt_) * golden_ratio, i};
    }

    const Entry& winner(int node) const {
        const Entry &left = tree_[2 * node], &right = tree_[2 * node + 1];
        return tree_[2 * node + (right.gain + (right.lot > left.lot) > left.gain)];
    }

    void update(int i) {
        tree_[n_ + i] = entry(i);
        for (int node = (n_ + i) / 2; node > 0 && tree_[node] != winner(node); node /= 2)
            tree_[node] = winner(node);
    }

    void release(int i) {
        release_[i] = not_tabu;
        update(i);
    }

    const Landscape& landscape_;
    int n_;
    Point x_;
    Fields fields_;
    std::vector<Entry> tree_;
    int now_ = 0;                             ///< The number of choices so far, modulo n.
    std::vector<int> release_;                ///< When each variable stops being tabu.
    std::vector<std::vector<int>> calendar_;  ///< The variables due at each time.
    int last_ = 0;
    int salt_ = 0;
};

}  // namespace

std::unique_ptr<Walk> sparse_walk(const Landscape& landscape) {
    return std::make_unique<SparseWalk>(landscape);
}

}  // namespace bqpgap
