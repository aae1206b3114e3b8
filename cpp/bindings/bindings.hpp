// What the binding files share: their entry points, and conversions to and from NumPy.
#pragma once

#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <algorithm>
#include <span>
#include <stdexcept>
#include <vector>

#include "bqpgap/matrix.hpp"

namespace bqpgap::python {

namespace py = pybind11;

void load_scipy_lapack();

void bind_runtime(py::module_ module);
void bind_model(py::module_ module);
void bind_arrangement(py::module_ module);
void bind_geometry(py::module_ module);
void bind_sdp(py::module_ module);
void bind_bound(py::module_ module);
void bind_solver(py::module_ module);
void bind_bounder(py::module_ module);

template <class T>
using Array = py::array_t<T, py::array::f_style | py::array::forcecast>;

template <class T>
std::span<const T> as_span(const Array<T>& array) {
    return {array.data(), static_cast<std::size_t>(array.size())};
}

template <class T>
std::vector<T> to_vector(const Array<T>& array) {
    return {array.data(), array.data() + array.size()};
}

inline Matrix to_matrix(const Array<double>& array) {
    if (array.ndim() != 2) throw std::invalid_argument("a matrix needs two dimensions");
    Matrix matrix(static_cast<int>(array.shape(0)), static_cast<int>(array.shape(1)));
    std::ranges::copy(as_span(array), matrix.begin());
    return matrix;
}

template <class T>
Array<T> to_array(const std::vector<T>& values) {
    return Array<T>(static_cast<py::ssize_t>(values.size()), values.data());
}

inline Array<double> to_array(const Matrix& matrix) {
    return Array<double>({matrix.rows(), matrix.columns()}, matrix.data());
}

/// Runs `work`, which must touch no Python object, with the GIL released.
template <class Work>
auto without_gil(Work work) {
    const py::gil_scoped_release release;
    return work();
}

}  // namespace bqpgap::python
