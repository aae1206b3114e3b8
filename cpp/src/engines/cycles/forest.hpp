#pragma once

#include <utility>
#include <vector>

#include "model/restriction.hpp"

namespace bqpgap::cycles {

/// A union-find that knows the sign of each vertex relative to the root of its tree.
class SignedForest {
public:
    explicit SignedForest(int n) : sizes_(n, 1) {
        for (int v = 0; v < n; ++v) parents_.push_back({v, 1});
    }

    Literal root(int v) {
        Literal at{v, 1};
        while (parents_[at.index].index != at.index) {
            Literal& up = parents_[at.index];
            up = {parents_[up.index].index, up.sign * parents_[up.index].sign};
            at = {up.index, at.sign * up.sign};
        }
        return at;
    }

    /// Records y_u y_v = sign. False, with nothing recorded, if they are in one tree already.
    bool join(int u, int v, int sign) {
        Literal a = root(u), b = root(v);
        if (a.index == b.index) return false;
        if (sizes_[a.index] < sizes_[b.index]) std::swap(a, b);
        parents_[b.index] = {a.index, sign * a.sign * b.sign};
        sizes_[a.index] += sizes_[b.index];
        return true;
    }

private:
    std::vector<Literal> parents_;
    std::vector<int> sizes_;
};

inline int sign_of(double value) { return value < 0 ? -1 : 1; }

}  // namespace bqpgap::cycles
