#include "engines/cycles/pentagons.hpp"

#include <algorithm>
#include <cmath>
#include <random>

#include "engines/cycles/tuning.hpp"

namespace bqpgap::cycles {
namespace {

/// Some vertices with their inner products, and the search for five whose signed sum is short.
class Neighbourhood {
public:
    Neighbourhood(const std::vector<Arc>& members, const Embedding& vectors, Isa isa)
        : size_(static_cast<int>(members.size())), gram_(members.size() * members.size()) {
        for (int i = 0; i < size_; ++i) {
            vectors.read(members[i].head, std::span(members).first(i), row(i), isa);
            for (int j = 0; j < i; ++j) row(j)[i] = row(i)[j];
        }
    }

    /// Replaces one vertex after another by the best there is, but keeps the first. Returns the
    /// violation.
    float descend(Pentagon& pentagon) {
        auto& places = pentagon.vertices;
        auto& signs = pentagon.signs;
        std::vector<float> pulls(size_);
        const auto add = [&](int k, int sign) {
            for (int j = 0; j < size_; ++j) pulls[j] += float(sign * signs[k]) * row(places[k])[j];
        };
        for (int k = 0; k < 5; ++k) add(k, 1);
        for (int step = 0; step < tuning::pentagon_moves; ++step) {
            const int k = 1 + step % 4;
            add(k, -1);
            for (int j = 0; j < size_; ++j)
                if (std::abs(pulls[j]) > std::abs(pulls[places[k]]) &&
                    std::ranges::count(places, j) == 0)
                    places[k] = j;
            signs[k] = pulls[places[k]] > 0 ? -1 : 1;
            add(k, 1);
        }
        float twice = 0;
        for (int k = 0; k < 5; ++k) twice -= float(signs[k]) * pulls[places[k]];
        return twice / 2 - 2;
    }

private:
    float* row(int i) { return &gram_[static_cast<std::size_t>(i) * size_]; }

    int size_;
    std::vector<float> gram_;  ///< With a zero diagonal.
};

template <class Visit>
void for_each_pair(const Pentagon& pentagon, Visit visit) {
    for (int a = 0; a < 5; ++a)
        for (int b = 0; b < a; ++b) {
            const auto [u, v] = std::minmax(pentagon.vertices[a], pentagon.vertices[b]);
            visit(Edge{u, v}, pentagon.signs[a] * pentagon.signs[b]);
        }
}

}  // namespace

std::vector<Pentagon> violated_pentagons(const Graph& graph, const Embedding& vectors, int round,
                                         double& cost, Control& control) {
    std::vector<Pentagon> found;
    std::minstd_rand random(round + 1);
    std::vector<Arc> members;
    for (int centre = 0; centre < graph.vertex_count() && !control.should_stop(); ++centre) {
        members.assign(graph.arcs(centre).begin(), graph.arcs(centre).end());
        if (members.size() < 4) continue;
        std::ranges::shuffle(members, random);
        members.resize(std::min<std::size_t>(members.size(), tuning::pentagon_neighbours));
        const int count = static_cast<int>(members.size());
        members.push_back({centre, 0});
        Neighbourhood neighbourhood(members, vectors, control.isa());

        Pentagon best{};
        float most = float(tuning::least_pentagon_violation);
        for (int start = 0; start < tuning::pentagon_starts; ++start) {
            const auto place = [&](int k) { return (4 * start + k) % count; };
            Pentagon pentagon{{count, place(0), place(1), place(2), place(3)}, {1, 1, -1, 1, -1}};
            if (const float violation = neighbourhood.descend(pentagon); violation > most) {
                most = violation;
                best = pentagon;
            }
        }
        cost += count * (tuning::vector_cost * count / 4 +
                         2 * tuning::pentagon_starts * tuning::pentagon_moves);
        if (best.signs[0] == 0) continue;
        for (int& place : best.vertices) place = members[place].head;
        found.push_back(best);
    }
    return found;
}

void list_edges(const Pentagon& pentagon, std::vector<Edge>& edges) {
    for_each_pair(pentagon, [&](Edge edge, int) { edges.push_back(edge); });
}

void add_row(const Pentagon& pentagon, Relaxation& lp) {
    std::vector<Entry> entries;
    for_each_pair(pentagon, [&](Edge edge, int sign) {
        entries.push_back({lp.graph.find(edge.u, edge.v), float(-sign)});
    });
    lp.rows.add(entries, 2);
}

}  // namespace bqpgap::cycles
