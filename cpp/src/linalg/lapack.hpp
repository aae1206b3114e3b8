// The BLAS and LAPACK routines that the core calls, as a table of function pointers.
#pragma once

namespace bqpgap {

namespace fortran {

using Flag = const char*;
using Int = const int*;
using In = const double*;
using Out = double*;

using dgemm = void(Flag, Flag, Int, Int, Int, In, In, Int, In, Int, In, Out, Int);
using dgemv = void(Flag, Int, Int, In, In, Int, In, Int, In, Out, Int);
using dsymv = void(Flag, Int, In, In, Int, In, Int, In, Out, Int);
using dsyrk = void(Flag, Flag, Int, Int, In, In, Int, In, Out, Int);
using dsyr2k = void(Flag, Flag, Int, Int, In, In, Int, In, Int, In, Out, Int);
using dtrsv = void(Flag, Flag, Flag, Int, In, Int, Out, Int);
using dtrsm = void(Flag, Flag, Flag, Flag, Int, Int, In, In, Int, Out, Int);
using dpotrf = void(Flag, Int, Out, Int, int*);
using dpotri = dpotrf;
using dtrtri = void(Flag, Flag, Int, Out, Int, int*);
using dsyevd = void(Flag, Flag, Int, Out, Int, Out, Out, Int, int*, Int, int*);
using dsytrd = void(Flag, Int, Out, Int, Out, Out, Out, Out, Int, int*);
using dlatrd = void(Flag, Int, Int, Out, Int, Out, Out, Out, Int);
using dormtr = void(Flag, Flag, Flag, Int, Int, In, Int, In, Out, Int, Out, Int, int*);
using dsterf = void(Int, Out, Out, int*);
using dstevr = void(Flag, Flag, Int, Out, Out, In, In, Int, Int, In, int*, Out, Out, Int, int*, Out,
                    Int, int*, Int, int*);
using dgeqp3 = void(Int, Int, Out, Int, int*, Out, Out, Int, int*);
using dorgqr = void(Int, Int, Int, Out, Int, In, Out, Int, int*);

/// The routines take every number by its address.
inline constexpr double one = 1, minus_one = -1, zero = 0;
inline constexpr int unit_stride = 1;

}  // namespace fortran

// clang-format off
#define BQPGAP_LAPACK_ROUTINES(X)                                                   \
    X(dgemm) X(dgemv) X(dsymv) X(dsyrk) X(dtrsv) X(dtrsm) X(dpotrf) X(dpotri)       \
    X(dtrtri) X(dsyevd) X(dsytrd) X(dormtr) X(dsterf) X(dstevr) X(dgeqp3) X(dorgqr) \
    X(dsyr2k) X(dlatrd)
// clang-format on

struct Lapack {
#define BQPGAP_MEMBER(name) fortran::name* name;
    BQPGAP_LAPACK_ROUTINES(BQPGAP_MEMBER)
#undef BQPGAP_MEMBER
};

/// The system's routines in a C++ build, and SciPy's in the Python extension.
const Lapack& lapack();

}  // namespace bqpgap
