#include "bqpgap/bound.hpp"

#include <optional>
#include <tuple>
#include <utility>

#include "bindings.hpp"
#include "linalg/definite.hpp"
#include "paper/spectral.hpp"
#include "runtime/float_mode.hpp"

namespace bqpgap::python {
namespace {

using namespace py::literals;

/// `solver` returns the fields of an SdpAnswer, or None to interrupt the whole of `control`.
SdpSolver from_python(py::handle solver, Control& control) {
    return [solver, &control](const Problem& problem, Control& part) -> SdpAnswer {
        const double seconds = part.remaining();
        if (part.should_stop()) return {{}, {}, false};
        const py::gil_scoped_acquire acquire;
        const py::object answer = solver(problem, seconds);
        if (answer.is_none()) {
            control.interrupt();
            return {{}, {}, false};
        }
        const auto [multipliers, factor, finished] =
            answer.cast<std::tuple<Array<double>, Array<double>, bool>>();
        return {to_vector(multipliers), to_matrix(factor), finished};
    };
}

BoundResult call_bound(const Problem& problem, std::optional<int> level, Method method,
                       const std::optional<Array<double>>& multipliers, const py::object& solver,
                       Control& control) {
    BoundOptions options{.level = level, .method = method};
    if (multipliers) options.multipliers = to_vector(*multipliers);
    if (!solver.is_none()) options.sdp = from_python(solver, control);
    return without_gil([&] { return bound(problem, options, control); });
}

double call_lowest_eigenvalue_bound(const Array<double>& array, Control& control) {
    const Matrix A = to_matrix(array);
    if (A.rows() != A.columns()) throw std::invalid_argument("the matrix must be square");
    return without_gil([&] {
        const FloatMode mode;
        return lowest_eigenvalue_bound(A, control);
    });
}

template <class T>
auto as_array(T BoundResult::* member) {
    return [member](const BoundResult& self) { return to_array(self.*member); };
}

py::object point(const BoundResult& self) {
    return self.x ? py::object(to_array(*self.x)) : py::none();
}

}  // namespace

void bind_bound(py::module_ module) {
    py::class_<BoundResult>(module, "BoundResult")
        .def_readonly("status", &BoundResult::status)
        .def_readonly("bound", &BoundResult::bound)
        .def_readonly("sdp_bound", &BoundResult::sdp_bound)
        .def_readonly("nullity", &BoundResult::nullity)
        .def_readonly("level", &BoundResult::level)
        .def_readonly("eigenvalue", &BoundResult::eigenvalue)
        .def_readonly("distance", &BoundResult::distance)
        .def_property_readonly("x", point)
        .def_property_readonly("multipliers", as_array(&BoundResult::multipliers))
        .def_property_readonly("spectrum", as_array(&BoundResult::spectrum))
        .def_property_readonly("factor", as_array(&BoundResult::factor));

    py::class_<SpectralBounds>(module, "SpectralBounds")
        .def_readonly("nu1", &SpectralBounds::nu1)
        .def_readonly("nu2", &SpectralBounds::nu2)
        .def_readonly("nu3", &SpectralBounds::nu3)
        .def_readonly("nu4", &SpectralBounds::nu4)
        .def_readonly("nullity", &SpectralBounds::nullity)
        .def_readonly("distances", &SpectralBounds::distances)
        .def_readonly("exact", &SpectralBounds::exact);

    module.def("spectral_bounds", spectral_bounds, "problem"_a, "depth"_a, "control"_a,
               py::call_guard<py::gil_scoped_release, FloatMode>());
    module.def("lowest_eigenvalue_bound", call_lowest_eigenvalue_bound, "matrix"_a, "control"_a);
    module.def("bound", call_bound, "problem"_a, "level"_a, "method"_a, "multipliers"_a, "solver"_a,
               "control"_a);
}

}  // namespace bqpgap::python
