#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "tree/strategy.hpp"

namespace bqpgap {

/// One independent part of a problem, and what is known of it, in its own terms.
class Part {
public:
    /// `problem` must outlive it.
    explicit Part(const Problem& problem);
    Part(Part&&) noexcept;
    ~Part();

    /// Goes on with the search for about `budget`. A new allowance starts it again. `report` gets
    /// the bound and the value as they improve.
    void search(double budget, Allowance allowance, const Strategy& strategy,
                const std::function<void(double bound, double value)>& report, Control& control);
    void offer(const Point& x);

    int size() const { return problem_.size(); }
    /// Proven. Infinity if it is infeasible.
    double bound() const { return bound_; }
    const std::optional<Point>& x() const { return x_; }
    /// The point of the search, which other threads may be working on.
    std::optional<Point> latest() const;
    double value() const { return value_; }
    /// Whether the search has got as far as this relative gap asks.
    bool is_done(double gap) const { return reached_gap_ <= gap; }
    bool is_optimal() const { return optimal_; }
    Statistics statistics() const;

private:
    struct Search;

    const Problem& problem_;
    std::unique_ptr<Search> search_;
    double bound_;
    std::optional<Point> x_;
    double value_ = infinity;
    double reached_gap_ = infinity;
    bool optimal_ = false;
    Statistics earlier_;  ///< Of the searches that have ended.
};

}  // namespace bqpgap
