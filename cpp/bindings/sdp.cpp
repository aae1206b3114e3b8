#include "bindings.hpp"
#include "runtime/float_mode.hpp"
#include "sdp/lagrangian.hpp"
#include "sdp/relaxation.hpp"

namespace bqpgap::python {

void bind_sdp(py::module_ module) {
    using namespace py::literals;
    py::class_<Relaxation>(module, "Relaxation")
        .def_property_readonly("multipliers",
                               [](const Relaxation& self) { return to_array(self.multipliers); })
        .def_property_readonly("factor",
                               [](const Relaxation& self) { return to_array(self.factor); })
        .def_readonly("bound", &Relaxation::bound)
        .def_readonly("finished", &Relaxation::finished);

    const py::call_guard<py::gil_scoped_release, FloatMode> released;
    module.def("solve_relaxation", solve_relaxation, "problem"_a, "control"_a,
               "budget"_a = infinity, released);
    module.def("relax_constraints", relax_constraints, "problem"_a, "control"_a, released);
    module.def(
        "prove_multipliers",
        [](const Problem& problem, const Array<double>& multipliers, Control& control) {
            const auto values = to_vector(multipliers);
            return without_gil([&] {
                const FloatMode mode;
                return prove_multipliers(problem, values, control);
            });
        },
        "problem"_a, "multipliers"_a, "control"_a);
}

}  // namespace bqpgap::python
