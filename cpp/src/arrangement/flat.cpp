#include "arrangement/flat.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "arrangement/tolerant.hpp"
#include "kernels/dispatch.hpp"
#include "linalg/rounding.hpp"

namespace bqpgap::arrangement {
namespace {

/// Covers the roundings in a ratio, and in its radius.
constexpr double ratio_roundoff = 16 * unit_roundoff;

}  // namespace

Flat::Flat(const Reduced& reduced, Detail detail, StopPoller& poller)
    : reduced_(reduced),
      // Tolerant radii depend on every entry.
      detail_(reduced.arithmetic == Arithmetic::tolerant ? Detail::signs : detail),
      poller_(poller),
      zeros_(reduced.planes(), 1) {
    layers_.reserve(reduced.dimension() + 1);
    Layer& root = layers_.emplace_back(Layer{reduced.root, reduced.planes()});
    for (int j = 1; j <= reduced.dimension(); ++j) root.coordinates.push_back(j);
    if (reduced.exact) exact_.emplace(*reduced.exact, poller);
}

bool Flat::push(int row) {
    const Layer& above = layers_[depth()];
    const auto last = std::find_if(above.coordinates.rbegin(), above.coordinates.rend(),
                                   [&](int j) { return above.table(row, j) != 0; });
    if (last == above.coordinates.rend()) return false;
    if (layers_.size() == depth() + 1) {
        Layer& fresh =
            layers_.emplace_back(Layer{Dictionary(reduced_.planes(), table().columns())});
        fresh.coordinates.resize(above.coordinates.size() - 1);
        fresh.absorbed.resize(reduced_.planes() + 1);
    }
    Layer& below = layers_[depth() + 1];
    below.known_rows = detail_ == Detail::signs ? reduced_.planes() : next_rows();
    std::ranges::remove_copy(above.coordinates, below.coordinates.begin(), *last);
    path_.push_back({row, *last});
    poller_.spend(std::int64_t{below.known_rows} * below.table.columns());
    kernels::dispatch(poller_.isa(), [&]<Isa I> { exchange<I>(); });
    return true;
}

ExactDictionary& Flat::exact() {
    exact_->follow(path_);
    return *exact_;
}

template <Isa I>
void Flat::exchange() {
    const Pivot at = path_.back();
    const Dictionary& above = table(depth() - 1);
    Layer& layer = layers_[depth()];
    const Ball pivot = above.ball(at.row, at.column);
    if (arithmetic() == Arithmetic::whole) {
        inverse_ = sign_of(pivot.value) / above.denominator;
        layer.table.denominator = std::abs(pivot.value);
    } else {
        const double least = std::abs(pivot.value) - pivot.radius;
        inverse_ = 1 / pivot.value;
        inverse_bound_ = least > pivot.radius ? 1 / least : infinity;
    }

    bool alone = eliminate<I>(0, layer.known_rows);
    for (const int j : layer.coordinates) alone |= eliminate<I>(j, layer.known_rows);
    if (detail_ == Detail::signs) {
        const int rows = arithmetic() == Arithmetic::tolerant ? layer.known_rows : at.row;
        for (const Pivot& slack : path_) eliminate<I>(slack.column, rows);
    }
    if (arithmetic() == Arithmetic::tolerant) settle_by_tolerance();
    layer.absorbed[0] = at.row;
    layer.absorbed_count = 1;
    if (!alone) find_absorbed<I>();
}

template <Isa I>
void Flat::find_absorbed() {
    Layer& layer = layers_[depth()];
    const std::span<int> rows(layer.absorbed);
    const std::span<const int> others = coordinates().subspan(1);
    const int candidates = kernels::list_vanishing<I>(
        rows.data(), table().column(0).values, table().column(coordinates()[0]).values,
        table(depth() - 1).column(path_.back().column).values, layer.known_rows);
    layer.absorbed_count = 0;
    for (const int i : rows.first(candidates))
        if (std::ranges::all_of(others, [&](int j) { return table()(i, j) == 0; }))
            rows[layer.absorbed_count++] = i;
}

/// Returns true only if this column shows that no row but the pivot's vanishes.
template <Isa I>
bool Flat::eliminate(int column, int rows) {
    const Pivot at = path_.back();
    const Dictionary& above = table(depth() - 1);
    const auto result = layers_[depth()].table.column(column);
    const auto pivots = above.column(at.column);
    // The new slack enters as a column of zeros with -1 in the pivot's row.
    const bool entering = column == at.column;
    const auto source = entering ? std::as_const(zeros_).column(0) : above.column(column);
    const Ball pivot = above.ball(at.row, at.column);
    const Ball entry = entering ? Ball{-above.denominator} : above.ball(at.row, column);

    if (arithmetic() == Arithmetic::whole) {
        kernels::eliminate_whole<I>(result.values, source.values, pivots.values,
                                    pivot.value * inverse_, entry.value * inverse_, rows);
    } else if (entry.value == 0) {
        std::copy_n(source.values, rows, result.values);
        std::copy_n(source.radii, rows, result.radii);
    } else {
        const double ratio = entry.value * inverse_;
        const double spread =
            entry.radius + std::abs(ratio) * pivot.radius + kernels::underflow_radius;
        const double radius = spread * inverse_bound_ * (1 + ratio_roundoff) +
                              std::abs(ratio) * ratio_roundoff + kernels::underflow_radius;
        const bool doubts =
            kernels::eliminate_balls<I>(result, source, pivots, {ratio, radius}, at.row, rows);
        if (arithmetic() != Arithmetic::filtered) return false;
        if (doubts) settle_exactly(column, rows);
        return !doubts;
    }
    return false;
}

void Flat::settle_exactly(int column, int rows) {
    const Pivot at = path_.back();
    Dictionary& below = layers_[depth()].table;
    ExactDictionary& truth = exact();
    for (int i = 0; i < rows; ++i) {
        const auto [value, radius] = below.ball(i, column);
        const bool changed = i != at.row && table(depth() - 1)(i, at.column) != 0;
        if (changed && !(std::abs(value) > 2 * radius))
            below.set(i, column, truth.entry(i, column));
    }
}

/// Only entries that the pivot changed become 0, so a row that vanishes has a slack to follow.
void Flat::settle_by_tolerance() {
    const Pivot at = path_.back();
    const Dictionary& above = table(depth() - 1);
    Dictionary& below = layers_[depth()].table;
    set_tolerant_radii(below, reduced_.tolerance);
    for (int j = 0; j < below.columns(); ++j) {
        if (j == at.column || above(at.row, j) == 0) continue;
        for (int i = 0; i < below.rows(); ++i)
            if (above(i, at.column) != 0 && std::abs(below(i, j)) <= below.ball(i, j).radius)
                below(i, j) = 0;
    }
}

}  // namespace bqpgap::arrangement
