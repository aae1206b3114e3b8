#include "bindings.hpp"

PYBIND11_MODULE(_core, module) {
    using namespace bqpgap::python;
    load_scipy_lapack();
    bind_runtime(module.def_submodule("runtime"));
    bind_model(module.def_submodule("model"));
    bind_arrangement(module.def_submodule("arrangement"));
    bind_geometry(module.def_submodule("geometry"));
    bind_sdp(module.def_submodule("sdp"));
    bind_bound(module.def_submodule("bound"));
    bind_solver(module.def_submodule("solver"));
    bind_bounder(module.def_submodule("bounder"));
}
