#pragma once

#include <functional>
#include <vector>

#include "presolve/reduction.hpp"
#include "tree/part.hpp"

namespace bqpgap {

/// Searches the independent parts of a reduced problem in turn, and adds up what is known of them.
class Parts {
public:
    using Report = std::function<void(double bound, double value)>;

    /// The arguments must outlive it. `whole` is the incumbent of the problem that was reduced.
    Parts(const Reduction& reduction, Incumbent& whole, const Strategy& strategy);

    /// Gives each part that is not done its share of `budget` and of `gap`. Points pass between the
    /// parts and the whole before and after.
    void search(double budget, double gap, const Report& report, Control& control);

    /// Proven for the whole problem.
    double bound() const;
    /// From the points of the parts, even in the middle of `search`.
    std::optional<Point> latest() const;
    bool are_done(double gap) const;
    bool are_optimal() const;
    Statistics statistics() const;

private:
    double gap_share(const Part& part, double gap) const {
        return part.size() == 0 ? 0 : gap * part.size() / size_;
    }
    void take_point();
    void give_point();

    const Reduction& reduction_;
    Incumbent& whole_;
    const Strategy& strategy_;
    std::vector<Part> parts_;
    double size_ = 0;
    bool searched_ = false;  ///< Until then, not even a problem with no parts has had its point.
    std::optional<Point> exchanged_;  ///< The last point of the whole that the parts know of.
};

}  // namespace bqpgap
