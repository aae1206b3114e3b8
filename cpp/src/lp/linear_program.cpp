#include "lp/linear_program.hpp"

#include <exception>
#include <limits>
#include <string>
#include <system_error>
#include <thread>
#include <utility>

#include "lp/highs.hpp"
#include "runtime/assert.hpp"

namespace bqpgap {
namespace {

constexpr std::pair<const char*, const char*> highs_options[] = {
    {"output_flag", "false"},
    {"threads", "1"},
    {"solver", "simplex"},
    // Presolve would lose the basis, and callers scale their own data.
    {"presolve", "off"},
    {"simplex_scale_strategy", "0"},
    // Devex, since steepest-edge weights are computed afresh whenever rows are added.
    {"simplex_dual_edge_weight_strategy", "1"},
};

}  // namespace

LinearProgram::LinearProgram(std::vector<double> costs, std::vector<double> lower,
                             std::vector<double> upper)
    : costs_(std::move(costs)),
      lower_(std::move(lower)),
      upper_(std::move(upper)),
      values_(costs_.size()) {
    BQPGAP_ASSERT(lower_.size() == costs_.size() && upper_.size() == costs_.size());
}

LinearProgram::~LinearProgram() {
    if (model_ != nullptr) highs().destroy(model_);
}

void LinearProgram::add_row(std::span<const int> columns, std::span<const double> coefficients,
                            double side) {
    BQPGAP_ASSERT(columns.size() == coefficients.size());
    NewRows& rows = new_rows_;
    rows.starts.push_back(static_cast<int>(rows.columns.size()));
    rows.columns.insert(rows.columns.end(), columns.begin(), columns.end());
    rows.coefficients.insert(rows.coefficients.end(), coefficients.begin(), coefficients.end());
    rows.sides.push_back(side);
    multipliers_.push_back(0);
}

void LinearProgram::set_bounds(int column, double lower, double upper) {
    if (lower_[column] == lower && upper_[column] == upper) return;
    lower_[column] = lower;
    upper_[column] = upper;
    moved_.insert(column);
}

// HiGHS keeps one pool of workers for each thread that calls it, and refuses a model that asks for
// another size. On the caller's thread we would clash with the host's own use of HiGHS. So it runs
// on a thread that ends with the call, while the caller waits.
LinearProgram::Ending LinearProgram::solve(int max_iterations) {
    iterations_ = 0;
    if (std::exchange(ending_, Ending::failed) == Ending::failed) return ending_;
    try {
        std::thread([&] {
            try {
                ending_ = run(max_iterations);
            } catch (const std::exception&) {  // Out of memory: it has failed.
            }
        }).join();
    } catch (const std::system_error&) {  // Out of threads, likewise.
    }
    return ending_;
}

bool LinearProgram::create_model() {
    model_ = highs().create();
    if (model_ == nullptr) return false;
    for (const auto& [option, value] : highs_options)
        if (highs().set_string_option_value(model_, option, value) < 0) return false;
    return highs().add_cols(model_, static_cast<int>(costs_.size()), costs_.data(), lower_.data(),
                            upper_.data(), 0, nullptr, nullptr, nullptr) >= 0;
}

bool LinearProgram::pass_bounds() {
    std::vector<int> columns;
    std::vector<double> lower, upper;
    for (const int column : std::exchange(moved_, {})) {
        columns.push_back(column);
        lower.push_back(lower_[column]);
        upper.push_back(upper_[column]);
    }
    return columns.empty() ||
           highs().change_cols_bounds_by_set(model_, static_cast<int>(columns.size()),
                                             columns.data(), lower.data(), upper.data()) >= 0;
}

LinearProgram::Ending LinearProgram::run(int max_iterations) {
    if ((model_ == nullptr && !create_model()) || !pass_bounds()) return Ending::failed;
    const Highs& api = highs();
    const NewRows rows = std::exchange(new_rows_, {});
    const std::vector no_lower(rows.sides.size(), -std::numeric_limits<double>::infinity());
    if (!rows.sides.empty() &&
        api.add_rows(model_, static_cast<int>(rows.sides.size()), no_lower.data(),
                     rows.sides.data(), static_cast<int>(rows.columns.size()), rows.starts.data(),
                     rows.columns.data(), rows.coefficients.data()) < 0)
        return Ending::failed;

    const std::string limit = std::to_string(max_iterations);
    if (api.set_string_option_value(model_, "simplex_iteration_limit", limit.c_str()) < 0 ||
        api.run(model_) < 0)
        return Ending::failed;
    const int status = api.get_model_status(model_);
    if ((status != Highs::optimal && status != Highs::iteration_limit) ||
        api.get_int_info_value(model_, "simplex_iteration_count", &iterations_) < 0 ||
        api.get_solution(model_, values_.data(), nullptr, nullptr, multipliers_.data()) < 0)
        return Ending::failed;
    for (double& multiplier : multipliers_) multiplier = multiplier < 0 ? -multiplier : 0;
    return status == Highs::optimal ? Ending::optimal : Ending::iteration_limit;
}

}  // namespace bqpgap
