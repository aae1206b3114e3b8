#include "engines/flow/implications.hpp"

#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <boost/graph/strong_components.hpp>
#include <span>
#include <utility>

#include "runtime/assert.hpp"

namespace bqpgap::flow {
namespace {

int sign_of(int literal) { return literal % 2 == 0 ? 1 : -1; }

std::span<const int> consequences_of(const Implications& implications, int u) {
    const int* first = implications.consequences.data();
    return {first + implications.starts[u], first + implications.starts[u + 1]};
}

/// The values that follow from the facts, or nothing if they contradict each other.
std::optional<Point> propagate(const Implications& implications) {
    Point values(implications.variables());
    for (std::vector<int> pending = implications.facts; !pending.empty();) {
        const int u = pending.back();
        pending.pop_back();
        if (values[u / 2] == sign_of(u)) continue;
        if (values[u / 2] != 0) return std::nullopt;
        values[u / 2] = static_cast<std::int8_t>(sign_of(u));
        for (const int v : consequences_of(implications, u))
            if (values[v / 2] != sign_of(v)) pending.push_back(v);
    }
    return values;
}

/// The strongly connected component of each literal whose variable has no value. Tarjan's algorithm
/// numbers them as it finishes them, so no implication leads to a higher number.
std::vector<int> components(const Implications& implications, const Point& values) {
    const int literals = 2 * implications.variables();
    std::vector<std::pair<int, int>> edges;
    for (int u = 0; u < literals; ++u)
        if (values[u / 2] == 0)
            for (const int v : consequences_of(implications, u))
                if (values[v / 2] == 0) edges.emplace_back(u, v);
    const boost::compressed_sparse_row_graph<> graph(boost::edges_are_sorted, edges.begin(),
                                                     edges.end(), literals);
    std::vector<int> numbers(literals);
    boost::strong_components(
        graph, boost::make_iterator_property_map(numbers.begin(), get(boost::vertex_index, graph)));
    for (const auto& [u, v] : edges) BQPGAP_ASSERT(numbers[v] <= numbers[u]);
    return numbers;
}

}  // namespace

// Take each literal u that is numbered below its negation. If u implies v, then not v implies not
// u, so v <= u < not u <= not v in number, and v is taken too.
Point autarky(const Implications& implications) {
    Point values = propagate(implications).value();
    const std::vector<int> numbers = components(implications, values);
    for (int u = 0; u < std::ssize(numbers); ++u)
        if (values[u / 2] == 0 && numbers[u] < numbers[u ^ 1])
            values[u / 2] = static_cast<std::int8_t>(sign_of(u));
    return values;
}

std::optional<std::vector<Relation>> entailed_relations(const Implications& implications) {
    const std::optional<Point> values = propagate(implications);
    if (!values) return std::nullopt;
    const int n = implications.variables();
    const std::vector<int> numbers = components(implications, *values);
    std::vector<int> first_members(numbers.size(), -1);
    std::vector<Relation> relations;
    for (int p = 0; p < n; ++p) {
        const int u = 2 * p;
        if ((*values)[p] != 0) {
            relations.push_back({p, n, (*values)[p]});
        } else if (numbers[u] == numbers[u + 1]) {
            return std::nullopt;
        } else if (const int first = first_members[numbers[u]]; first >= 0) {
            relations.push_back({p, first / 2, sign_of(first)});
        } else {
            first_members[numbers[u]] = u;
            first_members[numbers[u + 1]] = u + 1;
        }
    }
    return relations;
}

}  // namespace bqpgap::flow
