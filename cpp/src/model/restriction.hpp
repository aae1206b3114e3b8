// What branching and fixing leave of a problem: some variables are fixed, and some tied to others.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "bqpgap/problem.hpp"

namespace bqpgap {

/// y_i = sign * y_j, where y = (x, 1). With j = n it fixes a variable, and else it contracts an
/// edge.
struct Relation {
    int i, j, sign;

    Relation negated() const { return {i, j, -sign}; }
};

/// `sign` times the free variable with this index, or times 1 if the index is their number.
struct Literal {
    int index, sign;
};

/// Classes of variables that agree up to known signs. Each class but that of the constant 1 is one
/// free variable, which has the value of its first member. They are numbered in that order.
class Restriction {
public:
    Restriction() = default;
    /// Leaves all of n variables free.
    explicit Restriction(int n);
    /// Fixes the variables that are not 0.
    explicit Restriction(const Point& partial);

    int size() const { return static_cast<int>(codes_.size()) - 1; }
    int free_count() const { return codes_.back() / 2; }
    /// What y_i stands for, for i up to n.
    Literal literal(int i) const { return {codes_[i] / 2, codes_[i] % 2 == 0 ? 1 : -1}; }
    /// The first member of each class, and then n.
    std::vector<int> representatives() const;
    /// The values of the fixed variables, and 0 for all others.
    Point fixed() const;

    /// With these relations too, or nothing if no point meets them all. It costs O(n).
    std::optional<Restriction> with(std::span<const Relation> relations) const;
    /// This one as a restriction of the free variables of `ancestor`, which it must imply.
    Restriction after(const Restriction& ancestor) const;

    /// The problem in the free variables, exactly, constraints included.
    Problem apply(const Problem& problem) const;
    /// A point of the free variables as one of all of them, and the other way round.
    Point lift(const Point& rest) const;
    Point project(const Point& x) const;

    /// One number for each entry of y, to store. `decode` throws std::invalid_argument for others.
    const std::vector<int>& codes() const { return codes_; }
    static Restriction decode(std::vector<int> codes);

private:
    static int encode(Literal literal) { return 2 * literal.index + (literal.sign < 0 ? 1 : 0); }
    Constraint apply(const Constraint& row) const;

    std::vector<int> codes_ = {0};
};

}  // namespace bqpgap
