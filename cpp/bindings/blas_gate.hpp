// What surrounds each call of SciPy's BLAS from the core, on whichever thread.
#pragma once

namespace bqpgap::python {

/// Finds the controls of the BLAS that `routine` calls. Called once, at import.
void find_blas_controls(void* routine);

/// Reads the process's memory limits again. Called at the start of each call into the core.
void note_memory_limits();

/// While one lives, its thread may call the BLAS, and
///  - the BLAS works on that thread alone: its own threads keep the floating-point mode that they
///    were started in, which need not be the one that the proofs assume;
///  - OpenBLAS has a buffer ready: it would hang or exit if it could not map one;
///  - `fork` waits: a child could inherit OpenBLAS's allocator locked.
/// Throws std::bad_alloc if there is no room for even one buffer.
class BlasCall {
public:
    BlasCall();
    ~BlasCall();
    BlasCall(const BlasCall&) = delete;
    BlasCall& operator=(const BlasCall&) = delete;

private:
    int mkl_threads_ = 0;
    int openmp_threads_ = 0;
};

}  // namespace bqpgap::python
