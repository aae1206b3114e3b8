#include "tree/checkpoint.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "tree/bundle.hpp"

namespace bqpgap {

SavedSearch SavedSearch::of(int variables, const Frontier& left, const Incumbent& incumbent,
                            double searched) {
    SavedSearch saved;
    saved.variables = variables;
    saved.cutoff = incumbent.cutoff();
    saved.x = incumbent.x();
    saved.gap = incumbent.allowance().relative;
    saved.leader = left.leader;
    saved.mode = left.mode;
    saved.cost = left.cost;
    if (left.open.empty() || searched >= saved.cutoff) return saved;
    const Restriction ancestor = common_ancestor(left.open);
    saved.shared = added_relations(Restriction(variables), ancestor);
    for (const Subproblem& node : left.open)
        saved.open.push_back({std::max(node.bound, searched), node.depth,
                              added_relations(ancestor, node.restriction), node.forecast});
    return saved;
}

double SavedSearch::searched() const {
    double least = cutoff;
    for (const SavedNode& node : open) least = std::min(least, node.bound);
    return least;
}

Frontier SavedSearch::frontier() const {
    Frontier left{{}, leader, cost, mode};
    const std::optional<Restriction> ancestor = Restriction(variables).with(shared);
    for (const SavedNode& node : open)
        if (auto restriction = ancestor ? ancestor->with(node.relations) : std::nullopt)
            left.open.push_back(
                {std::move(*restriction), node.bound, {}, node.depth, nullptr, node.forecast});
    return left;
}

Checkpoint::Source::Source(Checkpoint& checkpoint, std::function<void()> update)
    : sources_(checkpoint.sources_), place_(sources_.insert(sources_.end(), std::move(update))) {}

Checkpoint::Source::~Source() { sources_.erase(place_); }

void Checkpoint::update() const {
    for (const auto& source : sources_) source();
}

void Checkpoint::keep(SavedSearch search) {
    std::pair key(search.fingerprint, search.gap);
    searches.insert_or_assign(std::move(key), std::move(search));
}

const SavedSearch* Checkpoint::restore(const std::string& problem, int n, Tree& tree,
                                       Incumbent& incumbent) const {
    std::vector<const SavedSearch*> known;
    for (auto entry = searches.lower_bound({problem, -infinity});
         entry != searches.end() && entry->first.first == problem; ++entry) {
        const SavedSearch& search = *known.emplace_back(&entry->second);
        if (search.variables != n)
            throw std::invalid_argument(
                "the checkpoint is damaged: a search does not fit its problem");
        if (search.x) incumbent.offer(*search.x);
    }

    // What a search has closed is closed only up to its cutoff. Where that is lower than today's,
    // it serves if it was asked for no less: its gap was measured from another offset, or it gave
    // up on ties. Any other search gives its bound alone.
    const double gap = incumbent.allowance().relative;
    const auto serves = [&](const SavedSearch& search) {
        return search.cutoff >= incumbent.cutoff() ||
               (search.gap <= gap && (gap > 0 || incumbent.is_near_optimal(search.cutoff)));
    };
    const SavedSearch* chosen = nullptr;
    double searched = -infinity;
    for (const SavedSearch* search : known) {
        searched = std::max(searched, search->searched());
        if (serves(*search) && (chosen == nullptr || search->gap <= gap)) chosen = search;
    }
    tree.raise_bound(searched);
    if (chosen != nullptr) {
        incumbent.limit_cutoff(chosen->cutoff);
        tree.resume(chosen->frontier());
    }
    return chosen;
}

}  // namespace bqpgap
