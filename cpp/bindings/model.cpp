#include <cmath>

#include "bindings.hpp"
#include "bqpgap/problem.hpp"
#include "model/dense_form.hpp"
#include "model/exact.hpp"
#include "model/terms.hpp"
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

/// Row k of a CSR matrix has the entries from starts[k] to starts[k + 1].
using Starts = Array<std::int64_t>;

template <class T>
std::span<const T> row_of(const Starts& starts, const Array<T>& entries, py::ssize_t k) {
    const auto first = starts.at(k), last = starts.at(k + 1);
    if (first < 0 || first > last || last > entries.size())
        throw std::invalid_argument("a row lies outside its entries");
    return as_span(entries).subspan(first, last - first);
}

/// For each row, |side| + the sum of |a_i| in this order, and whether every a_i is whole.
py::tuple measure_rows(const Starts& starts, const Array<double>& values,
                       const Array<double>& sides) {
    Array<double> sizes(sides.size());
    Array<bool> whole(sides.size());
    for (py::ssize_t k = 0; k < sides.size(); ++k) {
        const auto a = row_of(starts, values, k);
        double size = std::abs(sides.at(k));
        for (const double value : a) size += std::abs(value);
        sizes.mutable_at(k) = size;
        whole.mutable_at(k) = std::ranges::all_of(a, [](double v) { return v == std::rint(v); });
    }
    return py::make_tuple(sizes, whole);
}

double nearest_double(const Exact& number) {
    const double lower = number.lower(), upper = number.upper(), half = (upper - lower) / 2;
    const int side = (number - lower - half).sign();
    return side == 0 ? lower + half : side < 0 ? lower : upper;
}

/// With y = (1 + x) / 2, a'y <= b is a'x <= 2b - the sum of a. That side, rounded once.
Array<double> spin_sides(const Starts& starts, const Array<double>& values,
                         const Array<double>& sides) {
    Array<double> result(sides.size());
    for (py::ssize_t k = 0; k < sides.size(); ++k) {
        Exact side = 2 * sides.at(k);
        for (const double value : row_of(starts, values, k)) side += -value;
        result.mutable_at(k) = nearest_double(side);
    }
    return result;
}

void add_rows(ProblemBuilder& builder, int n, const Starts& starts, const Array<int>& columns,
              const Array<double>& values, const Array<double>& sides,
              const Array<bool>& equalities, const Array<double>& tolerances) {
    check_same_length(columns, values);
    for (py::ssize_t k = 0; k < sides.size(); ++k) {
        const auto places = row_of(starts, columns, k);
        std::vector<double> a(n);
        for (std::size_t entry = 0; const double value : row_of(starts, values, k))
            a.at(places[entry++]) = value;
        builder.add_constraint({std::move(a), sides.at(k), equalities.at(k), tolerances.at(k)});
    }
}

/// Doubles that add up to f(x), or nothing if the terms given were themselves rounded.
std::optional<std::vector<double>> exact_parts(const Problem& problem,
                                               const Array<std::int8_t>& x) {
    if (x.size() != problem.size()) throw std::invalid_argument("the point has the wrong length");
    if (problem.residuals().declared > 0) return std::nullopt;
    const FloatMode mode;
    std::vector<double> parts;
    exact_value(problem, to_vector(x)).for_each_part([&](double part) { parts.push_back(part); });
    return parts;
}

}  // namespace

void bind_model(py::module_ module) {
    using Signs = Array<std::int8_t>;
    module.def("measure_rows", measure_rows, "starts"_a, "values"_a, "sides"_a);
    module.def("spin_sides", spin_sides, "starts"_a, "values"_a, "sides"_a);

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
        .def("exact_parts", exact_parts)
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
