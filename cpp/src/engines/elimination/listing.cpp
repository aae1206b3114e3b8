// A point is the set of places in the trace where it takes a regret. Its parent lacks the last of
// them. The children of a point are in order of (regret, place), and each enters the queue only
// when the one before it leaves, so the queue holds about as many points as have been listed.
#include "engines/elimination/listing.hpp"

#include <cstdint>
#include <queue>
#include <utility>

namespace bqpgap::elimination {
namespace {

class Lister {
public:
    Lister(const Schedule& schedule, const std::vector<Record>& records, const Listing& listing)
        : schedule_(schedule), records_(records), listing_(listing), flips_(schedule.vertices) {}

    bool run(Control& control) {
        points_.push_back({0, none, none});
        for (queue_.emplace(0, 0); !queue_.empty();) {
            const std::int64_t id = -queue_.top().second;
            queue_.pop();
            const Deviation point = points_[id];
            if (id > 0 && !listing_.wants(point.excess)) break;
            if (control.should_stop()) return false;
            trace(id);
            listing_.take(flips_);
            push_child(id, {-1, none});
            if (id == 0) continue;
            trace(point.parent);
            push_child(point.parent, {regrets_[point.place], point.place});
        }
        return true;
    }

private:
    struct Deviation {
        Wide excess;
        std::int64_t parent;
        int place;
    };
    using Rank = std::pair<Wide, int>;

    /// Sets the flips and the regrets of a point.
    void trace(std::int64_t id) {
        regrets_.clear();
        for (; id > 0; id = points_[id].parent) places_.push_back(points_[id].place);
        const Deviate deviate = [&](Wide regret) {
            const bool taken = !places_.empty() && places_.back() == std::ssize(regrets_);
            if (taken) places_.pop_back();
            regrets_.push_back(regret);
            return taken;
        };
        // Flipping all of them gives the same point, so the first root stays.
        for (std::size_t k = 1; listing_.flips_components && k < schedule_.roots.size(); ++k)
            flips_[schedule_.roots[k]] = deviate(0) ? 1 : 0;
        for (std::size_t k = records_.size(); k-- > 0;)
            trace_pass(schedule_, schedule_.passes[k], records_[k], deviate, flips_);
    }

    /// The first child after `previous` of the point that was traced last.
    void push_child(std::int64_t parent, Rank previous) {
        Rank best = {0, none};
        for (int place = points_[parent].place + 1; place < std::ssize(regrets_); ++place)
            if (const Rank rank = {regrets_[place], place};
                rank > previous && (best.second == none || rank < best))
                best = rank;
        const Wide excess = points_[parent].excess + best.first;
        if (best.second == none || !listing_.wants(excess)) return;
        queue_.emplace(-excess, -std::ssize(points_));
        points_.push_back({excess, parent, best.second});
    }

    const Schedule& schedule_;
    const std::vector<Record>& records_;
    const Listing& listing_;
    std::vector<Deviation> points_;
    /// The excess and the number of a point, negated so that the least is on top.
    std::priority_queue<std::pair<Wide, std::int64_t>> queue_;
    std::vector<int> places_;
    std::vector<Wide> regrets_;
    Flips flips_;
};

}  // namespace

bool list_points(const Schedule& schedule, const std::vector<Record>& records,
                 const Listing& listing, Control& control) {
    return Lister(schedule, records, listing).run(control);
}

}  // namespace bqpgap::elimination
