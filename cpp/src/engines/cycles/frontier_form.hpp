// The semidefinite proof as a sum of charges, one for each vertex of an order.
//
// With the multipliers m, the reduced costs r and their matrix R, proof.hpp shows
//     f >= bound + |r|_1 + y'Ry / 2 + sum of m * (the slack of its row).
// If (R + diag(d)) / 2 = L'L with L lower triangular, that is base + |Ly|^2 + the sum. No term is
// negative, and each is known as soon as its last vertex has a value.
#pragma once

#include <array>
#include <optional>
#include <span>
#include <vector>

#include "bqpgap/control.hpp"
#include "bqpgap/matrix.hpp"
#include "engines/cycles/relaxation.hpp"

namespace bqpgap::cycles {

/// What the vertex at one position adds. It names the vertices before it by their positions.
struct Level {
    /// A row with up to five vertices, of which this is the last.
    struct Slack {
        int count = 0;
        std::array<int, 4> positions = {};
        /// Bit k of the index says whether the vertex at positions[k] differs from this one.
        std::array<double, 16> charges = {};
    };
    struct Term {
        int position;
        double weight;
    };
    /// The terms of f at a vertex, as this level sees them.
    struct Star {
        int position;
        std::vector<Term> terms = {};  ///< With the vertices up to this level.
        double later_weight = 0;       ///< The sum of the absolute weights of the others.
    };
    struct Neighbour {
        Star star;
        double weight;  ///< To the vertex of this level.
    };

    std::vector<double> factor;  ///< Its row of L, up to the diagonal.
    std::vector<Slack> slacks;
    Star own;
    std::vector<Neighbour> neighbours;  ///< Those before it, but for hubs.
    /// The positions up to its own that have a weight to a vertex after it.
    std::vector<int> frontier;
};

class FrontierForm {
public:
    /// Nothing if R + diag(diagonal) is not positive definite, or `control` stops the work. `lp`
    /// outlives the form.
    static std::optional<FrontierForm> of(const Relaxation& lp, std::span<const double> diagonal,
                                          std::vector<int> order, Control& control);

    const std::vector<int>& order() const { return order_; }
    Level level(int position) const;

    /// At most the exact f at a point whose charges add up to `charge` or more in doubles.
    double bound_at(double charge) const;
    /// No point is below `cutoff` whose charges add up to this or more.
    double radius_for(double cutoff) const;
    /// A difference of f between two points that is summed from the terms in doubles is within this
    /// of the exact one. It is 0 if nothing rounds.
    double margin() const { return margin_; }

private:
    FrontierForm(const Relaxation& lp, std::vector<int> order);
    std::optional<Level::Slack> slack_of(int row, int vertex) const;
    Level::Star star_of(int position, int level) const;
    double charge_roundoff() const;

    const Relaxation* lp_;
    std::vector<int> order_, positions_;
    std::vector<int> reaches_;  ///< For each position, the last one to which it has a weight.
    std::vector<std::vector<int>> rows_at_;  ///< By the position of their last vertex.
    std::vector<double> multipliers_;
    Matrix factor_;  ///< L', with its rows and its columns in reverse.
    double base_ = 0, margin_;
};

}  // namespace bqpgap::cycles
