// The two ends of a search that Python spreads over a cluster. Points travel as bytes.
#include "cluster.hpp"

#include <mutex>
#include <optional>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include "linalg/rounding.hpp"
#include "runtime/parallel.hpp"

namespace bqpgap::python {
namespace {

py::bytes to_bytes(const Point& x) { return std::string(x.begin(), x.end()); }
Point to_point(const std::string& bytes) { return {bytes.begin(), bytes.end()}; }

/// A Problem as plain data: i, j, Q_ij, c, the constant, the uncertainty and the constraints.
using Terms = std::tuple<Array<int>, Array<int>, Array<double>, Array<double>, double, double,
                         std::vector<std::tuple<Array<double>, double, bool, double>>>;

Terms to_terms(const Problem& problem) {
    std::vector<int> rows, columns;
    std::vector<double> couplings;
    for (int i = 0; i < problem.size(); ++i) {
        for (std::size_t k = 0; const int j : problem.neighbours(i)) {
            if (j > i) break;
            rows.push_back(i);
            columns.push_back(j);
            couplings.push_back(problem.couplings(i)[k++]);
        }
    }
    std::tuple_element_t<6, Terms> constraints;
    for (const auto& [a, b, equality, tolerance] : problem.constraints())
        constraints.emplace_back(to_array(a), b, equality, tolerance);
    return {
        to_array(rows),     to_array(columns),     to_array(couplings), to_array(problem.linear()),
        problem.constant(), problem.uncertainty(), constraints};
}

/// Doubling and halving round nothing, so f and the constraints come back bit for bit.
Problem from_terms(const Terms& terms) {
    const auto& [rows, columns, couplings, linear, constant, uncertainty, constraints] = terms;
    ProblemBuilder builder(static_cast<int>(linear.size()));
    for (py::ssize_t k = 0; k < couplings.size(); ++k)
        builder.add_quadratic(rows.at(k), columns.at(k), 2 * couplings.at(k));
    for (int i = 0; i < linear.size(); ++i) builder.add_linear(i, 2 * linear.at(i));
    builder.add_constant(constant);
    builder.add_uncertainty(uncertainty);
    for (const auto& [a, b, equality, tolerance] : constraints)
        builder.add_constraint({to_vector(a), b, equality, tolerance});
    return builder.build();
}

/// The coordinator's end: one part of the problem, for the length of one call.
struct Handover {
    const Problem& part;
    Incumbent& incumbent;
    const TreeSettings& settings;
    Control& control;
    TreeOutcome outcome;

    void report(double bound, std::int64_t nodes, std::int64_t subproblems) {
        outcome.nodes += nodes;
        outcome.subproblems += subproblems;
        settings.node.on_bound(outcome.bound = bound);
    }
};

/// A worker's end: its own copy of the part, and its own incumbent.
class Searcher {
public:
    Searcher(const Terms& terms, std::pair<double, double> allowance, double horizon,
             double search_limit)
        : part_(from_terms(terms)), incumbent_(part_, {allowance.first, allowance.second}) {
        settings_.node.horizon = horizon;
        settings_.node.search_limit = search_limit;
        settings_.budget = 0;
    }

    /// Works on one subproblem. What is left of it keeps its warm start.
    TreeOutcome step(const Subproblem& node, Control& control) {
        const Target target{[&] { return cutoff(); }, [&](const Point& x) { offer(x); }};
        return search_tree(part_, node, target, settings_, control);
    }

    void offer(const Point& x) {
        if (!part_.is_feasible(x)) return;
        incumbent_.offer(x);
        const Sum sum = part_.sum_terms(x);
        const double lowest = add_down(sum.value(), -add_up(sum.error(), part_.uncertainty()));
        const std::lock_guard lock(mutex_);
        if (lowest < lowest_.first) lowest_ = {lowest, x};
    }

    double cutoff() const { return incumbent_.cutoff(); }

    /// These tell another Incumbent as much as all the points offered here would: the best one,
    /// and the one whose exact value may be lowest. They differ only through rounding.
    std::vector<py::bytes> points() const {
        const auto best = incumbent_.x();
        if (!best) return {};
        return {to_bytes(*best), to_bytes(lowest_.second)};
    }

private:
    Problem part_;
    Incumbent incumbent_;
    TreeSettings settings_;
    std::mutex mutex_;
    std::pair<double, Point> lowest_ = {infinity, {}};
};

}  // namespace

Explorer explore_with(py::handle coordinate, double local_budget) {
    return [=](const Problem& part, Incumbent& incumbent, TreeSettings settings, Control& control) {
        settings.budget = settings.node.patience = local_budget;
        Handover handover{
            part, incumbent, settings, control,
            search_tree(part, {Point(part.size())}, incumbent.target(), settings, control)};
        if (handover.outcome.open.empty() || control.should_stop()) return handover.outcome;
        run_parallel(control, 2, [&](int thread) {
            if (thread == 0) return;
            const py::gil_scoped_acquire acquire;
            coordinate(&handover);
        });
        return handover.outcome;
    };
}

void bind_cluster(py::module_ module) {
    py::class_<Subproblem>(module, "Subproblem")
        .def(py::init([](double bound, const std::string& fixed) {
            return Subproblem{to_point(fixed), bound};
        }))
        .def_readonly("bound", &Subproblem::bound)
        .def_property_readonly("fixed",
                               [](const Subproblem& self) { return to_bytes(self.fixed); });

    py::class_<TreeOutcome>(module, "TreeOutcome")
        .def_property_readonly("open", [](const TreeOutcome& self) { return self.open; })
        .def_readonly("nodes", &TreeOutcome::nodes)
        .def_readonly("subproblems", &TreeOutcome::subproblems);

    py::class_<Handover>(module, "Handover")
        .def("open", [](const Handover& self) { return self.outcome.open; })
        .def("terms", [](const Handover& self) { return to_terms(self.part); })
        .def("allowance",
             [](const Handover& self) {
                 const Allowance allowance = self.incumbent.allowance();
                 return std::pair(allowance.relative, allowance.offset);
             })
        .def("horizon",
             [](const Handover& self) {
                 return self.settings.node.horizon / self.control.threads();
             })
        .def("should_stop", [](Handover& self) { return self.control.should_stop(); })
        .def("cutoff", [](const Handover& self) { return self.incumbent.cutoff(); })
        .def("best",
             [](const Handover& self) { return to_bytes(self.incumbent.x().value_or(Point())); })
        .def("offer",
             [](Handover& self, const std::string& x) { self.incumbent.offer(to_point(x)); })
        .def("report", &Handover::report);

    py::class_<Searcher>(module, "Searcher")
        .def(py::init<const Terms&, std::pair<double, double>, double, double>())
        .def("step", &Searcher::step, py::call_guard<py::gil_scoped_release>())
        .def("offer", [](Searcher& self, const std::string& x) { self.offer(to_point(x)); })
        .def("cutoff", &Searcher::cutoff)
        .def("points", &Searcher::points);
}

}  // namespace bqpgap::python
