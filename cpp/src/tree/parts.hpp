#pragma once

#include <optional>

#include "model/offset.hpp"
#include "presolve/reduction.hpp"
#include "tree/strategy.hpp"

namespace bqpgap {

/// Solves the independent parts of a reduced problem, and adds up what is known of them.
class Parts {
public:
    /// `whole` is the incumbent of the problem that was reduced. It gets the lifted points.
    /// `offset` is added to what is reported.
    Parts(const Reduction& reduction, Incumbent& whole, Offset offset, const Strategy& strategy,
          Control& control);

    /// Searches each part that is not solved yet, for its share of the time and of `gap`.
    void search(double gap);

    /// Proven for the whole problem.
    double bound() const;
    bool solved() const;
    std::int64_t nodes() const { return nodes_; }
    std::int64_t subproblems() const { return subproblems_; }

private:
    struct Part {
        const Problem* problem;
        double bound;
        std::optional<Point> x;
        bool solved = false;

        double value() const { return x ? problem->evaluate(*x) : infinity; }
    };

    /// `bound` and `value` are those of the whole problem without this part.
    void search_part(Part& part, double gap, double bound, double value, Control& control);
    void offer_lift();

    const Reduction& reduction_;
    Incumbent& whole_;
    Offset offset_;
    const Strategy& strategy_;
    Control& control_;
    std::vector<Part> parts_;
    std::int64_t nodes_ = 0;
    std::int64_t subproblems_ = 0;
};

}  // namespace bqpgap
