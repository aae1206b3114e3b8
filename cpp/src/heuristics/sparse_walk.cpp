#include <vector>

#include "heuristics/tournament.hpp"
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
        tree_.fill(n_, [&](int i) { return entry(i); });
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
        return tree_.best().variable;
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

    std::int64_t gain(int i) const { return x_[i] * fields_[i]; }

    Tournament::Entry entry(int i) const {
        return Tournament::entry(release_[i] == not_tabu ? gain(i) : Tournament::barred, i, salt_);
    }

    void update(int i) { tree_.set(i, entry(i)); }

    void release(int i) {
        release_[i] = not_tabu;
        update(i);
    }

    const Landscape& landscape_;
    int n_;
    Point x_;
    Fields fields_;
    Tournament tree_;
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
