#pragma once

#include <cstdint>
#include <deque>
#include <vector>

#include "paper/exclusion/fine.hpp"
#include "paper/exclusion/kernels/boxes.hpp"
#include "runtime/aligned.hpp"

namespace bqpgap {

/// The search of one region in single precision, depth first and a batch of boxes at a time. It
/// hands the smallest boxes to `search_finely`. Its memory is one batch for each depth.
class CoarseSearch {
public:
    CoarseSearch(ExclusionPass& pass, const Region& region);

    /// Searches one of the 4^`cuts` parts of the region. The digits of `part` are its quarters.
    void search(int cuts, int part);

private:
    struct Level {
        kernels::Tier tier;
        std::vector<double> half;  ///< Of a quarter.
        bool last = false;         ///< Whether its quarters go to the fine search.
        AlignedVector<float> storage;
    };

    Level& add_level(std::vector<double> half);
    void add_quartered_level();
    void write_record(std::span<const double> field, std::span<const double> centre,
                      float* record) const;
    void descend(int depth, const std::uint8_t* names, int count, int cuts, int part);
    void hand_over(const Level& level, int name);

    ExclusionPass& pass_;
    const LowRankForm& form_;
    const Region& region_;
    kernels::RecordLayout layout_;
    int batch_;
    std::deque<Level> levels_;  ///< Level 0 has the whole region as the quarter 0 of itself.
};

}  // namespace bqpgap
