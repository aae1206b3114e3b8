#include "bindings.hpp"
#include "bqpgap/low_rank.hpp"
#include "paper/distance.hpp"

namespace bqpgap::python {

void bind_geometry(py::module_ module) {
    py::enum_<Method>(module, "Method")
        .value("automatic", Method::automatic)
        .value("enumerate", Method::enumerate)
        .value("exclude", Method::exclude)
        .value("triangular", Method::triangular)
        .value("sphere", Method::sphere)
        .value("box", Method::box);

    module.def("maximize_low_rank", [](const Array<double>& W, const Array<double>& a,
                                       Method method, Control& control) {
        const Matrix matrix = to_matrix(W);
        const LowRankMaximum found =
            without_gil([&] { return maximize_low_rank(matrix, as_span(a), method, control); });
        return py::make_tuple(found.value, found.upper, to_array(found.x), found.exact);
    });

    module.def("distance", [](const Array<double>& V, const Array<double>& x0, bool rounded,
                              Method method, Control& control) {
        const Matrix matrix = to_matrix(V);
        const Distance found =
            without_gil([&] { return distance(matrix, as_span(x0), rounded, method, control); });
        return py::make_tuple(found.value, found.lower, to_array(found.x), found.exact, found.rank);
    });
}

}  // namespace bqpgap::python
