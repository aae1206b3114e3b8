#include "engines/cycles/proximal.hpp"

#include <algorithm>
#include <cstddef>
#include <span>
#include <vector>

#include "engines/cycles/regions.hpp"
#include "engines/cycles/tuning.hpp"

namespace bqpgap::cycles {
namespace {

double to_box(double value) { return std::min(1.0, std::max(-1.0, value)); }

/// The rows of one region, with its own copies of their edges.
class alignas(64) Block {
public:
    void gather(const Relaxation& lp, const Regions& regions, int region) {
        places_.assign(lp.z.size(), -1);
        for (int r = 0; r < lp.rows.size(); ++r) {
            const Row& row = lp.rows[r];
            if (regions.of_row(row) != region) continue;
            for (const auto [edge, coefficient] : lp.rows.entries(row)) {
                if (places_[edge] < 0) {
                    places_[edge] = static_cast<int>(edges_.size());
                    edges_.push_back(edge);
                    pulls_.push_back(0);
                }
                entries_.push_back({places_[edge], coefficient});
                pulls_[places_[edge]] += coefficient * row.multiplier;
            }
            rows_.push_back({r, row.last - row.first, row.side, row.multiplier, 0});
        }
    }

    std::span<const int> edges() const { return edges_; }
    bool has(int edge) const { return places_[edge] >= 0; }
    /// What the multipliers of its rows add to the cost of an edge, at the start.
    double pull(int edge) const { return pulls_[places_[edge]]; }
    double& unclamped(int edge) { return copies_[places_[edge]].unclamped; }

    void start(const Relaxation& lp, std::span<const double> costs, std::span<const int> sharers,
               double step) {
        for (const int e : edges_) {
            copies_.push_back({lp.z[e] - step * costs[e], step * sharers[e]});
            centres_.push_back(lp.z[e]);
        }
        const Entry* entry = entries_.data();
        for (OwnRow& row : rows_) {
            double curvature = 0;
            for (int k = 0; k < row.size; ++k, ++entry)
                curvature += entry->coefficient * entry->coefficient * copies_[entry->edge].step;
            row.gain = 1 / curvature;
        }
    }

    void sweep() {
        const Entry* first = entries_.data();
        for (OwnRow& row : rows_) {
            const std::span entries(first, row.size);
            first += row.size;
            double violation = -row.side;
            for (const auto [edge, coefficient] : entries)
                violation += coefficient * to_box(copies_[edge].unclamped);
            const double change = std::max(-row.multiplier, violation * row.gain);
            if (change == 0) continue;
            row.multiplier += change;
            for (const auto [edge, coefficient] : entries)
                copies_[edge].unclamped -= change * (coefficient * copies_[edge].step);
        }
    }

    void move_centres() {
        for (std::size_t k = 0; k < copies_.size(); ++k) {
            const double centre = to_box(copies_[k].unclamped);
            copies_[k].unclamped += centre - centres_[k];
            centres_[k] = centre;
        }
    }

    void write_to(Relaxation& lp) const {
        for (std::size_t k = 0; k < edges_.size(); ++k) lp.z[edges_[k]] = centres_[k];
        for (const OwnRow& row : rows_) lp.rows[row.index].multiplier = row.multiplier;
    }

private:
    struct OwnRow {
        int index, size;
        double side, multiplier;
        double gain;  ///< The inverse curvature.
    };
    struct Copy {
        double unclamped;  ///< centre - step * reduced cost.
        double step;       ///< Times the number of copies.
    };

    std::vector<int> edges_, places_;
    std::vector<OwnRow> rows_;
    std::vector<Entry> entries_;  ///< With places for edges.
    std::vector<Copy> copies_;
    std::vector<double> pulls_, centres_;
};

/// The copies of the edges that several blocks have.
class Seams {
public:
    Seams(std::vector<Block>& blocks, std::span<const int> sharers) {
        for (int e = 0; e < std::ssize(sharers); ++e) {
            if (sharers[e] < 2) continue;
            sizes_.push_back(sharers[e]);
            for (Block& block : blocks)
                if (block.has(e)) copies_.push_back(&block.unclamped(e));
        }
    }

    void average() const {
        std::span<double* const> left = copies_;
        for (const int size : sizes_) {
            double sum = 0;
            for (const double* copy : left.first(size)) sum += *copy;
            for (double* copy : left.first(size)) *copy = sum / size;
            left = left.subspan(size);
        }
    }

private:
    std::vector<int> sizes_;
    std::vector<double*> copies_;
};

}  // namespace

double proximal_steps(Relaxation& lp, double step, int count, Team& team, Control& control) {
    const Regions regions(lp, team.size());
    std::vector<Block> blocks(team.size());
    team.run(team.size(), [&](int b) { blocks[b].gather(lp, regions, b); });
    std::vector<double> costs = lp.graph.weights();
    std::vector<int> sharers(costs.size());
    for (const Block& block : blocks)
        for (const int e : block.edges()) {
            costs[e] += block.pull(e);
            ++sharers[e];
        }
    team.run(team.size(), [&](int b) { blocks[b].start(lp, costs, sharers, step); });
    const Seams seams(blocks, sharers);

    int steps = 0;
    for (; steps < count && !control.should_stop(); ++steps) {
        team.run(team.size(), [&](int b) {
            if (steps > 0) blocks[b].move_centres();
            for (int s = 0; s < tuning::sweeps_per_step; ++s) blocks[b].sweep();
        });
        seams.average();
    }
    for (Block& block : blocks) {
        if (steps > 0) block.move_centres();
        block.write_to(lp);
    }
    for (std::size_t e = 0; e < costs.size(); ++e)
        if (sharers[e] == 0) lp.z[e] = to_box(lp.z[e] - steps * step * costs[e]);

    const double sweep_cost = tuning::sweep_cost * static_cast<double>(lp.rows.nonzeros()) +
                              static_cast<double>(lp.z.size());
    return (1 + static_cast<double>(steps) * tuning::sweeps_per_step / team.size()) * sweep_cost;
}

}  // namespace bqpgap::cycles
