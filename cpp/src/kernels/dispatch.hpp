// Kernels are function templates over the instruction set. Each source file here is compiled once
// for each set, and defines the specialisations for `kernel_isa`.
//
// Everything else in such a file must have internal linkage and call no inline function of the
// standard library: the linker keeps one copy of those, and it could be the widest.
#pragma once

#include "bqpgap/isa.hpp"

namespace bqpgap::kernels {

#ifdef BQPGAP_KERNEL_ISA
constexpr Isa kernel_isa = Isa::BQPGAP_KERNEL_ISA;
#endif

/// Calls a lambda template with the instruction set: `dispatch(isa, [&]<Isa I> { f<I>(x); })`.
template <class Call>
decltype(auto) dispatch([[maybe_unused]] Isa isa, Call&& call) {
#ifdef BQPGAP_X86
    if (isa == Isa::avx512) return call.template operator()<Isa::avx512>();
    if (isa == Isa::avx2) return call.template operator()<Isa::avx2>();
#endif
    return call.template operator()<Isa::portable>();
}

}  // namespace bqpgap::kernels
