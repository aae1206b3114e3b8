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
using dtrsv = void(Flag, Flag, Flag, Int, In, Int, Out, Int);
using dtrmv = dtrsv;
using dtrsm = void(Flag, Flag, Flag, Flag, Int, Int, In, In, Int, Out, Int);
using dtrmm = dtrsm;
using dpotrf = void(Flag, Int, Out, Int, int*);
using dpotri = dpotrf;
using dlauum = dpotrf;
using dtrtri = void(Flag, Flag, Int, Out, Int, int*);
using dpotrs = void(Flag, Int, Int, In, Int, Out, Int, int*);
using dsyevd = void(Flag, Flag, Int, Out, Int, Out, Out, Int, int*, Int, int*);
using dsyevr = void(Flag, Flag, Flag, Int, Out, Int, In, In, Int, Int, In, int*, Out, Out, Int,
                    int*, Out, Int, int*, Int, int*);
using dsytrd = void(Flag, Int, Out, Int, Out, Out, Out, Out, Int, int*);
using dormtr = void(Flag, Flag, Flag, Int, Int, In, Int, In, Out, Int, Out, Int, int*);
using dsterf = void(Int, Out, Out, int*);
using dstev = void(Flag, Int, Out, Out, Out, Int, Out, int*);
using dstevr = void(Flag, Flag, Int, Out, Out, In, In, Int, Int, In, int*, Out, Out, Int, int*, Out,
                    Int, int*, Int, int*);
using dgeqp3 = void(Int, Int, Out, Int, int*, Out, Out, Int, int*);
using dorgqr = void(Int, Int, Int, Out, Int, In, Out, Int, int*);
using dgesvd = void(Flag, Flag, Int, Int, Out, Int, Out, Out, Int, Out, Int, Out, Int, int*);

}  // namespace fortran

// clang-format off
#define BQPGAP_LAPACK_ROUTINES(X)                                                   \
    X(dgemm) X(dgemv) X(dsymv) X(dsyrk) X(dtrsv) X(dtrmv) X(dtrsm) X(dtrmm)         \
    X(dpotrf) X(dpotri) X(dlauum) X(dtrtri) X(dpotrs)                               \
    X(dsyevd) X(dsyevr) X(dsytrd) X(dormtr) X(dsterf) X(dstev) X(dstevr)            \
    X(dgeqp3) X(dorgqr) X(dgesvd)
// clang-format on

struct Lapack {
#define BQPGAP_MEMBER(name) fortran::name* name;
    BQPGAP_LAPACK_ROUTINES(BQPGAP_MEMBER)
#undef BQPGAP_MEMBER
};

/// The system's routines in a C++ build, and SciPy's in the Python extension.
const Lapack& lapack();

}  // namespace bqpgap
