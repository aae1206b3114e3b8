#include "bindings.hpp"
#include "bqpgap/problem.hpp"
#include "model/dense_form.hpp"

namespace bqpgap::python {
namespace {

using namespace py::literals;

void check_same_length(const py::array& first, const py::array& second) {
    if (first.size() != second.size()) throw std::invalid_argument("the arrays differ in length");
}

void add_quadratic(ProblemBuilder& builder, const Array<int>& i, const Array<int>& j,
                   const Array<double>& values) {
    check_same_length(i, values);
    check_same_length(j, values);
    const auto rows = as_span(i), columns = as_span(j);
    for (std::size_t k = 0; const double value : as_span(values)) {
        builder.add_quadratic(rows[k], columns[k], value);
        ++k;
    }
}

void add_linear(ProblemBuilder& builder, const Array<int>& i, const Array<double>& values) {
    check_same_length(i, values);
    const auto indices = as_span(i);
    for (std::size_t k = 0; const double value : as_span(values))
        builder.add_linear(indices[k++], value);
}

void add_constant(ProblemBuilder& builder, const Array<double>& values) {
    for (const double value : as_span(values)) builder.add_constant(value);
}

}  // namespace

void bind_model(py::module_ module) {
    using Signs = Array<std::int8_t>;
    py::class_<Problem>(module, "Problem")
        .def_property_readonly("size", &Problem::size)
        .def_property_readonly("constant", &Problem::constant)
        .def_property_readonly("uncertainty", &Problem::uncertainty)
        .def_property_readonly("magnitude", &Problem::magnitude)
        .def("couplings", [](const Problem& self) { return to_array(coupling_matrix(self)); })
        .def("linear", [](const Problem& self) { return to_array(self.linear()); })
        .def("diagonal", [](const Problem& self) { return to_array(self.diagonal()); })
        .def("evaluate",
             [](const Problem& self, const Signs& x) { return self.evaluate(to_vector(x)); })
        .def("is_feasible",
             [](const Problem& self, const Signs& x) { return self.is_feasible(to_vector(x)); });

    py::class_<ProblemBuilder>(module, "ProblemBuilder")
        .def(py::init<int>(), "n"_a)
        .def("add_quadratic", add_quadratic, "i"_a, "j"_a, "values"_a)
        .def("add_linear", add_linear, "i"_a, "values"_a)
        .def("add_constant", add_constant, "values"_a)
        .def("add_uncertainty", &ProblemBuilder::add_uncertainty, "error"_a)
        .def("add_equality", [](ProblemBuilder& self, const Array<double>& a,
                                double b) { self.add_equality(to_vector(a), b); })
        .def("add_inequality", [](ProblemBuilder& self, const Array<double>& a,
                                  double b) { self.add_inequality(to_vector(a), b); })
        .def("build", &ProblemBuilder::build, py::call_guard<py::gil_scoped_release>());
}

}  // namespace bqpgap::python
