#include <algorithm>
#include <mutex>
#include <string>
#include <utility>

#include "bindings.hpp"
#include "bqpgap/solve.hpp"
#include "checkpoint.hpp"
#include "cluster.hpp"
#include "tree/strategy.hpp"

namespace bqpgap::python {
namespace {

using namespace py::literals;

/// The lines that a solve logs, from any of its threads. Python takes them when it next has the
/// GIL.
class Journal {
public:
    void add(const std::string& line) {
        const std::lock_guard lock(mutex_);
        lines_.push_back(line);
    }
    std::vector<std::string> take() {
        const std::lock_guard lock(mutex_);
        return std::exchange(lines_, {});
    }

private:
    std::mutex mutex_;
    std::vector<std::string> lines_;
};

std::vector<std::string> engine_names() {
    std::vector<std::string> names;
    for (const EngineKind& kind : engine_kinds()) names.emplace_back(kind.name);
    return names;
}

DetailedSolution solve_problem(const Problem& problem, double gap,
                               const std::optional<Array<std::int8_t>>& start,
                               py::handle coordinate, double local_budget,
                               const std::optional<std::vector<std::string>>& engines,
                               Journal* journal, Checkpoint* checkpoint, Outlook& outlook,
                               Control& control) {
    SolveOptions options{gap};
    if (start) options.start = to_vector(*start);
    Strategy strategy;
    strategy.checkpoint = checkpoint;
    strategy.outlook = &outlook;
    if (engines) strategy.tree.engines = engines_named(*engines);
    if (journal != nullptr)
        strategy.tree.log = [journal](const std::string& line) { journal->add(line); };
    if (!coordinate.is_none()) strategy.explore = explore_with(coordinate, local_budget, control);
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
    py::class_<Journal>(module, "Journal").def(py::init()).def("take", &Journal::take);
    py::class_<Outlook>(module, "Outlook").def(py::init()).def("ratio", &Outlook::ratio);
    module.def("engine_names", engine_names);
    py::class_<WholeRow>(module, "WholeRow")
        .def_readonly("lower", &WholeRow::lower)
        .def_readonly("upper", &WholeRow::upper)
        .def_property_readonly("entries", [](const WholeRow& self) {
            py::dict entries;
            for (const auto [variable, weight] : self.entries) entries[py::int_(variable)] = weight;
            return entries;
        });
    py::class_<DetailedSolution>(module, "Solution")
        .def_readonly("broken", &DetailedSolution::broken)
        .def_readonly("conflict", &DetailedSolution::conflict)
        .def_readonly("engines", &DetailedSolution::engines)
        .def_readonly("status", &Solution::status)
        .def_readonly("bound", &Solution::bound)
        .def_readonly("sdp_bound", &Solution::sdp_bound)
        .def_readonly("nodes", &Solution::nodes)
        .def_readonly("subproblems", &Solution::subproblems)
        .def_property_readonly("x", [](const DetailedSolution& self) {
            return self.x ? py::object(to_array(*self.x)) : py::none();
        });
    module.def("solve", solve_problem, "problem"_a, "gap"_a, "start"_a, "coordinate"_a,
               "local_budget"_a, "engines"_a, "journal"_a, "checkpoint"_a, "outlook"_a,
               "control"_a);
    module.def("solutions", list_solutions, "problem"_a, "within"_a, "limit"_a, "control"_a);
    bind_checkpoint(module);
    bind_cluster(module);
}

}  // namespace bqpgap::python
