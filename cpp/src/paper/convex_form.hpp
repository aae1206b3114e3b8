// The bound that given multipliers prove, and how it rises when one variable is fixed.
//
// Let S = Q + diag(λ), with S + eI semidefinite. For any g, with the slope w = Sg + c,
//
//     f(x) - constant = x'Sx + 2c'x - Σλ >= 2w'x - g'Sg - e|x - g|² - Σλ
//
// on the cube, where w'x is at least -|w|₁. At the unconstrained minimiser m, g = -S⁻¹c, the slope
// is 0. At its lowest point with g_i = s only w_i is not, and knowing that x_i = s raises the bound
// by (s - m_i)² / S⁻¹_ii. The inverse only chooses g, so its errors cost no validity.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "bqpgap/control.hpp"
#include "bqpgap/matrix.hpp"
#include "bqpgap/problem.hpp"

namespace bqpgap {

class ConvexForm {
public:
    /// Adds `shift` > 0 to every multiplier, and more if S needs it. Nothing, if `control` stops
    /// that. Constraints are ignored, and `problem` must outlive the result.
    static std::optional<ConvexForm> make(const Problem& problem,
                                          std::span<const double> multipliers, double shift,
                                          Control& control);

    /// Proven.
    double bound() const { return bound_; }
    double shift() const { return shift_; }

    /// Computes S⁻¹, which the members below need. False if `control` stops that.
    bool invert(Control& control);
    /// What x_i = sign adds to the bound, with no proof.
    double rise(int i, int sign) const;
    /// Whether it is proven that no point with x_i = sign is below `cutoff`.
    bool excludes(int i, int sign, double cutoff) const;

private:
    explicit ConvexForm(const Problem& problem);

    /// Factors S at the present shift, and finds the minimiser. False if S is not definite.
    bool factor(std::span<const double> multipliers, Control& control);
    /// The Newton step on the shift towards a minimiser on the sphere around the cube, where the
    /// bound is highest. It is 0 when there is little to gain from a larger shift.
    double shift_step() const;
    /// The bound from the tangent at g, on the points with x_i = sign. A sign of 0 fixes nothing.
    double tangent_bound(std::span<const double> g, int i, int sign) const;

    const Problem* problem_;
    Matrix S_;
    Matrix factor_;  ///< Of S, until `invert` replaces it by the inverse.
    std::vector<double> minimiser_;
    double shift_ = 0;
    double deficit_ = 0;  ///< The e above.
    double bound_ = -infinity;
};

}  // namespace bqpgap
