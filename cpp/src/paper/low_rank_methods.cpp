// Each method as a step that lowers one proven bound, and the choice between them.
#include "paper/low_rank_methods.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <string>

#include "arrangement/best_cell.hpp"
#include "linalg/dense.hpp"
#include "linalg/rounding.hpp"
#include "paper/exclusion/exclusion.hpp"
#include "paper/hyperplane.hpp"
#include "paper/low_rank_estimates.hpp"
#include "paper/row_blocks.hpp"
#include "paper/triangular_minimum.hpp"
#include "paper/tuning.hpp"
#include "runtime/stop_poller.hpp"

namespace bqpgap {
namespace {

/// A bound within this share of the best value needs no search.
constexpr double closed_gap = 1e-12;
/// The triangular search forms WW' and solves an SDP of that size.
constexpr int largest_triangular_size = 3000;

/// In the units of `exclusion_cost`: an SDP, and a tree that doubles with every four variables.
double triangular_cost(double n) { return 3e-4 + 1e-8 * n * n * n + 0.02 * std::exp2(n / 4 - 15); }

/// -F as a Problem. Throws Stopped if `control` stops the work.
Problem negated_problem(const LowRankForm& form, Control& control) {
    StopPoller poller(control);
    // Products that small are within `rounding`, and a Problem refuses to consist of them.
    const auto flushed = [](double value) { return std::abs(value) < 0x1p-200 ? 0 : value; };
    const Matrix gram = multiply(form.W, form.W, control, Transpose::yes);
    ProblemBuilder builder(form.size());
    for (int j = 0; j < form.size(); ++j) {
        poller.spend(std::int64_t{10} * j);
        builder.add_linear(j, -2 * form.a[j]);
        builder.add_quadratic(j, j, -gram(j, j));
        for (int i = 0; i < j; ++i) builder.add_quadratic(i, j, -2 * flushed(gram(i, j)));
    }
    if (control.should_stop()) throw Stopped{};  // The product may be incomplete.
    builder.add_uncertainty(form.rounding);
    return builder.build();
}

class Methods {
public:
    Methods(const PrincipalForm& principal, BestPoint& best, Control& control)
        : principal_(principal), form_(principal.form), best_(best), control_(control) {}

    UpperBound run(Method method) {
        if (form_.rank() == 0) return {add_up(best_.value(), form_.rounding), true};
        best_.explore(2, control_);
        lower({sphere_bound(principal_)});
        if (method == Method::box)
            lower({box_bound(principal_, paper::tuning::box_iterations, best_, control_).upper});
        if (method == Method::sphere || method == Method::box) return bound_;

        lower({form_.magnitude + form_.rounding});
        lower({corner_bound(principal_, best_.point())});
        if (bound_.finished) return bound_;
        if (method == Method::enumerate) enumerate();
        if (method == Method::exclude) exclude();
        if (method == Method::triangular) triangular();
        if (method == Method::automatic) choose();
        return bound_;
    }

private:
    void lower(UpperBound proof) {
        bound_.upper = std::min(bound_.upper, proof.upper);
        bound_.finished =
            bound_.finished || proof.finished || bound_.upper <= best_.value() * (1 + closed_gap);
    }

    void enumerate() {
        const BestCell cell = best_cell(form_.W, form_.a, control_);
        best_.climb(cell.x);
        if (cell.finished)
            lower({add_up(best_.value(), add_up(form_.rounding, cell.margin)), true});
    }

    void exclude() {
        if (form_.rank() > largest_exclusion_rank)
            throw std::invalid_argument("the method exclude takes a rank of at most " +
                                        std::to_string(largest_exclusion_rank));
        lower(exclusion_search(form_, best_, bound_.upper, control_));
    }

    void triangular() {
        if (form_.size() > largest_triangular_size)
            throw std::invalid_argument("the method triangular takes at most " +
                                        std::to_string(largest_triangular_size) + " rows");
        if (control_.should_stop()) return;
        Problem negated;
        if (!unless_stopped([&] { negated = negated_problem(form_, control_); })) return;
        // Its reports are about -F, which means nothing to the caller's Control.
        Control quiet(control_, infinity, control_.threads());
        const TriangularMinimum minimum = triangular_minimum(negated, best_.point(), quiet);
        best_.climb(minimum.x);
        lower({-minimum.lower, minimum.exact});
    }

    /// Ever larger blocks, for at most half the time and a small part of `search_cost`.
    void grow_blocks(double search_cost) {
        Control share(control_, control_.remaining() / 2, control_.threads());
        for (int blocks = form_.size() / (form_.rank() + paper::tuning::block_growth);
             blocks > 1;) {
            const int rows = form_.size() / blocks;
            if (blocks * triangular_cost(rows) > search_cost / 20 || share.should_stop()) return;
            lower({block_bound(principal_, blocks, share)});
            blocks = form_.size() / (rows + paper::tuning::block_growth);
        }
    }

    void choose() {
        if (form_.rank() == 1) return enumerate();
        lower(hyperplane_bound(principal_, best_, control_));
        if (bound_.finished) return;

        const double by_boxes = exclusion_cost(form_), by_tree = triangular_cost(form_.size());
        if (std::min(by_boxes, by_tree) > paper::tuning::long_cost) {
            lower({box_bound(principal_, paper::tuning::quick_box_iterations, best_, control_)
                       .upper});
            if (bound_.upper <= best_.value() * (1 + paper::tuning::idle_gap)) return;
            // With a this long the blocks prove less than the box did, and a / t could overflow.
            if (form_.linear_norm < 100 * principal_.top * form_.size())
                grow_blocks(std::min(by_boxes, by_tree));
        }
        const bool prefer_tree =
            by_tree < by_boxes || form_.rank() > paper::tuning::largest_useful_rank;
        if (prefer_tree && form_.size() <= largest_triangular_size) return triangular();
        if (form_.rank() <= largest_exclusion_rank) exclude();
    }

    const PrincipalForm& principal_;
    const LowRankForm& form_;
    BestPoint& best_;
    Control& control_;
    UpperBound bound_;
};

}  // namespace

UpperBound find_upper_bound(const PrincipalForm& principal, Method method, BestPoint& best,
                            Control& control) {
    return Methods(principal, best, control).run(method);
}

}  // namespace bqpgap
