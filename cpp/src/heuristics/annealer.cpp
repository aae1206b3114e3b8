#include "heuristics/annealer.hpp"

#include <algorithm>
#include <cstdlib>
#include <limits>
#include <vector>

#include "heuristics/temperatures.hpp"
#include "runtime/aligned.hpp"

namespace bqpgap {
namespace {

/// What the two layouts share: the way between points and masks, and the course of a cooling.
template <class Int>
class MaskAnnealer : public Annealer {
protected:
    explicit MaskAnnealer(const SpinGraph& graph) : spins_(graph.spins()), temperatures_(graph) {}

    int size() const { return static_cast<int>(spins_.size()); }

    /// The masks of a replica lie `step` apart.
    void to_masks(const Point& x, Int* masks, std::size_t step) const {
        for (std::size_t i = 0; i < x.size(); ++i) masks[spins_[i] * step] = x[i] < 0 ? -1 : 0;
        masks[spins_.back() * step] = 0;
    }
    void from_masks(const Int* masks, std::size_t step, Point& x) const {
        const Int constant = masks[spins_.back() * step];
        for (std::size_t i = 0; i < x.size(); ++i)
            x[i] = static_cast<std::int8_t>((masks[spins_[i] * step] ^ constant) | 1);
    }

    /// `sweep` takes the thresholds and returns its cost. So does this.
    template <class Sweep>
    double cool(Cooling cooling, std::uint64_t seed, StopPoller& poller, Sweep sweep) const {
        kernels::Thresholds<Int> thresholds = temperatures_.thresholds(seed);
        double total = 0;
        for (int left = cooling.sweeps; left > -heuristics::tuning::quenching_sweeps; --left) {
            thresholds.level = Temperatures<Int>::level_of(
                left > 0 ? cooling.cold + (cooling.hot - cooling.cold) * left / cooling.sweeps : 0);
            const double cost = sweep(thresholds);
            total += cost;
            poller.spend(static_cast<std::int64_t>(cost));
        }
        return total;
    }

private:
    std::vector<int> spins_;
    Temperatures<Int> temperatures_;
};

/// The replicas lie side by side in vector lanes, and each visit sums the field anew.
template <class Int>
class SparseAnnealer final : public MaskAnnealer<Int> {
public:
    explicit SparseAnnealer(const SpinGraph& graph) : MaskAnnealer<Int>(graph) {
        constexpr std::int32_t limit = std::numeric_limits<Int>::max();
        constexpr std::uint32_t bits = 2U * limit + 1;
        arcs_.reserve(graph.arc_count());
        for (int spin = 0; spin < graph.size(); ++spin) {
            std::int32_t total = 0, sizes = 0, largest = 1;
            for (const SpinGraph::Arc arc : graph.arcs(spin)) {
                total += arc.weight;
                sizes += std::abs(arc.weight);
                largest = std::max(largest, std::abs(arc.weight));
                const std::uint32_t repeated = (arc.weight & bits) * (UINT32_MAX / bits);
                arcs_.push_back({arc.head, static_cast<std::int32_t>(repeated)});
            }
            const auto degree = static_cast<std::int32_t>(graph.arcs(spin).size());
            rows_.push_back({degree, total, sizes <= limit ? degree : limit / largest});
        }
    }

    int replicas() const override { return kernels::replica_bytes / sizeof(Int); }

    double anneal(std::span<Point> batch, Cooling cooling, std::uint64_t seed,
                  StopPoller& poller) const override {
        namespace tuning = heuristics::tuning;
        const int size = this->size();
        AlignedVector<Int> masks(size * batch.size());
        for (std::size_t r = 0; r < batch.size(); ++r) {
            this->to_masks(batch[r], &masks[r], batch.size());
            poller.spend(size);
        }
        const double cost = this->cool(cooling, seed, poller, [&](auto& thresholds) {
            kernels::dispatch(poller.isa(), [&]<Isa I> {
                kernels::Sweeps<I, Int>::sparse(size, rows_.data(), arcs_.data(), masks.data(),
                                                thresholds);
            });
            return tuning::spin_cost * size + tuning::arc_cost * static_cast<double>(arcs_.size());
        });
        for (std::size_t r = 0; r < batch.size(); ++r) {
            this->from_masks(&masks[r], batch.size(), batch[r]);
            poller.spend(size);
        }
        return cost;
    }

private:
    std::vector<kernels::SweepRow> rows_;
    std::vector<kernels::SweepArc> arcs_;
};

/// Few visits flip, so with long rows it is cheaper to take one replica at a time and to keep its
/// fields. They lie in the vector lanes.
template <class Int>
class DenseAnnealer final : public MaskAnnealer<Int> {
public:
    explicit DenseAnnealer(const SpinGraph& graph)
        : MaskAnnealer<Int>(graph),
          stride_((graph.size() + kernels::replica_bytes - 1) & -kernels::replica_bytes),
          matrix_(stride_ * graph.size()),
          totals_(stride_) {
        for (int spin = 0; spin < graph.size(); ++spin)
            for (const SpinGraph::Arc arc : graph.arcs(spin)) {
                matrix_[spin * stride_ + arc.head] = static_cast<Int>(2 * arc.weight);
                totals_[spin] = static_cast<Int>(totals_[spin] + arc.weight);
            }
    }

    int replicas() const override { return heuristics::tuning::dense_replicas; }

    double anneal(std::span<Point> batch, Cooling cooling, std::uint64_t seed,
                  StopPoller& poller) const override {
        namespace tuning = heuristics::tuning;
        const int size = this->size();
        const double flip_cost =
            tuning::flip_cost + tuning::row_byte_cost * static_cast<double>(stride_ * sizeof(Int));
        std::mt19937_64 random(seed);
        std::vector<Int> masks(size);
        double cost = 0;
        for (Point& x : batch) {
            this->to_masks(x, masks.data(), 1);
            AlignedVector<Int> fields = fields_at(masks);
            cost += this->cool(cooling, random(), poller, [&](auto& thresholds) {
                const int flips = kernels::dispatch(poller.isa(), [&]<Isa I> {
                    return kernels::Sweeps<I, Int>::dense(size, stride_, matrix_.data(),
                                                          fields.data(), masks.data(), thresholds);
                });
                return tuning::visit_cost * size + flip_cost * flips;
            });
            this->from_masks(masks.data(), 1, x);
        }
        return cost;
    }

private:
    AlignedVector<Int> fields_at(const std::vector<Int>& masks) const {
        AlignedVector<Int> fields = totals_;
        for (std::size_t i = 0; i < masks.size(); ++i)
            if (masks[i] != 0)
                std::transform(fields.begin(), fields.end(), &matrix_[i * stride_], fields.begin(),
                               std::minus<Int>());
        return fields;
    }

    std::size_t stride_;
    AlignedVector<Int> matrix_;
    AlignedVector<Int> totals_;  ///< The fields where every spin is 1.
};

}  // namespace

std::unique_ptr<Annealer> Annealer::make(const Landscape& landscape, StopPoller& poller) {
    const SpinGraph graph(landscape, poller);
    const int bytes = graph.lane_bytes();
    if (graph.is_dense()) {
        if (bytes == 2) return std::make_unique<DenseAnnealer<std::int16_t>>(graph);
        return std::make_unique<DenseAnnealer<std::int32_t>>(graph);
    }
    if (bytes == 1) return std::make_unique<SparseAnnealer<std::int8_t>>(graph);
    if (bytes == 2) return std::make_unique<SparseAnnealer<std::int16_t>>(graph);
    return std::make_unique<SparseAnnealer<std::int32_t>>(graph);
}

}  // namespace bqpgap
