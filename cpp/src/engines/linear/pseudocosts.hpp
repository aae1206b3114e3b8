// What branching on each variable has added to the bound so far, for each unit that it moved the
// variable (Bénichou and others 1971). The next branch is where both sides promise most.
#pragma once

#include <array>
#include <vector>

#include "bqpgap/problem.hpp"

namespace bqpgap::linear {

class Pseudocosts {
public:
    explicit Pseudocosts(int n) : sides_(n) {}

    /// Setting x_i to `sign`, where the LP had it at `value`, raised the bound by `rise`.
    void record(int i, double value, int sign, double rise);
    /// One of the variables that are not fixed, or -1. `prices` stand in for what is not known yet.
    int choose(const std::vector<double>& values, const std::vector<double>& prices,
               const Point& fixed) const;

private:
    struct Mean {
        double total = 0, count = 0;

        double or_else(double guess) const { return count > 0 ? total / count : guess; }
    };

    std::vector<std::array<Mean, 2>> sides_;
    Mean overall_;
};

}  // namespace bqpgap::linear
