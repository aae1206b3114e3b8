// Runs a schedule.
#pragma once

#include <optional>
#include <vector>

#include "bqpgap/control.hpp"
#include "engines/elimination/trace.hpp"

namespace bqpgap::elimination {

/// After a member has returned nothing, because the control said stop, no other may be called.
/// They all throw std::bad_alloc.
class Tables {
public:
    /// `memory_cap` is at least `least_memory(schedule)`.
    Tables(const Schedule& schedule, double memory_cap, Control& control);

    /// The tables at their peak, and as much again to keep some for the trace.
    static double least_memory(const Schedule& schedule) { return 2 * schedule.peak_bytes(); }

    /// The least weight of a cut. Entries wrap, but each minimisation lowers entry 0, the
    /// reference, by a known amount, and those add up to it.
    std::optional<Wide> minimum();
    /// After `minimum`, and once: a point, with the roots not flipped. It is a best one if
    /// `deviate` takes no regret above 0. Tables that were not kept are computed again. With no
    /// `deviate`, a pass is skipped where the reference is known to be as good as any point.
    std::optional<Flips> trace(const Deviate& deviate = nullptr);
    /// In place of both, where no pass has outer bits: what any number of traces need.
    std::optional<std::vector<Record>> record_all(Wide& minimum);

    /// The entries that have been minimised over.
    double entries() const { return entries_; }

private:
    std::optional<Wide> run_passes(const std::vector<int>& passes);
    std::optional<Wide> run_pass(int k, Record* record = nullptr);
    void repin(const Pass& pass, std::byte* table, int workers);
    Wide run_block(const Pass& pass, Index outer, std::byte* block, std::byte* record) const;
    bool restore_inputs(const Pass& pass);
    void drop(int k);
    bool should_stop(const Pass& pass);

    const Schedule& schedule_;
    Control& control_;
    double memory_cap_, peak_bytes_;
    BufferPool pool_;
    std::vector<Buffer> tables_;  ///< The result of each pass, while it is held.
    std::vector<bool> kept_;      ///< Whether it stays after it has been read.
    std::vector<bool> gains_;     ///< Whether the pass lowered entry 0.
    std::vector<Buffer> blocks_;  ///< One for each thread.
    double entries_ = 0;
    std::size_t unpolled_bytes_ = 0;
};

}  // namespace bqpgap::elimination
