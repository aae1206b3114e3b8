#include "engines/elimination/trace.hpp"

#include <cstdint>
#include <cstring>

namespace bqpgap::elimination {
namespace {

Index index_of(const std::vector<int>& vertices, int pinned, const Flips& flips) {
    Index index = 0;
    for (std::size_t bit = 0; bit < vertices.size(); ++bit)
        if (vertices[bit] != none && flips[vertices[bit]] != flips[pinned])
            index |= Index{1} << bit;
    return index;
}

/// Entry `one` less entry `zero` plus `edges`, wrapped to a signed lane.
template <class Lane>
Wide wrapped_rise(const std::byte* block, Index zero, Index one, Wide edges) {
    const auto entry = [&](Index index) {
        Lane value;
        std::memcpy(&value, block + index * sizeof value, sizeof value);
        return static_cast<unsigned __int128>(value);
    };
    return static_cast<Lane>(entry(one) - entry(zero) + edges);
}

auto* wrapped_rise_for(int lane_bytes) {
    switch (lane_bytes) {
        case 1:
            return wrapped_rise<std::int8_t>;
        case 2:
            return wrapped_rise<std::int16_t>;
        case 4:
            return wrapped_rise<std::int32_t>;
        case 8:
            return wrapped_rise<std::int64_t>;
        default:
            return wrapped_rise<Wide>;
    }
}

}  // namespace

std::size_t record_bytes(const Schedule& schedule, const Pass& pass) {
    std::size_t bytes = 0;
    for (const Operation& operation : schedule.operations_of(pass))
        if (minimises(operation)) bytes += schedule.bytes(operation.bits);
    return bytes;
}

Index outer_index(const Pass& pass, const Flips& flips) {
    return index_of(pass.outer, pass.pinned, flips);
}

void trace_pass(const Schedule& schedule, const Pass& pass, const Record& record,
                const Deviate& deviate, Flips& flips) {
    const auto rise_at = wrapped_rise_for(schedule.lane_bytes);
    const std::byte* block = record.blocks.data() + record_bytes(schedule, pass);
    // Each operation is undone on the index of the one entry that matters.
    Index index = index_of(pass.inner, pass.pinned, flips);
    for (int k = pass.last_operation - 1; k >= pass.first_operation; --k) {
        const Operation& operation = schedule.operations[k];
        const Index bit = Index{1} << operation.position;
        if (operation.kind == Operation::duplicate) index &= ~(Index{1} << operation.bits);
        if (operation.kind == Operation::fold && (index & bit) != 0)
            index ^= bit | Index{1} << (operation.bits - 1);
        if (!minimises(operation)) continue;

        if (operation.kind == Operation::forget) index += index & ~(bit - 1);
        Wide edges = operation.other_edges + ((index & bit) != 0 ? -1 : 1) * operation.new_edge;
        index &= ~bit;
        const Index whole = index | record.outer << outer_shift;
        for (int t = operation.first_term; t < operation.last_term; ++t)
            if ((whole >> schedule.terms[t].bit & 1) != 0) edges -= 2 * schedule.terms[t].value;
        block -= schedule.bytes(operation.bits);
        const Wide rise = rise_at(block, index, index | bit, edges);
        const bool set = (rise < 0) != (deviate && deviate(magnitude_of(rise)));
        if (set) index |= bit;
        flips[operation.subject] = flips[pass.pinned] ^ (set ? 1 : 0);
    }
}

bool follow_reference(const Schedule& schedule, const Pass& pass, Flips& flips) {
    if (outer_index(pass, flips) != 0 || index_of(pass.inner, pass.pinned, flips) != 0)
        return false;
    for (const Operation& operation : schedule.operations_of(pass))
        if (minimises(operation)) flips[operation.subject] = flips[pass.pinned];
    return true;
}

}  // namespace bqpgap::elimination
