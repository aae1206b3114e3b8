// No bound can drop the boxes next to a maximiser x, so small boxes get a second rule. No flip
// improves x, so x_i (a + Wz)_i >= |W_i|^2 at z = W'x. In a box with centre m and half-diagonal r,
// x_i therefore has the sign of v_i = (a + Wm)_i unless |v_i| <= |W_i| (r - |W_i|). When that
// fails for every i, only sign(v) is left to try, however many points tie.
#include "paper/exclusion/fine.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "linalg/norms.hpp"
#include "linalg/rounding.hpp"
#include "paper/exclusion/tuning.hpp"

namespace bqpgap {
namespace {

/// A box is dropped when it can win by no more than this share. That ends the search around rows
/// too short for the rule of signs, well before the centres stop being exact.
constexpr double tie_tolerance = 0x1p-44;
/// Added to a half-diagonal as a share of the region's size: far above the rounding in the rule
/// of signs, and too little to weaken it.
constexpr double sign_padding = 0x1p-32;

class FineSearch {
public:
    FineSearch(ExclusionPass& pass, const Region& region, std::vector<double> centre,
               std::vector<double> half)
        : pass_(pass),
          form_(pass.form),
          region_(region),
          centre_(std::move(centre)),
          half_(std::move(half)) {}

    void visit() {
        pass_.spend(static_cast<std::int64_t>(form_.size()) * (form_.rank() + 16));
        if (pass_.stopped || settle()) return;
        const int axis = halve_longest(half_);
        const double middle = centre_[axis];
        for (const double side : {1, -1}) {
            centre_[axis] = middle + side * half_[axis];
            visit();
        }
        centre_[axis] = middle;
        half_[axis] *= 2;
    }

private:
    /// The highest value of a maximiser in the box, from |v|_1 and |m|^2 - r^2.
    double bound(double norm1, double clearance) const {
        if (!form_.central()) return 2 * norm1 - clearance;
        return clearance > 0 ? norm1 * norm1 / clearance : infinity;
    }

    /// Whether the box needs no more work.
    bool settle() {
        const std::vector<double> field = form_.field(centre_);
        const double norm1 = one_norm(field);
        const double norm2 = inner(centre_, centre_), radius2 = inner(half_, half_);
        const double here = bound(norm1, norm2);
        if (here > pass_.best.value()) pass_.best.climb(signs_of(field));

        const int k = form_.rank();
        const double proven =
            bound(norm1 + accumulated_roundoff(form_.size() + k + 8) * region_.norm1,
                  norm2 - radius2 - accumulated_roundoff(2 * k + 8) * region_.norm2);
        const double threshold = std::max(pass_.threshold(), here);
        if (bound(norm1, norm2 - radius2) <= threshold * (1 + tie_tolerance)) {
            pass_.highest_dropped = std::max(pass_.highest_dropped, proven);
            return true;
        }

        // A box of directions holds z times at least `shrink`.
        const double reach = std::sqrt(radius2) + sign_padding * std::sqrt(region_.norm2);
        const double shrink =
            form_.central() ? std::max(std::sqrt(norm2) - reach, 0.0) / std::sqrt(proven) : 1;
        for (int i = 0; i < form_.size(); ++i) {
            const double length = form_.row_norms[i];
            if (std::abs(field[i]) < length * (reach - shrink * length)) return false;
        }
        pass_.best.climb(signs_of(field));
        return true;
    }

    ExclusionPass& pass_;
    const LowRankForm& form_;
    const Region& region_;
    std::vector<double> centre_;
    std::vector<double> half_;
};

}  // namespace

void ExclusionPass::spend(std::int64_t rows) {
    work += rows;
    if (work < next_poll) return;
    next_poll = work + exclusion::tuning::work_between_polls;
    stopped = stopped || control.should_stop();
}

void search_finely(ExclusionPass& pass, const Region& region, std::vector<double> centre,
                   std::vector<double> half) {
    FineSearch(pass, region, std::move(centre), std::move(half)).visit();
}

}  // namespace bqpgap
