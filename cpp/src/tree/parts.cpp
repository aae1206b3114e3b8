#include "tree/parts.hpp"

#include <algorithm>

#include "linalg/rounding.hpp"

namespace bqpgap {

Parts::Parts(const Reduction& reduction, Incumbent& whole, const Strategy& strategy)
    : reduction_(reduction), whole_(whole), strategy_(strategy) {
    for (const Problem& problem : reduction.parts()) {
        parts_.emplace_back(problem);
        size_ += problem.size();
    }
}

double Parts::bound() const {
    Exact total = reduction_.constant() - reduction_.uncertainty();
    for (const Part& part : parts_) {
        if (part.bound() == infinity) return infinity;
        total += part.bound();
    }
    return total.lower();
}

bool Parts::are_done(double gap) const {
    return searched_ && std::ranges::all_of(parts_, [&](const Part& part) {
               return part.is_done(gap_share(part, gap));
           });
}

bool Parts::are_optimal() const {
    return searched_ && std::ranges::all_of(parts_, &Part::is_optimal);
}

Statistics Parts::statistics() const {
    Statistics total;
    for (const Part& part : parts_) total += part.statistics();
    return total;
}

void Parts::search(double budget, double gap, const Report& report, Control& control) {
    if (!parts_.empty() && control.should_stop()) return;
    searched_ = true;
    take_point();
    // The bound and the value of all parts but the one being searched.
    double total = bound(), value = reduction_.constant().value(), open_size = 0;
    std::vector<Part*> waiting;
    for (Part& part : parts_) {
        if (part.x()) value += part.value();
        if (part.is_done(gap_share(part, gap))) continue;
        waiting.push_back(&part);
        if (strategy_.outlook != nullptr) strategy_.outlook->expect(&part);
        open_size += part.size();
    }
    std::ranges::stable_sort(waiting, {}, &Part::size);

    for (Part* part : waiting) {
        if (control.should_stop()) break;
        // A small part is closed at once, so that thousands of them do not hold their searches
        // open.
        const bool small = part->size() < tree::tuning::least_parallel_size;
        Control slice(control, infinity, small ? 1 : control.threads());
        total = add_down(total, -part->bound());
        if (part->x()) value -= part->value();
        const auto report_whole = [&](double bound, double own_value) {
            report(add_down(total, bound), value + own_value);
        };
        part->search(small ? budget : budget * part->size() / open_size,
                     {gap_share(*part, gap), value + whole_.allowance().offset}, strategy_,
                     report_whole, slice);
        total = add_down(total, part->bound());
        if (part->x()) value += part->value();
    }
    give_point();
}

void Parts::take_point() {
    if (whole_.x() == exchanged_) return;
    exchanged_ = whole_.x();
    const std::vector<Point> points = reduction_.project(*exchanged_);
    for (std::size_t k = 0; k < parts_.size(); ++k) parts_[k].offer(points[k]);
}

std::optional<Point> Parts::latest() const {
    std::vector<Point> points;
    for (const Part& part : parts_) {
        std::optional<Point> x = part.latest();
        if (!x) return std::nullopt;
        points.push_back(std::move(*x));
    }
    return reduction_.lift(points);
}

void Parts::give_point() {
    std::vector<Point> points;
    for (const Part& part : parts_) {
        if (!part.x()) return;
        points.push_back(*part.x());
    }
    whole_.offer(reduction_.lift(points));
    exchanged_ = whole_.x();
}

}  // namespace bqpgap
