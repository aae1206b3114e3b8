#include "bqpgap/arrangement.hpp"

#include "bindings.hpp"

namespace bqpgap::python {
namespace {

using namespace py::literals;

std::optional<std::uint64_t> count(const Array<double>& A, const Array<double>& b, double tolerance,
                                   std::optional<std::uint64_t> limit, Control& control) {
    const Matrix normals = to_matrix(A);
    const std::vector<double> offsets = to_vector(b);
    return without_gil([&] {
        return limit ? count_cells_up_to(*limit, normals, offsets, control, tolerance)
                     : count_cells(normals, offsets, control, tolerance);
    });
}

CellReader make_reader(const Array<double>& A, const Array<double>& b, double tolerance,
                       Control& control) {
    const Matrix normals = to_matrix(A);
    const std::vector<double> offsets = to_vector(b);
    return without_gil([&] { return CellReader(normals, offsets, control, tolerance); });
}

std::size_t read(CellReader& reader, py::array_t<std::int8_t, py::array::c_style> signs,
                 Control& control) {
    if (signs.ndim() != 2 || signs.shape(1) != reader.planes())
        throw std::invalid_argument("signs needs one column for each plane");
    std::int8_t* const first = signs.mutable_data();
    const std::size_t cells = signs.shape(0);
    return without_gil([&] { return reader.read(first, cells, control); });
}

}  // namespace

void bind_arrangement(py::module_ module) {
    module.def("count", count, "A"_a, "b"_a, "tolerance"_a, "limit"_a, "control"_a);
    py::class_<CellReader>(module, "CellReader")
        .def(py::init(&make_reader), "A"_a, "b"_a, "tolerance"_a, "control"_a)
        .def("read", read, "signs"_a.noconvert(), "control"_a);
}

}  // namespace bqpgap::python
