#include "tree/bundle.hpp"

#include <algorithm>
#include <bit>
#include <iterator>
#include <map>
#include <tuple>
#include <utility>

#include "runtime/assert.hpp"

namespace bqpgap {
namespace {

/// 1 if the relation holds throughout, -1 if its negation does, and else 0.
int verdict(const Restriction& restriction, Relation relation) {
    const Literal a = restriction.literal(relation.i), b = restriction.literal(relation.j);
    return a.index == b.index ? a.sign * b.sign * relation.sign : 0;
}

bool meets(const Restriction& restriction, const std::vector<Relation>& relations) {
    return std::ranges::all_of(relations, [&](Relation r) { return verdict(restriction, r) > 0; });
}

/// Relations that say all that holds in both.
std::vector<Relation> shared_relations(const Restriction& a, const Restriction& b) {
    std::map<std::tuple<int, int, int>, int> firsts;
    std::vector<Relation> relations;
    for (int i = a.size(); i >= 0; --i) {
        const Literal in_a = a.literal(i), in_b = b.literal(i);
        const int j =
            firsts.try_emplace({in_a.index, in_b.index, in_a.sign * in_b.sign}, i).first->second;
        if (j != i) relations.push_back({i, j, in_a.sign * a.literal(j).sign});
    }
    return relations;
}

/// Moves some of the nodes, but not all, to the result. The tree's first branch is the relation
/// that the most of them decide, and not all in the same way.
std::vector<Subproblem> split_off(std::vector<Subproblem>& nodes) {
    const Restriction& shallowest =
        std::ranges::min_element(nodes, {}, &Subproblem::depth)->restriction;
    std::optional<Relation> branch;
    std::ptrdiff_t most_decided = 0;
    for (const Relation relation : added_relations(common_ancestor(nodes), shallowest)) {
        std::ptrdiff_t decided = 0;
        for (const Subproblem& node : nodes)
            decided += verdict(node.restriction, relation) != 0 ? 1 : 0;
        if (decided <= most_decided) continue;
        most_decided = decided;
        branch = relation;
    }
    const auto stays = [&](const Subproblem& node) {
        return verdict(node.restriction, *branch) > 0;
    };
    const auto middle = branch ? std::stable_partition(nodes.begin(), nodes.end(), stays)
                               : nodes.begin() + std::ssize(nodes) / 2;
    BQPGAP_ASSERT(middle != nodes.begin() && middle != nodes.end());
    std::vector<Subproblem> others(std::make_move_iterator(middle),
                                   std::make_move_iterator(nodes.end()));
    nodes.erase(middle, nodes.end());
    return others;
}

}  // namespace

std::vector<Relation> added_relations(const Restriction& wide, const Restriction& narrow) {
    const std::vector<int> firsts = narrow.representatives();
    std::vector<Relation> relations;
    for (const int i : wide.representatives()) {
        const Literal literal = narrow.literal(i);
        if (firsts[literal.index] != i)
            relations.push_back({i, firsts[literal.index], literal.sign});
    }
    return relations;
}

bool implies(const Restriction& narrow, const Restriction& wide) {
    return meets(narrow, added_relations(Restriction(wide.size()), wide));
}

Restriction common_ancestor(const std::vector<Subproblem>& nodes) {
    BQPGAP_ASSERT(!nodes.empty());
    Restriction ancestor = nodes.front().restriction;
    const Restriction whole(ancestor.size());
    std::vector<Relation> relations = added_relations(whole, ancestor);
    for (const Subproblem& node : nodes) {
        if (meets(node.restriction, relations)) continue;
        relations = shared_relations(ancestor, node.restriction);
        ancestor = *whole.with(relations);
    }
    return ancestor;
}

Subproblem bundle(std::vector<Subproblem> nodes) {
    if (nodes.size() == 1) return std::move(nodes.front());
    Subproblem all{common_ancestor(nodes)};
    all.bound = std::ranges::min_element(nodes, {}, &Subproblem::bound)->bound;
    const int shallowest = std::ranges::min_element(nodes, {}, &Subproblem::depth)->depth;
    all.depth = std::max(0, shallowest - static_cast<int>(std::bit_width(nodes.size() - 1)));
    all.forecast = 0;
    for (const Subproblem& node : nodes) all.forecast += node.forecast;
    all.members = std::make_shared<const std::vector<Subproblem>>(std::move(nodes));
    return all;
}

std::vector<Subproblem> unbundle(const Subproblem& node) {
    if (!node.members) return {node};
    std::vector<Subproblem> nodes = *node.members;
    for (Subproblem& member : nodes) member.bound = std::max(member.bound, node.bound);
    return nodes;
}

std::vector<Subproblem> divide(const Subproblem& node, int count) {
    std::vector<std::vector<Subproblem>> groups;
    groups.push_back(unbundle(node));
    while (std::ssize(groups) < count) {
        auto& largest =
            *std::ranges::max_element(groups, {}, [](const auto& g) { return g.size(); });
        if (largest.size() == 1) break;
        groups.push_back(split_off(largest));
    }
    std::vector<Subproblem> bundles;
    for (auto& group : groups) {
        Subproblem& next = bundles.emplace_back(bundle(std::move(group)));
        // An engine may have narrowed the node to one of several optima, and the members to
        // another.
        if (implies(next.restriction, node.restriction)) next.starts = node.starts;
    }
    return bundles;
}

}  // namespace bqpgap
