#pragma once

#include <cstdint>
#include <random>
#include <vector>

#include "bqpgap/problem.hpp"
#include "runtime/stop_poller.hpp"

namespace bqpgap {

/// Good points that are far from each other. The constant counts as a spin, so a point is near the
/// negation of itself.
class Population {
public:
    struct Member {
        Point x;
        std::int64_t value = 0;
    };

    /// The best one is first.
    const std::vector<Member>& members() const { return members_; }

    /// Of the members and the `newcomers`, keeps the best that differ from all better ones in
    /// `spacing` variables or more. While places are left, the spacing is halved.
    void select(std::vector<Member> newcomers, int spacing, StopPoller& poller);

    const Member& pick(std::mt19937_64& random) const {
        return members_[random() % members_.size()];
    }

private:
    std::vector<Member> members_;
};

/// Random signs.
Point random_point(int size, std::mt19937_64& random);

/// Makes `child` agree with two parents wherever they agree, and leaves the rest of it.
void inherit(Point& child, const Point& first, const Point& second);

}  // namespace bqpgap
