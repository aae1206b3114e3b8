#include "bqpgap/isa.hpp"

namespace bqpgap {

Isa best_isa() {
#ifdef BQPGAP_X86
    if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma")) return Isa::portable;
    const bool avx512 = __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
                        __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512vl");
    return avx512 ? Isa::avx512 : Isa::avx2;
#else
    return Isa::portable;
#endif
}

}  // namespace bqpgap
