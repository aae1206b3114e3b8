#include "model/dense_form.hpp"

namespace bqpgap {
namespace {

Matrix scatter_couplings(const Problem& problem, int order) {
    Matrix C(order, order);
    for (int j = 0; j < problem.size(); ++j) {
        const auto neighbours = problem.neighbours(j);
        const auto couplings = problem.couplings(j);
        for (std::size_t k = 0; k < neighbours.size(); ++k) C(neighbours[k], j) = couplings[k];
    }
    return C;
}

}  // namespace

Matrix coupling_matrix(const Problem& problem) {
    return scatter_couplings(problem, problem.size());
}

Matrix homogeneous_matrix(const Problem& problem) {
    const int n = problem.size();
    Matrix C = scatter_couplings(problem, n + 1);
    for (int i = 0; i < n; ++i) C(i, n) = C(n, i) = problem.linear()[i];
    return C;
}

}  // namespace bqpgap
