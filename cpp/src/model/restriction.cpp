#include "model/restriction.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "linalg/rounding.hpp"
#include "model/terms.hpp"
#include "runtime/assert.hpp"

namespace bqpgap {

Restriction::Restriction(int n) : Restriction(Point(n)) {}

Restriction::Restriction(const Point& partial) {
    const int free = static_cast<int>(std::ranges::count(partial, 0));
    codes_.clear();
    for (int next = 0; const int value : partial)
        codes_.push_back(encode(value == 0 ? Literal{next++, 1} : Literal{free, value}));
    codes_.push_back(encode({free, 1}));
}

Restriction Restriction::decode(std::vector<int> codes) {
    bool sound = !codes.empty() && codes.back() >= 0 && codes.back() % 2 == 0;
    int next = 0;
    for (std::size_t i = 0; sound && i < codes.size(); ++i) {
        if (codes[i] / 2 == codes.back() / 2) continue;
        sound = codes[i] >= 0 && codes[i] <= 2 * next;
        if (codes[i] == 2 * next) ++next;
    }
    if (!sound || 2 * next != codes.back())
        throw std::invalid_argument("the stored subproblem is damaged");
    Restriction restriction;
    restriction.codes_ = std::move(codes);
    return restriction;
}

std::vector<int> Restriction::representatives() const {
    std::vector<int> firsts;
    for (int i = 0; i < size() && std::ssize(firsts) < free_count(); ++i)
        if (literal(i).index == std::ssize(firsts)) firsts.push_back(i);
    firsts.push_back(size());
    return firsts;
}

Point Restriction::fixed() const { return lift(Point(free_count())); }

std::optional<Restriction> Restriction::with(std::span<const Relation> relations) const {
    // A union-find with signs. The constant, or else the first class, stays the root of its tree.
    const int one = free_count();
    std::vector<Literal> parents;
    for (int k = 0; k <= one; ++k) parents.push_back({k, 1});
    const auto find = [&](Literal from) {
        while (parents[from.index].index != from.index) {
            Literal& up = parents[from.index];
            up = {parents[up.index].index, up.sign * parents[up.index].sign};
            from = {up.index, from.sign * up.sign};
        }
        return from;
    };
    for (const auto [i, j, sign] : relations) {
        Literal a = find(literal(i)), b = find(literal(j));
        const int product = sign * a.sign * b.sign;
        if (a.index == b.index && product < 0) return std::nullopt;
        if (b.index == one || (a.index != one && b.index < a.index)) std::swap(a, b);
        if (a.index != b.index) parents[b.index] = {a.index, product};
    }

    std::vector<int> numbers(one + 1);
    for (int k = 0, next = 0; k <= one; ++k)
        if (parents[k].index == k) numbers[k] = next++;
    Restriction narrower = *this;
    for (int i = 0; i <= size(); ++i) {
        const Literal root = find(literal(i));
        narrower.codes_[i] = encode({numbers[root.index], root.sign});
    }
    return narrower;
}

Restriction Restriction::after(const Restriction& ancestor) const {
    BQPGAP_ASSERT(ancestor.size() == size() && ancestor.free_count() >= free_count());
    Restriction step;
    step.codes_.clear();
    for (const int i : ancestor.representatives()) step.codes_.push_back(codes_[i]);
    return step;
}

Constraint Restriction::apply(const Constraint& row) const {
    std::vector<Sum> sums(free_count() + 1);
    sums.back() += -row.b;
    for (int i = 0; i < size(); ++i) sums[literal(i).index] += literal(i).sign * row.a[i];
    Constraint rest{{}, -sums.back().value(), row.equality, row.tolerance};
    for (const Sum& sum : sums) {
        rest.a.push_back(sum.value());
        rest.tolerance = add_up(rest.tolerance, sum.error());
    }
    rest.a.pop_back();
    return rest;
}

Problem Restriction::apply(const Problem& problem) const {
    BQPGAP_ASSERT(problem.size() == size());
    if (const Point partial = fixed(); std::ranges::count(partial, 0) == free_count())
        return problem.fix(partial);

    ExactBuilder builder(free_count());
    builder.inherit(problem.residuals());
    builder.add(0, 0, exact_constant(problem));
    for_each_term(problem, [&](int i, int j, const Exact& weight) {
        const Literal a = literal(i), b = literal(j);
        builder.add(a.index, b.index, Exact().add(weight, a.sign * b.sign));
    });
    for (const Constraint& row : problem.constraints()) builder.plain().add_constraint(apply(row));
    for (const QuadraticConstraint& row : problem.quadratic_constraints())
        builder.plain().add_quadratic_constraint(apply(row.function), row.equality, row.tolerance);
    return builder.build();
}

Point Restriction::lift(const Point& rest) const {
    BQPGAP_ASSERT(std::ssize(rest) == free_count());
    Point x(size());
    for (int i = 0; i < size(); ++i) {
        const auto [index, sign] = literal(i);
        x[i] = static_cast<std::int8_t>(index < free_count() ? sign * rest[index] : sign);
    }
    return x;
}

Point Restriction::project(const Point& x) const {
    Point rest;
    for (const int i : representatives())
        if (i < size()) rest.push_back(x[i]);
    return rest;
}

}  // namespace bqpgap
