// Lays out the terms of a certificate and the rows by the places of their variables.
#include <algorithm>
#include <cmath>
#include <utility>

#include "engines/lifted/enumeration.hpp"
#include "linalg/rounding.hpp"

namespace bqpgap::lifted {

Enumeration::Enumeration(const Model& model, const Lagrangian& form, const std::vector<Cut>& cuts,
                         Certificate certificate)
    : model_(model),
      certificate_(std::move(certificate)),
      pairs_(model.n, model.n),
      levels_(model.n),
      sums_(model.n, model.n + 1),
      charges_(model.n, model.n + 1),
      values_(model.n + 1) {
    const int n = model.n;
    const std::vector<int>& order = certificate_.order;
    std::vector<int> places(n), block_sizes(n);
    for (int p = 0; p < n; ++p) {
        places[order[p]] = p;
        for (int q = p + 1; q < n; ++q) pairs_(q, p) = form.pairs(order[q], order[p]);
    }
    for (const std::vector<int>& block : model.blocks)
        for (const int i : block) block_sizes[places[i]] = static_cast<int>(block.size());
    for (int first = 0; first < n; first += block_sizes[first]) {
        const int end = first + block_sizes[first];
        if (end > first + 1) groups_.push_back({first, end});
        for (int p = first; p < end; ++p) {
            levels_[p].next_group = static_cast<int>(groups_.size());
            levels_[p].block_end = end;
        }
    }
    ahead_ = Matrix(static_cast<int>(groups_.size()) + 1, n + 1);
    std::copy_n(certificate_.squares.column(n), n, sums_.column(0));

    for (const Row& row : model.equalities) {
        add_row(row, places);
        add_row(row.negated(), places);
    }
    for (const Row& row : model.inequalities)
        if (!row.is_clique && !row.entries.empty()) add_row(row, places);
    for (const Cut& cut : cuts) add_table(cut, places);
    spent_ = 4.0 * n * n + 200 * double(cuts.size()) + 20 * double(rooms_.size());
}

void Enumeration::add_row(const Row& row, const std::vector<int>& places) {
    std::vector<Row::Entry> entries = row.entries;
    std::ranges::sort(entries, {}, [&](Row::Entry entry) { return places[entry.index]; });
    rooms_.push_back(row.room());
    for (const auto& [i, value] : entries) {
        const int after = static_cast<int>(rooms_.size());
        levels_[places[i]].uses.push_back(
            {after - 1, after, {std::max(-value, 0.0), std::max(value, 0.0)}});
        rooms_.push_back(0);
    }
}

void Enumeration::add_table(const Cut& cut, const std::vector<int>& places) {
    if (weight_of(cut) == 0) return;
    std::vector<int> variables;
    for (const Term& term : cut.slack.terms)
        for (const int i : {term.i, term.j}) {
            if (std::ranges::find(variables, i) == variables.end()) variables.push_back(i);
            if (variables.size() > 4) return;
        }
    if (variables.empty()) return;
    std::ranges::sort(variables, {}, [&](int i) { return -places[i]; });

    Table table{{model_.n, model_.n, model_.n}, {}};
    for (std::size_t k = 1; k < variables.size(); ++k) table.places[k - 1] = places[variables[k]];
    const double error = accumulated_roundoff(16) * cut.slack.size();
    std::vector<std::int8_t>& z = values_;
    for (int bits = 0; bits < 1 << variables.size(); ++bits) {
        for (std::size_t k = 0; k < variables.size(); ++k)
            z[variables[k]] = static_cast<std::int8_t>(bits >> k & 1);
        table.costs[bits / 2][bits % 2] = weight_of(cut) * std::max(cut.slack.at(z) - error, 0.0);
    }
    levels_[places[variables[0]]].tables.push_back(table);
}

}  // namespace bqpgap::lifted
