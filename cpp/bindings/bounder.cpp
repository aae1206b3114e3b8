#include "bqpgap/bounder.hpp"

#include "bindings.hpp"

namespace bqpgap::python {
namespace {

using namespace py::literals;

/// What Python keeps of a node, to pass back as a parent.
struct State {
    std::shared_ptr<const NodeState> state;
};

Bounder make_bounder(const Problem& problem, int effort, std::optional<double> budget,
                     Control& control) {
    return without_gil([&] { return Bounder(problem, {Effort{effort}, budget}, control); });
}

py::tuple bound_node(const Bounder& bounder, const Array<std::int8_t>& fixed, double cutoff,
                     const State* from, Control& control) {
    const Point partial = to_vector(fixed);
    Node parent;
    if (from != nullptr) parent.state = from->state;
    const Node node = without_gil([&] {
        return bounder.bound(partial, cutoff, from != nullptr ? &parent : nullptr, control);
    });
    return py::make_tuple(node.bound, node.pruned, node.solved,
                          node.x ? py::object(to_array(*node.x)) : py::none(), node.value,
                          node.branch, to_array(node.implied), State{node.state});
}

}  // namespace

void bind_bounder(py::module_ module) {
    py::class_<State>(module, "State")
        .def(py::init([](const std::string& bytes) { return State{load_state(bytes)}; }))
        .def("save", [](const State& self) { return py::bytes(save_state(*self.state)); });
    py::class_<Bounder>(module, "Bounder")
        .def(py::init(&make_bounder), "problem"_a, "effort"_a, "budget"_a, "control"_a)
        .def("bound", bound_node, "fixed"_a, "cutoff"_a, "parent"_a, "control"_a);
}

}  // namespace bqpgap::python
