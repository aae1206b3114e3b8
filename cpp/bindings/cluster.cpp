// The two ends of a search that Python spreads over a cluster. A task and its report are each a
// saved search.
#include "cluster.hpp"

#include <chrono>
#include <cstring>
#include <optional>
#include <string>
#include <thread>
#include <tuple>
#include <utility>
#include <vector>

#include "checkpoint.hpp"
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

/// The coordinator's end: the tree of one part, for the length of one call.
struct Handover {
    const Problem& part;
    Incumbent& incumbent;
    Tree& tree;
    Control& control;

    py::object lend(std::size_t most_nodes) {
        const FloatMode mode;
        const std::optional<Tree::Loan> loan = tree.lend(most_nodes);
        if (!loan) return py::none();
        return py::make_tuple(loan->ticket,
                              to_dict(SavedSearch::of(part.size(), loan->nodes, incumbent)));
    }

    void take_back(Tree::Ticket ticket, const py::dict& data, std::int64_t nodes,
                   std::int64_t subproblems, double cost, std::vector<std::string> engines) {
        const FloatMode mode;
        const SavedSearch left = from_dict(data);
        if (left.x) incumbent.offer(*left.x);
        incumbent.limit_cutoff(left.cutoff);  // The worker may have given up on ties.
        tree.take_back(ticket, left.frontier(), {nodes, subproblems, cost, std::move(engines)});
    }
};

/// A worker's end: its own copy of the part, and a tree for one task.
class Searcher {
public:
    Searcher(py::handle terms, double offset, const std::vector<std::string>& engines,
             double search_limit, const py::dict& task)
        : task_(from_dict(task)),
          part_(from_terms(terms)),
          incumbent_(part_, {task_.gap, offset}),
          tree_(part_, {Restriction(part_.size())}, incumbent_.target(),
                settings(engines, search_limit)) {
        if (task_.x) incumbent_.offer(*task_.x);
        incumbent_.limit_cutoff(task_.cutoff);
        tree_.resume(task_.frontier());
    }

    /// Works until one more subproblem is closed or split. False if nothing is left.
    bool step(Control& control) {
        const FloatMode mode;
        const std::int64_t before = tree_.statistics().subproblems;
        tree_.bound_root(infinity, control);
        while (tree_.statistics().subproblems == before && !tree_.is_closed() &&
               !control.should_stop())
            tree_.run(1, control);
        return !tree_.is_closed();
    }

    bool needs_warm_starts() const {
        return std::ranges::any_of(engines_named({task_.leader}), &EngineKind::needs_warm_starts);
    }

    py::tuple report() {
        const FloatMode mode;
        const Statistics& work = tree_.statistics();
        return py::make_tuple(to_dict(SavedSearch::of(part_.size(), tree_.frontier(), incumbent_)),
                              work.nodes, work.subproblems, work.cost, work.engines);
    }

private:
    TreeSettings settings(const std::vector<std::string>& engines, double search_limit) {
        TreeSettings chosen;
        chosen.engines = engines_named(engines);
        if (search_limit != 1) chosen.engines = {triangular::kind({.search_limit = search_limit})};
        chosen.on_work = [this](double bound, double cost) { incumbent_.charge(bound, cost); };
        return chosen;
    }

    SavedSearch task_;
    Problem part_;
    Incumbent incumbent_;
    Tree tree_;
};

}  // namespace

std::vector<EngineKind> engines_named(const std::vector<std::string>& names) {
    std::vector<EngineKind> kinds = engine_kinds();
    std::erase_if(kinds, [&](const EngineKind& kind) {
        return std::ranges::find(names, kind.name) == names.end();
    });
    return kinds;
}

Explorer explore_with(py::handle coordinate, double local_budget, Control& whole) {
    return [=, &whole](const Exploration& search, Control& control) {
        Tree& tree = search.tree;
        const auto is_over = [&] { return tree.is_closed() || control.should_stop(); };
        if (local_budget >= 0 || search.part.size() == 0) {
            search.run_here(search.part.size() == 0 ? infinity : local_budget, control);
            while (!tree.is_split() && !is_over()) search.run_here(1, control);
        }
        if (is_over()) return;
        Handover handover{search.part, search.incumbent, tree, control};
        Control tending(control, infinity, control.threads());
        run_parallel(control, 2, [&](int thread) {
            if (thread == 0) {
                while (!tending.should_stop() && tree.tend_root(tending))
                    if (!search.run_beside(tending))
                        std::this_thread::sleep_for(std::chrono::milliseconds(5));
                return;
            }
            const py::gil_scoped_acquire acquire;
            coordinate(&handover);
            tending.interrupt();
        });
        if (!is_over()) whole.interrupt();  // The cluster is lost.
    };
}

void bind_cluster(py::module_ module) {
    py::class_<Handover>(module, "Handover")
        .def("terms", [](const Handover& self) { return to_terms(self.part); })
        .def("offset", [](const Handover& self) { return self.incumbent.allowance().offset; })
        .def("should_stop",
             [](Handover& self) { return self.control.should_stop() || self.tree.has_closed(); })
        .def("waiting", [](Handover& self) { return self.tree.waiting(); })
        .def("lend", &Handover::lend)
        .def("take_back", &Handover::take_back);

    py::class_<Searcher>(module, "Searcher")
        .def(py::init<py::handle, double, const std::vector<std::string>&, double,
                      const py::dict&>())
        .def("step", &Searcher::step, py::call_guard<py::gil_scoped_release>())
        .def("needs_warm_starts", &Searcher::needs_warm_starts)
        .def("report", &Searcher::report);
}

}  // namespace bqpgap::python
