#include "sdp/proof_budget.hpp"

#include <cmath>

#include "linalg/tridiagonal.hpp"
#include "sdp/tuning.hpp"

namespace bqpgap {

double product_cost(const SparseSymmetric& C) {
    return 1.2 * static_cast<double>(C.values.size()) + 5.0 * C.order();
}

double reduction_cost(int order) {
    return order <= largest_direct_order ? std::pow(order + 30, 3) / 10 : 0;
}

double factorisation_cost(const Elimination& plan, const Control& control) {
    const double tail = plan.tail();
    double cost =
        2 * tail * tail + std::pow(tail, 3) / 3 / (sdp::tuning::cholesky_speed * control.threads());
    for (int j = 0; j < plan.sparse_columns(); ++j) {
        const auto length = static_cast<double>(plan.starts[j + 1] - plan.starts[j]);
        cost += 100 + length * length / 2;
    }
    return cost;
}

ProofPlan plan_proof(const SparseSymmetric& C, double budget, Control& control) {
    const double largest_tail = std::cbrt(3 * sdp::tuning::proof_share * budget *
                                          sdp::tuning::cholesky_speed * control.threads());
    ProofPlan plan;
    plan.elimination = plan_elimination(C, largest_tail, control,
                                        sdp::tuning::planning_share * budget, &plan.cost);
    return plan;
}

}  // namespace bqpgap
