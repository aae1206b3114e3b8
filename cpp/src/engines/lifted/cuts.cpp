#include "engines/lifted/cuts.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

#include "linalg/rounding.hpp"

namespace bqpgap::lifted {
namespace {

void add_monomial(Polynomial& sum, int n, int i, int j, double value) {
    if (i < j) std::swap(i, j);
    if (j == n)
        sum.constant += value;
    else
        sum.terms.push_back({i == n ? j : i, j, value});
}

/// Adds value times the product of two literals.
void add_product(Polynomial& sum, int n, int a, int b, double value) {
    const int sign_a = 1 - 2 * (a % 2), sign_b = 1 - 2 * (b % 2);
    add_monomial(sum, n, a / 2, b / 2, sign_a * sign_b * value);
    if (sign_a < 0) add_monomial(sum, n, n, b / 2, sign_b * value);
    if (sign_b < 0) add_monomial(sum, n, a / 2, n, sign_a * value);
    if (sign_a < 0 && sign_b < 0) sum.constant += value;
}

void merge_terms(const Model& model, std::vector<Term>& terms) {
    std::ranges::sort(terms, {}, [](const Term& term) { return std::pair(term.j, term.i); });
    std::vector<Term> merged;
    for (const Term& term : terms) {
        if (!merged.empty() && merged.back().i == term.i && merged.back().j == term.j)
            merged.back().value += term.value;
        else
            merged.push_back(term);
    }
    std::erase_if(merged, [&](Term t) { return t.value == 0 || model.in_conflict(t.i, t.j); });
    terms = std::move(merged);
}

}  // namespace

CutKey CutKey::normalised() const {
    CutKey key = *this;
    if (kind != Kind::triangle) return key;
    std::ranges::sort(key.literals);
    const int flip = key.literals[0] % 2;
    for (int& literal : key.literals) literal ^= flip;
    return key;
}

bool operator<(const CutKey& a, const CutKey& b) {
    return std::tie(a.kind, a.row, a.literals) < std::tie(b.kind, b.row, b.literals);
}

Cut make_cut(const Model& model, CutKey key, double multiplier) {
    const int n = model.n, one = literal_code(n);
    Polynomial slack;
    if (key.kind == CutKey::Kind::triangle) {
        // abc + (1 - a)(1 - b)(1 - c), in small integers and so exactly.
        slack.constant = 1;
        for (int k = 0; k < 3; ++k) {
            add_product(slack, n, key.literals[k], one, -1);
            add_product(slack, n, key.literals[k], key.literals[(k + 1) % 3], 1);
        }
    } else if (key.kind == CutKey::Kind::product) {
        const Row& row = model.inequalities[key.row];
        add_product(slack, n, key.literals[0], one, add_up(row.side, row.tolerance));
        for (const auto& [i, value] : row.entries)
            add_product(slack, n, key.literals[0], literal_code(i), -value);
        // Each number of the row is used at most twice, in sums of at most four terms.
        slack.constant += 4 * accumulated_roundoff(8) * row.size();
    } else {
        slack = model.quadratic_slacks[key.row];
    }
    merge_terms(model, slack.terms);
    return {key, std::move(slack), multiplier};
}

}  // namespace bqpgap::lifted
