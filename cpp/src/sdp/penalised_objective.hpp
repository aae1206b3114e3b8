// At a feasible point, a row with tolerance t has (a'x - b)² <= t² if it is an equality, and
// a'x - b <= t in any case. So adding weight * ((a'x - b)² - t²), or (a'x - b - t) times a factor
// that is not negative, raises f at no feasible point. Weights and factors only decide the
// strength.
#pragma once

#include <optional>
#include <vector>

#include "bqpgap/control.hpp"
#include "bqpgap/problem.hpp"
#include "sdp/products.hpp"

namespace bqpgap {

/// f without its constraints, and terms that are at most 0 where those hold.
class PenalisedObjective {
public:
    /// `problem` must outlive it.
    explicit PenalisedObjective(const Problem& problem);

    /// The weight is a power of two.
    void add_square(const Constraint& row, double weight);
    void add_product(const Constraint& row, const Factor& factor);

    /// f alone, if a large problem cannot be built before `control` stops.
    Problem build(Control& control) const;

private:
    struct Coefficient {
        int variable;
        double value;
    };
    using Sparse = std::vector<Coefficient>;
    /// The terms left_i right_j x_i x_j with j < i. They are kept as factors until `build`, which
    /// merges them a row at a time.
    struct OuterProduct {
        Sparse left, right;
    };

    static Sparse nonzeros(const std::vector<double>& values, double scale = 1);
    void add_couplings(ProblemBuilder& builder, Sum& error, Control& control) const;
    void allow(double a, double b);

    const Problem& problem_;
    ProblemBuilder affine_;  ///< The linear and constant terms.
    std::vector<OuterProduct> products_;
    Sum error_;
    bool changed_ = false;
};

}  // namespace bqpgap
