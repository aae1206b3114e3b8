#include "linalg/elimination.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/quotient_graph.hpp"
#include "linalg/tridiagonal.hpp"
#include "runtime/assert.hpp"

namespace bqpgap {
namespace {

/// Below this, a dense factorisation costs less than the search for an order.
constexpr int smallest_sparse_order = 400;
/// A dense column runs about 64 times as fast for each entry of its update, and the size of the
/// update is the square of the column's length.
constexpr int dense_advantage = 8;
/// Once every degree is past this, most of the vertices that are left end in the tail.
constexpr int crowded_degree = 64;
constexpr double memory_limit = 3.0 * (1 << 30);
/// Each of them adds an entry to every column.
constexpr std::size_t most_dense_rows = 16;
/// The nominal nanoseconds of the search, for each vertex and for each list entry that it reads.
constexpr double vertex_cost = 600;
constexpr double entry_cost = 5;

/// The few vertices with far more neighbours than the rest, such as the constant 1. Keeping their
/// degrees up to date would take quadratic time, so they go straight to the tail.
std::vector<int> dense_rows(const SparseSymmetric& A) {
    const double mean = static_cast<double>(A.columns.size()) / A.order();
    const double least = std::max(10 * std::sqrt(A.order()), 16 * mean);
    std::vector<int> rows;
    for (int i = 0; i < A.order() && rows.size() < most_dense_rows; ++i)
        if (static_cast<double>(A.neighbours(i).size()) > least) rows.push_back(i);
    return rows;
}

bool has_sparse_column(const SparseSymmetric& A) {
    for (int i = 0; i < A.order() && A.order() >= smallest_sparse_order; ++i)
        if (A.neighbours(i).size() < A.order() / dense_advantage) return true;
    return false;
}

double bytes(std::size_t entries, double tail) {
    return static_cast<double>(entries) * (sizeof(int) + sizeof(double)) +
           tail * tail * sizeof(double);
}

}  // namespace

std::optional<Elimination> plan_elimination(const SparseSymmetric& A, double largest_tail,
                                            Control& control, double budget, double* cost) {
    const int n = A.order();
    const bool small = n <= largest_direct_order;
    Elimination plan;
    const auto fits = [&](double tail) {
        return small || (tail <= largest_tail && bytes(plan.rows.size(), tail) <= memory_limit);
    };
    std::vector<int> position(n, -1);
    const auto place = [&](int i) {
        position[i] = static_cast<int>(plan.order.size());
        plan.order.push_back(i);
    };
    if (has_sparse_column(A)) {
        const double least_cost =
            vertex_cost * n + entry_cost * static_cast<double>(A.columns.size());
        if (!small && (least_cost > budget || control.should_stop())) return std::nullopt;
        const std::vector<int> dense = dense_rows(A);
        QuotientGraph graph(A, dense);
        while (graph.lowest_degree() < graph.size() / dense_advantage) {
            const double spent = least_cost + entry_cost * static_cast<double>(graph.work());
            if (cost != nullptr) *cost = spent;
            const int least_tail = graph.lowest_degree() > crowded_degree ? graph.size() / 2 : 0;
            if (!fits(least_tail)) return std::nullopt;
            if (!small && (spent > budget || control.should_stop())) return std::nullopt;
            place(graph.lowest_vertex());
            const std::vector<int>& column = graph.eliminate(plan.order.back());
            plan.rows.insert(plan.rows.end(), column.begin(), column.end());
            plan.rows.insert(plan.rows.end(), dense.begin(), dense.end());
            plan.starts.push_back(plan.rows.size());
        }
    }
    for (int i = 0; i < n; ++i)
        if (position[i] < 0) place(i);
    if (!fits(plan.tail())) return std::nullopt;

    for (int j = 0; j < plan.sparse_columns(); ++j) {
        if (!small && control.should_stop()) return std::nullopt;
        const std::span column(plan.rows.data() + plan.starts[j],
                               plan.rows.data() + plan.starts[j + 1]);
        for (int& row : column) row = position[row];
        std::ranges::sort(column);
        BQPGAP_ASSERT(column.empty() || column.front() > j);
    }
    return plan;
}

}  // namespace bqpgap
