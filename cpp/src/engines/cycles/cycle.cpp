#include "engines/cycles/cycle.hpp"

#include <algorithm>
#include <cmath>

#include "engines/cycles/forest.hpp"
#include "engines/cycles/tuning.hpp"
#include "runtime/assert.hpp"

namespace bqpgap::cycles {

bool CycleRows::add(std::vector<int>& vertices) {
    if (vertices.size() < 3) return false;
    while (vertices.size() > 3 && split_at_chord(vertices)) {
    }
    if (!(choose_signs(vertices) > tuning::least_violation)) return false;
    const double side = static_cast<double>(entries_.size()) - 2;
    return !lp_.rows.contains(entries_, side) && found_.add(entries_, side);
}

double CycleRows::choose_signs(std::span<const int> vertices) {
    entries_.clear();
    double violation = 2, least = 2;
    int product = 1, from = vertices.back();
    std::size_t weakest = 0;
    for (const int to : vertices) {
        const int edge = lp_.graph.find(from, to);
        BQPGAP_ASSERT(edge >= 0);
        const double z = lp_.z[edge];
        if (std::abs(z) < least) least = std::abs(z), weakest = entries_.size();
        entries_.push_back({edge, static_cast<float>(sign_of(z))});
        product *= sign_of(z);
        violation -= 1 - std::abs(z);
        from = to;
    }
    scanned_ += static_cast<double>(vertices.size());
    if (product < 0) return violation;
    entries_[weakest].coefficient *= -1;
    return violation - 2 * least;
}

bool CycleRows::split_at_chord(std::vector<int>& vertices) {
    const int size = static_cast<int>(vertices.size());
    for (int k = 0; k < size; ++k) {
        BQPGAP_ASSERT(positions_[vertices[k]] < 0);
        positions_[vertices[k]] = k;
    }
    int first = -1, last = -1;
    for (int k = 0; k < size && first < 0; ++k) {
        const auto arcs = lp_.graph.arcs(vertices[k]);
        if (std::ssize(arcs) > tuning::hub_degree) continue;  // The other end will see the chord.
        scanned_ += static_cast<double>(arcs.size());
        for (const Arc& arc : arcs) {
            const int other = positions_[arc.head], apart = std::abs(other - k);
            if (other < 0 || apart == 1 || apart == size - 1) continue;
            first = std::min(k, other);
            last = std::max(k, other);
        }
    }
    for (const int v : vertices) positions_[v] = -1;
    if (first < 0) return false;

    std::vector<int> inner(vertices.begin() + first, vertices.begin() + last + 1);
    vertices.erase(vertices.begin() + first + 1, vertices.begin() + last);
    if (choose_signs(inner) > choose_signs(vertices)) vertices.swap(inner);
    return true;
}

}  // namespace bqpgap::cycles
