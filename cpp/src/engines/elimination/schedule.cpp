#include "engines/elimination/schedule.hpp"

#include <algorithm>

namespace bqpgap::elimination {

Index Placement::start_of(Index outer) const {
    Index start = 0;
    for (Index rest = low_bits(bits) & ~block_mask; rest != 0; rest &= rest - 1, outer >>= 1)
        if ((outer & 1) != 0) start |= rest & -rest;
    return start;
}

double Schedule::peak_bytes() const {
    double held = 0, peak = 0;
    for (int k = 0; k < std::ssize(passes); ++k) {
        peak = std::max(peak, held += static_cast<double>(result_bytes(k)));
        for_each_input(passes[k],
                       [&](int input) { held -= static_cast<double>(result_bytes(input)); });
    }
    return peak;
}

}  // namespace bqpgap::elimination
