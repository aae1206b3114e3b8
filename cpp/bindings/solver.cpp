#include <algorithm>
#include <utility>

#include "bindings.hpp"
#include "bqpgap/solve.hpp"
#include "cluster.hpp"
#include "tree/strategy.hpp"

namespace bqpgap::python {
namespace {

using namespace py::literals;

Solution solve_problem(const Problem& problem, double gap,
                       const std::optional<Array<std::int8_t>>& start, py::handle coordinate,
                       double local_budget, Control& control) {
    SolveOptions options{gap};
    if (start) options.start = to_vector(*start);
    Strategy strategy;
    if (!coordinate.is_none()) strategy.explore = explore_with(coordinate, local_budget);
    return without_gil([&] { return solve(problem, options, strategy, control); });
}

py::tuple list_solutions(const Problem& problem, double within, std::size_t limit,
                         Control& control) {
    const Solutions found = without_gil([&] { return solutions(problem, within, limit, control); });
    py::array_t<std::int8_t> rows({std::ssize(found.points), std::ptrdiff_t{problem.size()}});
    std::int8_t* next = rows.mutable_data();
    for (const Point& x : found.points) next = std::ranges::copy(x, next).out;
    return py::make_tuple(rows, found.truncated);
}

}  // namespace

void bind_solver(py::module_ module) {
    py::class_<Solution>(module, "Solution")
        .def_readonly("status", &Solution::status)
        .def_readonly("bound", &Solution::bound)
        .def_readonly("sdp_bound", &Solution::sdp_bound)
        .def_readonly("nodes", &Solution::nodes)
        .def_readonly("subproblems", &Solution::subproblems)
        .def_property_readonly("x", [](const Solution& self) {
            return self.x ? py::object(to_array(*self.x)) : py::none();
        });
    module.def("solve", solve_problem, "problem"_a, "gap"_a, "start"_a, "coordinate"_a,
               "local_budget"_a, "control"_a);
    module.def("solutions", list_solutions, "problem"_a, "within"_a, "limit"_a, "control"_a);
    bind_cluster(module);
}

}  // namespace bqpgap::python
