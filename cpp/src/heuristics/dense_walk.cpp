#include <algorithm>
#include <limits>
#include <vector>

#include "heuristics/kernels/flip_gains.hpp"
#include "heuristics/walk.hpp"

namespace bqpgap {
namespace {

/// Fields stay below this, so that twice a coupling fits too.
template <class Int>
constexpr Int field_limit = std::numeric_limits<Int>::max() / 2;

template <class Int>
class DenseWalk final : public Walk {
public:
    DenseWalk(const Landscape& landscape, Isa isa)
        : landscape_(landscape),
          isa_(isa),
          stride_((landscape.size() + kernels::flip_block - 1) & -kernels::flip_block),
          storage_(stride_ * (landscape.size() + state_arrays) + kernels::flip_block) {
        void* first = storage_.data();
        std::size_t space = storage_.size() * sizeof(Int);
        Int* arrays = static_cast<Int*>(std::align(cache_line, sizeof(Int), first, space));
        state_ = {static_cast<int>(stride_), arrays, arrays + stride_, arrays + 2 * stride_,
                  arrays + 3 * stride_};
        rows_ = arrays + state_arrays * stride_;
        for (int i = 0; i < landscape.size(); ++i) {
            const std::int64_t* coupling = landscape.couplings(i);
            for (const int j : landscape.neighbours(i))
                rows_[i * stride_ + j] = static_cast<Int>(2 * *coupling++);
        }
    }

    void start(const Point& x, const Fields& fields) override {
        // The padding gains less than any variable, so it is never chosen.
        std::fill_n(state_.fields, stride_, -field_limit<Int>);
        std::ranges::copy(fields, state_.fields);
        std::ranges::transform(x, state_.masks, [](int spin) { return spin > 0 ? 0 : -1; });
        std::fill_n(state_.waits, stride_, 0);
    }

    int choose(std::int64_t aspiration, int salt) override {
        const auto limit = static_cast<Int>(std::min<std::int64_t>(aspiration, field_limit<Int>));
        return kernels::dispatch(
            isa_, [&]<Isa I> { return kernels::FlipGains<I, Int>::choose(state_, limit, salt); });
    }

    std::int64_t flip(int i, int tenure) override {
        const Int mask = state_.masks[i] = ~state_.masks[i];
        const Int gain = mask == 0 ? -state_.fields[i] : state_.fields[i];
        state_.waits[i] = tenure;
        kernels::dispatch(isa_, [&]<Isa I> {
            kernels::FlipGains<I, Int>::add_row(state_, rows_ + i * stride_, mask);
        });
        return gain;
    }

private:
    static constexpr std::size_t state_arrays = 4;
    static constexpr std::size_t cache_line = 64;

    const Landscape& landscape_;
    Isa isa_;
    std::size_t stride_;
    std::vector<Int> storage_;
    kernels::FlipState<Int> state_;
    Int* rows_ = nullptr;  ///< 2Q.
};

}  // namespace

std::unique_ptr<Walk> dense_walk(const Landscape& landscape, Isa isa) {
    if (landscape.largest_field() < field_limit<std::int32_t>)
        return std::make_unique<DenseWalk<std::int32_t>>(landscape, isa);
    return std::make_unique<DenseWalk<std::int64_t>>(landscape, isa);
}

}  // namespace bqpgap
