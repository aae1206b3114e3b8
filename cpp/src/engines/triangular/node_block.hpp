#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>

#include "engines/triangular/kernels/expand.hpp"
#include "runtime/aligned.hpp"

namespace bqpgap {

/// Room for nodes of the triangular search that have the same depth, laid out for the kernels.
class NodeBlock {
public:
    NodeBlock() = default;
    NodeBlock(int depth, int capacity)
        : columns_(depth / kernels::word_bits + 3),
          stride_((capacity / kernels::widest_vector + 2) * kernels::widest_vector),
          data_(static_cast<std::size_t>(columns_) * stride_) {}

    /// The one node at depth 1. Both signs of y give the same x, so the first variable is +1.
    static NodeBlock root(float diagonal) {
        NodeBlock block(1, 1);
        block.set_sum(0, diagonal * diagonal);
        block.set_bit(0, 0);
        block.count = 1;
        return block;
    }

    int capacity() const { return std::max(0, stride_ - kernels::widest_vector - 1); }
    int stride() const { return stride_; }

    /// The nodes from `first` on.
    kernels::Nodes nodes(int first = 0) {
        return {data_.data() + stride_ + first, stride_, count - first};
    }
    std::int32_t* words(int node) { return data_.data() + 2 * stride_ + node; }
    float sum(int node) const { return std::bit_cast<float>(data_[stride_ + node]); }
    void set_sum(int node, float sum) { data_[stride_ + node] = std::bit_cast<std::int32_t>(sum); }
    /// Where the node's row starts in a RowPool, if the search looks ahead.
    std::int32_t& row(int node) { return data_[node]; }

    /// The bit must be clear.
    void set_bit(int node, int depth, bool value = true) {
        words(node)[depth / kernels::word_bits * stride_] |= int(value)
                                                             << depth % kernels::word_bits;
    }

    void append(const NodeBlock& from, int node) {
        for (int column = 0; column < std::min(columns_, from.columns_); ++column)
            data_[column * stride_ + count] = from.data_[column * from.stride_ + node];
        ++count;
    }

    /// The same nodes with more room.
    NodeBlock enlarged(int depth, int capacity) const {
        NodeBlock block(depth, capacity);
        for (int column = 0; column < columns_; ++column)
            std::copy_n(&data_[column * stride_], count, &block.data_[column * block.stride_]);
        block.count = count;
        return block;
    }

    int count = 0;

private:
    int columns_ = 0;
    int stride_ = 0;
    AlignedVector<std::int32_t> data_;
};

}  // namespace bqpgap
