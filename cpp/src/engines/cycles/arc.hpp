#pragma once

namespace bqpgap::cycles {

/// An edge as one of its ends sees it.
struct Arc {
    int head, edge;
};

}  // namespace bqpgap::cycles
