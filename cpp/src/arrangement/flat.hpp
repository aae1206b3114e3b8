#pragma once

#include <optional>
#include <span>
#include <vector>

#include "arrangement/exact.hpp"
#include "arrangement/reduced.hpp"

namespace bqpgap::arrangement {

/// How much of each dictionary is kept up.
enum class Detail : bool { count, signs };

/// The intersection of some planes, with a dictionary whose variables are the functions of those
/// planes, its slacks, and coordinates along it. Planes come and go as on a stack, and each new
/// one has a lower index than the rest.
class Flat {
public:
    Flat(const Reduced& reduced, Detail detail, StopPoller& poller);

    /// Intersects with the plane of `row`, which gives up the last coordinate that it depends on.
    /// Returns false, and changes nothing, if it depends on none.
    bool push(int row);
    void pop() { path_.pop_back(); }

    int depth() const { return static_cast<int>(path_.size()); }
    std::span<const Pivot> path() const { return path_; }
    /// The rows that may be pushed next are those below this one.
    int next_rows() const { return path_.empty() ? reduced_.planes() : path_.back().row; }
    /// The rows that are up to date along the flat. Of the slacks, only `next_rows` are.
    int known_rows() const { return layers_[depth()].known_rows; }

    const Dictionary& table(int at_depth) const { return layers_[at_depth].table; }
    const Dictionary& table() const { return table(depth()); }
    /// The columns of the coordinates, rising.
    std::span<const int> coordinates() const { return layers_[depth()].coordinates; }
    /// The known rows, rising, that are 0 all over the flat since pivot `index` and not before.
    std::span<const int> absorbed(int index) const {
        return std::span(layers_[index + 1].absorbed).first(layers_[index + 1].absorbed_count);
    }

    Arithmetic arithmetic() const { return reduced_.arithmetic; }
    /// Only in filtered arithmetic.
    ExactDictionary& exact();

private:
    struct Layer {
        Dictionary table;
        int known_rows = 0;
        std::vector<int> coordinates = {};
        std::vector<int> absorbed = {};
        int absorbed_count = 0;
    };

    template <Isa I>
    void exchange();
    template <Isa I>
    bool eliminate(int column, int rows);
    template <Isa I>
    void find_absorbed();
    void settle_exactly(int column, int rows);
    void settle_by_tolerance();

    const Reduced& reduced_;
    Detail detail_;
    StopPoller& poller_;
    std::vector<Pivot> path_;
    std::vector<Layer> layers_;
    Dictionary zeros_;
    double inverse_ = 0;        ///< Of the last pivot, or in whole arithmetic of its denominator.
    double inverse_bound_ = 0;  ///< At least the magnitude of the exact inverse.
    std::optional<ExactDictionary> exact_;
};

}  // namespace bqpgap::arrangement
