// Fills the core's LAPACK table from the capsules that SciPy exports for Cython.
#include <string>

#include "bindings.hpp"
#include "blas_gate.hpp"
#include "linalg/lapack.hpp"

namespace bqpgap {
namespace {

namespace py = pybind11;

// Both are written once, at import.
Lapack scipy_routines;
Lapack table;

template <auto routine, class... Arguments>
void call_through_gate(Arguments... arguments) {
    const python::BlasCall call;
    (scipy_routines.*routine)(arguments...);
}

void* find_routine(const std::string& name) {
    for (const char* library : {"scipy.linalg.cython_blas", "scipy.linalg.cython_lapack"}) {
        const py::dict routines = py::module_::import(library).attr("__pyx_capi__");
        if (!routines.contains(name)) continue;
        const auto capsule = routines[name.c_str()].cast<py::capsule>();
        // A capsule is named after the C signature, which tells the width of the integers.
        const std::string signature = capsule.name();
        if (signature.find("(int *") == std::string::npos &&
            signature.find(", int *") == std::string::npos)
            throw py::import_error("bqpgap needs a SciPy whose LAPACK has 32-bit integers");
        return capsule.get_pointer();
    }
    throw py::import_error("this SciPy does not export " + name);
}

}  // namespace

const Lapack& lapack() { return table; }

void python::load_scipy_lapack() {
    find_blas_controls(find_routine("dgemm"));
#define BQPGAP_LOAD(name)                                                        \
    scipy_routines.name = reinterpret_cast<fortran::name*>(find_routine(#name)); \
    table.name = call_through_gate<&Lapack::name>;
    BQPGAP_LAPACK_ROUTINES(BQPGAP_LOAD)
}

}  // namespace bqpgap
