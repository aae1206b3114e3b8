#include "engines/elimination/tables.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <cstring>
#include <numeric>
#include <utility>

#include "runtime/assert.hpp"
#include "runtime/parallel.hpp"

namespace bqpgap::elimination {
namespace {

/// The offsets of the bytes of a block.
Index byte_mask(const Placement& placement, int lane_bytes) {
    return (placement.block_mask + 1) * lane_bytes - 1;
}

}  // namespace

Tables::Tables(const Schedule& schedule, double memory_cap, Control& control)
    : schedule_(schedule),
      control_(control),
      memory_cap_(memory_cap),
      peak_bytes_(schedule.peak_bytes()),
      pool_(memory_cap),
      tables_(schedule.passes.size()),
      kept_(schedule.passes.size()),
      gains_(schedule.passes.size()),
      blocks_(control.threads()) {}

std::optional<Wide> Tables::minimum() {
    std::vector<int> all(schedule_.passes.size());
    std::iota(all.begin(), all.end(), 0);
    return run_passes(all);
}

std::optional<Flips> Tables::trace(const Deviate& deviate) {
    Flips flips(schedule_.vertices);
    Record record;
    for (auto pass = schedule_.passes.rbegin(); pass != schedule_.passes.rend(); ++pass) {
        if (deviate || gains_[schedule_.passes.rend() - pass - 1] ||
            !follow_reference(schedule_, *pass, flips)) {
            if (should_stop(*pass) || !restore_inputs(*pass)) return std::nullopt;
            record.outer = outer_index(*pass, flips);
            record.blocks.reserve(record_bytes(schedule_, *pass));
            run_block(*pass, record.outer, blocks_[0].data(), record.blocks.data());
            trace_pass(schedule_, *pass, record, deviate, flips);
        }
        schedule_.for_each_input(*pass, [&](int input) { drop(input); });
    }
    return flips;
}

std::optional<std::vector<Record>> Tables::record_all(Wide& minimum) {
    std::vector<Record> records(schedule_.passes.size());
    minimum = 0;
    for (int k = 0; k < std::ssize(records); ++k) {
        BQPGAP_ASSERT(schedule_.passes[k].outer.empty());
        records[k].blocks = Buffer(record_bytes(schedule_, schedule_.passes[k]));
        const std::optional<Wide> change = run_pass(k, &records[k]);
        if (!change) return std::nullopt;
        minimum += *change;
    }
    return records;
}

/// Keeps as many of the results as are wanted and fit, at even intervals. The trace computes one
/// interval again at a time, so the square root of their number would take the least memory.
std::optional<Wide> Tables::run_passes(const std::vector<int>& passes) {
    double total = 0, largest = 0;
    for (const int k : passes) {
        total += static_cast<double>(schedule_.result_bytes(k));
        largest = std::max(largest, static_cast<double>(schedule_.result_bytes(k)));
    }
    const double room = memory_cap_ - peak_bytes_ - pool_.in_use();
    const bool again = passes.size() < schedule_.passes.size();
    const double wanted =
        again ? total
              : std::max(tuning::kept_bytes, tuning::kept_share * std::sqrt(total * largest));
    const double allowed = total <= std::min(wanted, room)
                               ? total
                               : std::min({wanted, room, std::max(room / 2, largest)});
    double credit = 0;
    Wide sum = 0;
    for (const int k : passes) {
        const auto bytes = static_cast<double>(schedule_.result_bytes(k));
        // Half a table more than is allowed, rounded down, centres the intervals.
        if (allowed > 0) credit += bytes * (allowed + largest / 2) / total;
        kept_[k] = allowed >= total ||
                   (credit >= largest && pool_.in_use() + bytes <= memory_cap_ - peak_bytes_);
        if (kept_[k]) credit -= bytes;
        const std::optional<Wide> change = run_pass(k);
        if (!change) return std::nullopt;
        sum += *change;
    }
    return sum;
}

bool Tables::restore_inputs(const Pass& pass) {
    std::vector<int> missing;
    const auto note = [&](int input) {
        if (tables_[input].size() == 0) missing.push_back(input);
    };
    schedule_.for_each_input(pass, note);
    if (missing.empty()) return true;
    for (std::size_t k = 0; k < missing.size(); ++k)
        schedule_.for_each_input(schedule_.passes[missing[k]], note);
    std::ranges::sort(missing);
    return run_passes(missing).has_value();
}

std::optional<Wide> Tables::run_pass(int k, Record* record) {
    const Pass& pass = schedule_.passes[k];
    if (should_stop(pass)) return std::nullopt;
    const bool in_place =
        pass.is_read && pass.input != none && !kept_[pass.input] && pass.source == pass.result;
    if (pass.is_read && !in_place) tables_[k] = pool_.take(schedule_.result_bytes(k));
    std::byte* const result = tables_[in_place ? pass.input : k].data();

    const int lane_bytes = schedule_.lane_bytes;
    const Index count = Index{1} << pass.outer.size();
    const auto workers =
        static_cast<int>(std::clamp<Index>(count / tuning::blocks_per_thread, 1, blocks_.size()));
    for (int worker = 0; worker < workers; ++worker)
        blocks_[worker].reserve(schedule_.bytes(pass.peak_bits));
    std::atomic<Index> next = 0;
    std::atomic<bool> stopped = false;
    Wide change = 0;
    const auto work = [&](int worker) {
        std::byte* const block = blocks_[worker].data();
        for (Index outer = next++; outer < count && !stopped; outer = next++) {
            const Wide own =
                run_block(pass, outer, block, record ? record->blocks.data() : nullptr);
            if (outer == 0) change = own;
            if (pass.is_read)
                kernels::dispatch(control_.isa(), [&]<Isa I> {
                    Blocks<I>::scatter(block, byte_mask(pass.result, lane_bytes),
                                       result + pass.result.start_of(outer) * lane_bytes);
                });
            if (count > 1 && control_.should_stop()) stopped = true;
        }
    };
    workers > 1 ? run_parallel(control_, workers, work) : work(0);
    if (stopped) return std::nullopt;

    if (pass.repin != none) repin(pass, result, workers);
    gains_[k] = change != 0;
    if (in_place) tables_[k] = std::move(tables_[pass.input]);
    schedule_.for_each_input(pass, [&](int input) {
        if (!kept_[input]) drop(input);
    });
    entries_ += static_cast<double>(count * record_bytes(schedule_, pass)) / lane_bytes;
    return change;
}

void Tables::repin(const Pass& pass, std::byte* table, int workers) {
    const Index bytes = schedule_.bytes(pass.result.bits);
    const Index slices = Index{1} << pass.outer.size();
    BQPGAP_ASSERT(bytes / slices >= line_bytes);
    std::atomic<Index> next = 0;
    const auto work = [&](int /*worker*/) {
        for (Index slice = next++; slice < slices; slice = next++)
            kernels::dispatch(control_.isa(), [&]<Isa I> {
                Blocks<I>::repin(schedule_.lane_bytes, pass.result.bits, pass.repin, table, slice,
                                 bytes / slices);
            });
    };
    workers > 1 ? run_parallel(control_, workers, work) : work(0);
}

Wide Tables::run_block(const Pass& pass, Index outer, std::byte* block, std::byte* record) const {
    const int lane_bytes = schedule_.lane_bytes;
    return kernels::dispatch(control_.isa(), [&]<Isa I> {
        if (pass.input == none)
            std::memset(block, 0, line_bytes);
        else
            Blocks<I>::gather(tables_[pass.input].data() + pass.source.start_of(outer) * lane_bytes,
                              byte_mask(pass.source, lane_bytes), block);
        Wide change = 0;
        for (const Operation& operation : schedule_.operations_of(pass)) {
            if (record != nullptr && minimises(operation))
                record = std::copy_n(block, schedule_.bytes(operation.bits), record);
            const std::byte* const joined =
                operation.kind == Operation::join ? tables_[operation.subject].data() : nullptr;
            change += Blocks<I>::apply(lane_bytes, operation, schedule_.terms.data(), outer, joined,
                                       block);
        }
        return change;
    });
}

void Tables::drop(int k) { pool_.give_back(std::exchange(tables_[k], {})); }

/// Reading the clock costs as much as a small pass, so it waits for a block's worth of them.
bool Tables::should_stop(const Pass& pass) {
    unpolled_bytes_ += schedule_.bytes(pass.peak_bits);
    if (unpolled_bytes_ < tuning::block_bytes) return false;
    unpolled_bytes_ = 0;
    return control_.should_stop();
}

}  // namespace bqpgap::elimination
