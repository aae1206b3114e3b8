#pragma once

namespace bqpgap {

/// The instruction sets that the kernels are compiled for, narrowest first.
enum class Isa { portable, avx2, avx512 };

/// The widest one that this processor runs.
Isa best_isa();

}  // namespace bqpgap
