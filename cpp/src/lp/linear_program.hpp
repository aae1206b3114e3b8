#pragma once

#include <set>
#include <span>
#include <vector>

namespace bqpgap {

/// Minimises costs'x over a box and rows a'x <= side, by the dual simplex method of HiGHS. Each
/// solve starts from the basis of the last. What it returns is right to HiGHS's tolerances, which
/// suit data near 1, and proves nothing by itself.
class LinearProgram {
public:
    enum class Ending { optimal, iteration_limit, failed };

    LinearProgram(std::vector<double> costs, std::vector<double> lower, std::vector<double> upper);
    ~LinearProgram();
    LinearProgram(const LinearProgram&) = delete;
    LinearProgram& operator=(const LinearProgram&) = delete;

    int row_count() const { return static_cast<int>(multipliers_.size()); }
    void add_row(std::span<const int> columns, std::span<const double> coefficients, double side);
    void set_bounds(int column, double lower, double upper);

    /// A caller keeps to a time limit by solving in slices. It fails where there is no HiGHS and
    /// where there is no solution, and once it has failed it always does.
    Ending solve(int max_iterations);

    /// Of the last solve. The reduced costs are costs + A'multipliers, with multipliers >= 0.
    int iterations() const { return iterations_; }
    const std::vector<double>& values() const { return values_; }
    const std::vector<double>& multipliers() const { return multipliers_; }

private:
    /// Those that HiGHS has not been given yet.
    struct NewRows {
        std::vector<int> starts, columns;
        std::vector<double> coefficients, sides;
    };

    bool create_model();
    bool pass_bounds();
    Ending run(int max_iterations);

    std::vector<double> costs_, lower_, upper_;
    NewRows new_rows_;
    std::set<int> moved_;  ///< The columns whose bounds HiGHS has not been given yet.
    void* model_ = nullptr;
    Ending ending_ = Ending::iteration_limit;
    int iterations_ = 0;
    std::vector<double> values_, multipliers_;
};

}  // namespace bqpgap
