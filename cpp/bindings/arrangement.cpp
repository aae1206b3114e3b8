#include "bqpgap/arrangement.hpp"

#include <string>
#include <utility>

#include "arrangement/exact.hpp"
#include "arrangement/planes.hpp"
#include "bindings.hpp"

namespace bqpgap::python {
namespace {

using namespace py::literals;
using arrangement::Planes;

Planes planes_of_doubles(const Array<double>& A, const Array<double>& b, double tolerance) {
    return {static_cast<int>(b.size()),
            [normals = to_matrix(A), offsets = to_vector(b), tolerance](StopPoller& poller) {
                return arrangement::planes_of(normals, offsets, tolerance).reduce(poller);
            }};
}

Planes planes_of_integers(int planes, int dimension, std::vector<std::string> entries) {
    if (planes < 0 || dimension < 0 || entries.size() != planes * (dimension + std::size_t{1}))
        throw std::invalid_argument("each plane needs an offset and a normal");
    return {planes, [given = arrangement::IntegerPlanes{planes, dimension, std::move(entries)}](
                        StopPoller& poller) {
                return reduce_exactly(given, arrangement::Halve::yes, poller);
            }};
}

std::optional<std::uint64_t> count(const Planes& planes, std::optional<std::uint64_t> limit,
                                   Control& control) {
    return without_gil([&] {
        return limit ? count_cells_up_to(*limit, planes, control) : count_cells(planes, control);
    });
}

CellReader make_reader(const Planes& planes, Control& control) {
    return without_gil([&] { return CellReader(planes, control); });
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
    py::class_<Planes>(module, "Planes")
        .def_readonly("count", &Planes::count)
        .def_static("of_doubles", planes_of_doubles, "A"_a, "b"_a, "tolerance"_a)
        .def_static("of_integers", planes_of_integers, "planes"_a, "dimension"_a, "entries"_a);
    module.def("count", count, "planes"_a, "limit"_a, "control"_a);
    py::class_<CellReader>(module, "CellReader")
        .def(py::init(&make_reader), "planes"_a, "control"_a)
        .def("read", read, "signs"_a.noconvert(), "control"_a);
}

}  // namespace bqpgap::python
