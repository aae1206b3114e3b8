#include <optional>

#include "bindings.hpp"
#include "bqpgap/problem.hpp"
#include "model/dense_form.hpp"
#include "runtime/float_mode.hpp"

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

/// Row k has the entries from starts[k] to starts[k + 1], as in a CSR matrix with n columns.
void add_rows(ProblemBuilder& builder, int n, const Array<std::int64_t>& starts,
              const Array<int>& columns, const Array<double>& values, const Array<double>& sides,
              const Array<bool>& equalities, const Array<double>& tolerances) {
    for (py::ssize_t k = 0; k < sides.size(); ++k) {
        std::vector<double> a(n);
        for (auto entry = starts.at(k); entry < starts.at(k + 1); ++entry)
            a.at(columns.at(entry)) = values.at(entry);
        builder.add_constraint({std::move(a), sides.at(k), equalities.at(k), tolerances.at(k)});
    }
}

/// A FloatMode for a `with` block: Python's exact sums need the same mode as the core's.
struct FloatModeBlock {
    std::optional<FloatMode> mode;
};

}  // namespace

void bind_model(py::module_ module) {
    using Signs = Array<std::int8_t>;
    py::class_<FloatModeBlock>(module, "FloatMode")
        .def(py::init<>())
        .def("__enter__", [](FloatModeBlock& self) { self.mode.emplace(); })
        .def("__exit__", [](FloatModeBlock& self, const py::args&) { self.mode.reset(); });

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
        .def("declare_denominator", &ProblemBuilder::declare_denominator, "denominator"_a)
        .def("add_rows", add_rows, "n"_a, "starts"_a, "columns"_a, "values"_a, "sides"_a,
             "equalities"_a, "tolerances"_a)
        .def("add_quadratic_constraint", &ProblemBuilder::add_quadratic_constraint, "g"_a,
             "equality"_a, "tolerance"_a)
        .def("build", &ProblemBuilder::build, py::call_guard<py::gil_scoped_release>());
}

}  // namespace bqpgap::python
