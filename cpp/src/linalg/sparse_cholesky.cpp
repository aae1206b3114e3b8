#include "linalg/sparse_cholesky.hpp"

#include <algorithm>
#include <cmath>
#include <memory>
#include <utility>
#include <vector>

#include "linalg/blocked_cholesky.hpp"
#include "linalg/tridiagonal.hpp"
#include "runtime/assert.hpp"

namespace bqpgap {
namespace {

/// The sparse columns of the factor. Each waits in a list for the next row that it has an entry in.
class SparseColumns {
public:
    explicit SparseColumns(const Elimination& plan)
        : plan_(plan),
          values_(std::make_unique_for_overwrite<double[]>(plan.rows.size())),
          cursors_(plan.starts),
          first_waiting_(plan.order.size(), -1),
          next_waiting_(plan.sparse_columns()) {}

    /// Subtracts L_ip L_jp from work[i], for each finished column p and each i >= j.
    void update(int j, std::vector<double>& work) {
        for (int p = first_waiting_[j]; p >= 0;) {
            const std::size_t start = cursors_[p]++, end = plan_.starts[p + 1];
            const double factor = values_[start];
            for (std::size_t k = start; k < end; ++k) work[plan_.rows[k]] -= factor * values_[k];
            wait(std::exchange(p, next_waiting_[p]));
        }
    }

    /// Takes column j out of `work`, which it leaves zero. False if the pivot is not positive.
    bool finish(int j, std::vector<double>& work) {
        const double pivot = std::sqrt(std::exchange(work[j], 0));
        if (!(pivot > 0)) return false;
        for (std::size_t k = plan_.starts[j]; k < plan_.starts[j + 1]; ++k)
            values_[k] = std::exchange(work[plan_.rows[k]], 0) / pivot;
        wait(j);
        return true;
    }

private:
    void wait(int p) {
        if (cursors_[p] < plan_.starts[p + 1])
            next_waiting_[p] = std::exchange(first_waiting_[plan_.rows[cursors_[p]]], p);
    }

    const Elimination& plan_;
    std::unique_ptr<double[]> values_;
    std::vector<std::size_t> cursors_;
    std::vector<int> first_waiting_, next_waiting_;
};

}  // namespace

bool has_cholesky(const SparseSymmetric& A, std::span<const double> diagonal,
                  const Elimination& plan, Control& control) {
    const int n = A.order(), sparse = plan.sparse_columns();
    if (n > largest_direct_order && control.should_stop()) return false;
    std::vector<int> position(n);
    for (int j = 0; j < n; ++j) position[plan.order[j]] = j;

    SparseColumns columns(plan);
    // Clearing gigabytes could not be interrupted, so each column is written when its turn comes.
    const std::size_t order = plan.tail();
    const auto tail = std::make_unique_for_overwrite<double[]>(order * order);
    std::vector<double> work(n);
    for (int j = 0; j < n; ++j) {
        if (n > largest_direct_order && control.should_stop()) return false;
        const int row = plan.order[j];
        work[j] = diagonal[row];
        for (std::size_t k = A.starts[row]; k < A.starts[row + 1]; ++k)
            if (const int i = position[A.columns[k]]; i > j) work[i] = A.values[k];
        columns.update(j, work);
        if (j >= sparse) {
            std::copy(work.begin() + j, work.end(), &tail[(j - sparse) * (order + 1)]);
            std::fill(work.begin() + j, work.end(), 0);
        } else if (!columns.finish(j, work)) {
            return false;
        }
    }
    // Otherwise the plan lacks an entry of the factor.
    BQPGAP_ASSERT(std::ranges::count(work, 0.0) == n);
    return order == 0 || blocked_cholesky(tail.get(), plan.tail(), control);
}

}  // namespace bqpgap
