#include "heuristics/kernels/sweeps.hpp"

#include <cstddef>
#include <cstdint>

#include "kernels/lanes.hpp"

namespace bqpgap::kernels {
namespace {

/// One Int for each replica.
template <class Int>
struct Line {
    using Vector __attribute__((vector_size(BQPGAP_VECTOR_BYTES))) = Int;
    static constexpr int parts = replica_bytes / BQPGAP_VECTOR_BYTES;
    static constexpr std::ptrdiff_t width = BQPGAP_VECTOR_BYTES / sizeof(Int);
    static constexpr std::ptrdiff_t replicas = parts * width;

    Vector part[parts];
};

/// The sum of the weights to the neighbours that are -1.
template <class Int>
inline Line<Int> weight_of_negatives(const SweepArc* arc, const SweepArc* end, const Int* masks) {
    using L = Line<Int>;
    L sum{};
    for (; arc < end; ++arc) {
        const auto weight = reinterpret_cast<typename L::Vector>(Ints{} + arc->weight);
        const Int* head = masks + arc->head * L::replicas;
        for (int k = 0; k < L::parts; ++k)
            sum.part[k] += weight & load<typename L::Vector>(head + k * L::width);
    }
    return sum;
}

/// The fields of a spin whose weights add up to more than an Int, cut off at that. No threshold
/// lies beyond.
template <class Int>
Line<Int> hub_fields(const SweepRow& row, const SweepArc* arc, const Int* masks) {
    using L = Line<Int>;
    constexpr std::int32_t limit = (1U << (8 * sizeof(Int) - 1)) - 1;
    std::int32_t sums[L::replicas] = {};
    Int entries[L::replicas];
    for (std::int32_t done = 0; done < row.degree; done += row.run) {
        const std::int32_t end = row.degree - done < row.run ? row.degree : done + row.run;
        store(entries, weight_of_negatives(arc + done, arc + end, masks));
        for (int r = 0; r < L::replicas; ++r) sums[r] += entries[r];
    }
    for (int r = 0; r < L::replicas; ++r) {
        const std::int32_t field = row.total - sums[r] - sums[r];
        const std::int32_t capped = field < limit ? field : limit;
        entries[r] = static_cast<Int>(capped > -limit ? capped : -limit);
    }
    return load<L>(entries);
}

/// A random place in the table of spin i. The generator is Knuth's linear congruential one.
template <class Int>
inline const Int* draw(Thresholds<Int>& thresholds, int i) {
    thresholds.noise = thresholds.noise * 6364136223846793005U + 1442695040888963407U;
    const int wanted = thresholds.level + thresholds.warmths[i];
    const int capped = wanted < thresholds.hottest ? wanted : thresholds.hottest;
    const std::ptrdiff_t table = capped > 0 ? capped : 0;
    return thresholds.tables + table * threshold_stride +
           (thresholds.noise >> (64 - threshold_bits));
}

}  // namespace

// Both work on a copy of the thresholds, which no store to a mask can change.

template <Isa I, class Int>
void Sweeps<I, Int>::sparse(int size, const SweepRow* rows, const SweepArc* arcs, Int* masks,
                            Thresholds<Int>& thresholds) {
    using L = Line<Int>;
    using Vector = typename L::Vector;
    Thresholds<Int> local = thresholds;
    for (int i = 0; i < size; ++i) {
        const SweepRow row = rows[i];
        const Int* threshold = draw(local, i);
        const auto update = [&](int k, Vector field) {
            Int* own = masks + i * L::replicas + k * L::width;
            const auto mask = load<Vector>(own);
            store(own, mask ^ ((field ^ mask) - mask > load<Vector>(threshold + k * L::width)));
        };
        if (row.degree <= row.run) {
            const L sum = weight_of_negatives(arcs, arcs + row.degree, masks);
            for (int k = 0; k < L::parts; ++k)
                update(k, static_cast<Int>(row.total) - sum.part[k] - sum.part[k]);
        } else {
            const L fields = hub_fields(row, arcs, masks);
            for (int k = 0; k < L::parts; ++k) update(k, fields.part[k]);
        }
        arcs += row.degree;
    }
    thresholds = local;
}

template <Isa I, class Int>
int Sweeps<I, Int>::dense(int size, std::size_t stride, const Int* matrix, Int* fields, Int* masks,
                          Thresholds<Int>& thresholds) {
    using L = Line<Int>;
    using Vector = typename L::Vector;
    Thresholds<Int> local = thresholds;
    int flips = 0;
    for (int i = 0; i < size; ++i) {
        if ((fields[i] ^ masks[i]) - masks[i] <= *draw(local, i)) continue;
        const Int mask = masks[i] = static_cast<Int>(~masks[i]);
        const Int* row = matrix + i * stride;
        for (std::size_t j = 0; j < stride; j += L::width)
            store(fields + j, load<Vector>(fields + j) + ((load<Vector>(row + j) ^ mask) - mask));
        ++flips;
    }
    thresholds = local;
    return flips;
}

template struct Sweeps<kernel_isa, std::int8_t>;
template struct Sweeps<kernel_isa, std::int16_t>;
template struct Sweeps<kernel_isa, std::int32_t>;

}  // namespace bqpgap::kernels
