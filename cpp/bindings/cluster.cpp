// The two ends of a search that Python spreads over a cluster. Points travel as bytes.
#include "cluster.hpp"

#include <cstring>
#include <optional>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include "engines/triangular/engine.hpp"
#include "model/terms.hpp"
#include "runtime/float_mode.hpp"
#include "runtime/parallel.hpp"

namespace bqpgap::python {
namespace {

template <class T>
py::bytes to_bytes(const std::vector<T>& values) {
    return {reinterpret_cast<const char*>(values.data()), values.size() * sizeof(T)};
}

template <class T>
std::vector<T> from_bytes(const std::string& bytes) {
    std::vector<T> values(bytes.size() / sizeof(T));
    if (!values.empty()) std::memcpy(values.data(), bytes.data(), values.size() * sizeof(T));
    return values;
}

/// A Problem as plain data: n, its exact terms, the declared uncertainty, and its rows of both
/// kinds.
py::tuple to_terms(const Problem& problem) {
    const FloatMode mode;
    const int n = problem.size();
    std::vector<Term> terms;
    const auto keep = [&](int i, int j, const Exact& weight) {
        weight.for_each_part([&](double part) { terms.push_back({i, j, part}); });
    };
    for_each_term(problem, keep);
    keep(n, n, exact_constant(problem));
    py::list linear, quadratic;
    for (const auto& [a, b, equality, tolerance] : problem.constraints())
        linear.append(py::make_tuple(to_bytes(a), b, equality, tolerance));
    for (const auto& [function, equality, tolerance] : problem.quadratic_constraints())
        quadratic.append(py::make_tuple(to_terms(function), equality, tolerance));
    return py::make_tuple(n, to_bytes(terms), problem.residuals().declared, linear, quadratic);
}

Problem from_terms(py::handle data) {
    const auto [n, terms, declared, linear, quadratic] =
        data.cast<std::tuple<int, std::string, double, py::list, py::list>>();
    ExactBuilder builder(n);
    for (const auto [i, j, value] : from_bytes<Term>(terms)) builder.add(i, j, value);
    builder.plain().add_uncertainty(declared);
    for (const py::handle row : linear) {
        const auto [a, b, equality, tolerance] =
            row.cast<std::tuple<std::string, double, bool, double>>();
        builder.plain().add_constraint({from_bytes<double>(a), b, equality, tolerance});
    }
    for (const py::handle row : quadratic) {
        const auto [function, equality, tolerance] =
            row.cast<std::tuple<py::object, bool, double>>();
        builder.plain().add_quadratic_constraint(from_terms(function), equality, tolerance);
    }
    return builder.build();
}

/// What is left of a tree, and what the rest has cost.
struct Remainder {
    std::vector<Subproblem> open;
    Statistics statistics;
};

/// The coordinator's end: one part of the problem, for the length of one call.
struct Handover {
    const Problem& part;
    Incumbent& incumbent;
    const TreeSettings& settings;
    Control& control;
    Exploration done;
    std::vector<Subproblem> open;

    void report(double bound, std::int64_t nodes, std::int64_t subproblems,
                std::vector<std::string> engines) {
        const FloatMode mode;
        done.statistics += {nodes, subproblems, 0, std::move(engines)};
        settings.on_bound(done.bound = bound);
    }
};

/// A worker's end: its own copy of the part, and its own incumbent.
class Searcher {
public:
    Searcher(py::handle terms, std::pair<double, double> allowance, double search_limit)
        : part_(from_terms(terms)), incumbent_(part_, {allowance.first, allowance.second}) {
        if (search_limit != 1)
            settings_.engines = {triangular::kind({.search_limit = search_limit})};
        settings_.on_work = [this](double bound, double cost) { incumbent_.charge(bound, cost); };
    }

    /// Works on one subproblem. What is left of it keeps its warm start.
    Remainder step(const Subproblem& node, Control& control) {
        const FloatMode mode;
        Tree tree(part_, node, incumbent_.target(), settings_);
        tree.bound_root(infinity, control);
        Statistics statistics = tree.statistics();
        return {std::move(tree).take_open(), std::move(statistics)};
    }

    Incumbent& incumbent() { return incumbent_; }

private:
    Problem part_;
    Incumbent incumbent_;
    TreeSettings settings_;
};

void offer(Incumbent& incumbent, const std::string& x) {
    const FloatMode mode;
    incumbent.offer(from_bytes<std::int8_t>(x));
}

py::bytes best(const Incumbent& incumbent) { return to_bytes(incumbent.x().value_or(Point())); }

}  // namespace

Explorer explore_with(py::handle coordinate, double local_budget) {
    return [=](const Problem& part, Incumbent& incumbent, const TreeSettings& settings,
               Control& control) {
        Tree tree(part, {Restriction(part.size())}, incumbent.target(), settings);
        tree.run(part.size() == 0 ? infinity : local_budget, control);
        Handover handover{part,
                          incumbent,
                          settings,
                          control,
                          {tree.bound(), tree.statistics()},
                          std::move(tree).take_open()};
        if (handover.open.empty() || control.should_stop()) return handover.done;
        run_parallel(control, 2, [&](int thread) {
            if (thread == 0) return;
            const py::gil_scoped_acquire acquire;
            coordinate(&handover);
        });
        return handover.done;
    };
}

void bind_cluster(py::module_ module) {
    py::class_<Subproblem>(module, "Subproblem")
        .def(py::init([](double bound, const std::string& codes) {
            Subproblem node{Restriction::decode(from_bytes<int>(codes)), bound};
            node.depth = node.restriction.size() - node.restriction.free_count();
            return node;
        }))
        .def_readonly("bound", &Subproblem::bound)
        .def_property_readonly(
            "fixed", [](const Subproblem& self) { return to_bytes(self.restriction.codes()); });

    py::class_<Remainder>(module, "Remainder")
        .def_property_readonly("open", [](const Remainder& self) { return self.open; })
        .def_property_readonly("nodes", [](const Remainder& self) { return self.statistics.nodes; })
        .def_property_readonly("subproblems",
                               [](const Remainder& self) { return self.statistics.subproblems; })
        .def_property_readonly("engines",
                               [](const Remainder& self) { return self.statistics.engines; });

    py::class_<Handover>(module, "Handover")
        .def("open", [](const Handover& self) { return self.open; })
        .def("terms", [](const Handover& self) { return to_terms(self.part); })
        .def("allowance",
             [](const Handover& self) {
                 const Allowance allowance = self.incumbent.allowance();
                 return std::pair(allowance.relative, allowance.offset);
             })
        .def("should_stop", [](Handover& self) { return self.control.should_stop(); })
        .def("cutoff", [](const Handover& self) { return self.incumbent.cutoff(); })
        .def("best", [](const Handover& self) { return best(self.incumbent); })
        .def("offer", [](Handover& self, const std::string& x) { offer(self.incumbent, x); })
        .def("report", &Handover::report);

    py::class_<Searcher>(module, "Searcher")
        .def(py::init<py::handle, std::pair<double, double>, double>())
        .def("step", &Searcher::step, py::call_guard<py::gil_scoped_release>())
        .def("offer", [](Searcher& self, const std::string& x) { offer(self.incumbent(), x); })
        .def("cutoff", [](Searcher& self) { return self.incumbent().cutoff(); })
        .def("best", [](Searcher& self) { return best(self.incumbent()); });
}

}  // namespace bqpgap::python
