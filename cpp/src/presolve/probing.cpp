#include "presolve/probing.hpp"

#include <algorithm>
#include <cstdlib>

namespace bqpgap {
namespace {

/// Keeps the room that each side of each row has left, as values are set and taken back.
class Propagator {
public:
    struct Assignment {
        int variable, value;
        int reason;  ///< The row that forced it, or -1.
    };

    Propagator(const std::vector<WholeRow>& rows, int n, std::int64_t& work, StopPoller& poller)
        : rows_(rows), columns_(n), values_(n), work_(work), poller_(poller) {
        for (int r = 0; r < std::ssize(rows); ++r) {
            Room room{rows[r].upper - rows[r].least(), rows[r].most() - rows[r].lower, 0};
            for (const auto [variable, weight] : rows[r].entries) {
                columns_[variable].push_back({r, weight});
                room.heaviest = std::max(room.heaviest, std::abs(weight));
            }
            rooms_.push_back(room);
            spend(rows[r].entries.size());
        }
    }

    int value(int variable) const { return values_[variable]; }
    bool is_in_a_row(int variable) const { return !columns_[variable].empty(); }
    const std::vector<Assignment>& trail() const { return trail_; }
    /// The row that failed last.
    int failed() const { return failed_; }

    /// Each of these is false if some row can no longer hold.
    bool start() {
        for (int r = 0; r < std::ssize(rows_); ++r)
            if (!force(r)) return false;
        return propagate(0);
    }
    bool assume(int variable, int value) {
        set({variable, value, -1});
        return propagate(trail_.size() - 1);
    }

    void backtrack(std::size_t length) {
        for (; trail_.size() > length; trail_.pop_back()) {
            use_room(trail_.back(), -1);
            values_[trail_.back().variable] = 0;
        }
    }

private:
    struct Room {
        std::int64_t above, below, heaviest;
    };
    struct Occurrence {
        int row;
        std::int64_t weight;
    };

    void spend(std::size_t entries) {
        work_ -= std::int64_t(entries) + 1;
        poller_.spend(4 * (std::int64_t(entries) + 1));
    }
    void use_room(const Assignment& made, int times) {
        for (const auto [r, weight] : columns_[made.variable])
            (weight * made.value > 0 ? rooms_[r].above : rooms_[r].below) -=
                times * std::abs(weight);
        spend(columns_[made.variable].size());
    }
    void set(const Assignment& made) {
        values_[made.variable] = static_cast<std::int8_t>(made.value);
        trail_.push_back(made);
        use_room(made, 1);
    }

    bool force(int r) {
        const Room& room = rooms_[r];
        failed_ = r;
        if (room.above < 0 || room.below < 0) return false;
        if (room.heaviest <= std::min(room.above, room.below)) return true;
        spend(rows_[r].entries.size());
        for (const auto [variable, weight] : rows_[r].entries) {
            if (values_[variable] != 0) continue;
            const int raising = weight > 0 ? 1 : -1;
            if (std::abs(weight) > room.above)
                set({variable, -raising, r});
            else if (std::abs(weight) > room.below)
                set({variable, raising, r});
        }
        return room.above >= 0 && room.below >= 0;
    }
    bool propagate(std::size_t next) {
        for (; next < trail_.size(); ++next) {
            const Assignment made = trail_[next];
            for (const auto [r, weight] : columns_[made.variable]) {
                // Only the side that lost room can force anything new.
                const Room& room = rooms_[r];
                const std::int64_t left = weight * made.value > 0 ? room.above : room.below;
                if (r != made.reason && left < room.heaviest && !force(r)) return false;
                if (failed_ = r; left < 0) return false;
            }
            if (work_ < 0) break;
        }
        return true;
    }

    const std::vector<WholeRow>& rows_;
    std::vector<std::vector<Occurrence>> columns_;
    std::vector<Room> rooms_;
    Point values_;
    std::vector<Assignment> trail_;
    int failed_ = -1;
    std::int64_t& work_;
    StopPoller& poller_;
};

}  // namespace

Deductions probe(const std::vector<WholeRow>& rows, int n, std::int64_t& work, StopPoller& poller) {
    Propagator propagator(rows, n, work, poller);
    Deductions found;
    const auto& trail = propagator.trail();
    const auto note_reasons = [&](std::size_t from, bool holds) {
        for (std::size_t k = from; k < trail.size(); ++k)
            if (trail[k].reason >= 0) found.reasons.push_back(trail[k].reason);
        if (!holds) found.reasons.push_back(propagator.failed());
        return holds;
    };
    found.infeasible = !note_reasons(0, propagator.start());

    std::vector<bool> tied(n);
    for (int i = 0; i < n && work > 0 && !found.infeasible; ++i) {
        if (propagator.value(i) != 0 || tied[i] || !propagator.is_in_a_row(i)) continue;
        const std::size_t root = trail.size();
        const std::size_t reasons = found.reasons.size(), relations = found.relations.size();
        const bool up_holds = note_reasons(root, propagator.assume(i, 1));
        const std::vector up(trail.begin() + std::ptrdiff_t(root) + 1, trail.end());
        propagator.backtrack(root);
        const bool down_holds = note_reasons(root, propagator.assume(i, -1));
        found.infeasible = !up_holds && !down_holds;
        if (!up_holds) continue;
        if (!down_holds) {
            propagator.backtrack(root);
            found.infeasible = !note_reasons(root, propagator.assume(i, 1));
            continue;
        }
        for (const auto& [j, value, reason] : up) {
            if (propagator.value(j) == 0) continue;
            found.relations.push_back({j, propagator.value(j) == value ? n : i, value});
            tied[j] = true;
        }
        propagator.backtrack(root);
        if (found.relations.size() == relations) found.reasons.resize(reasons);
    }
    for (const auto& made : trail) found.relations.push_back({made.variable, n, made.value});
    return found;
}

}  // namespace bqpgap
