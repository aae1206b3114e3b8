#include "checkpoint.hpp"

#include <memory>
#include <string>
#include <tuple>
#include <utility>

#include "model/terms.hpp"
#include "runtime/float_mode.hpp"

namespace bqpgap::python {
namespace {

using namespace py::literals;

/// The SHA-256 of a problem's exact numbers. Stored files depend on every detail of it, which
/// docs/checkpoints.md lays down.
class Digest {
public:
    explicit Digest(const Problem& problem) {
        add_problem(problem);
        flush();
    }
    std::string hex() const { return hash_.attr("hexdigest")().cast<std::string>(); }

private:
    void add_problem(const Problem& problem) {
        const Residuals& residuals = problem.residuals();
        const double n = problem.size();
        add({n, residuals.declared, residuals.declared > 0 ? residuals.denominator : 0});
        for_each_term(problem,
                      [this](int i, int j, const Exact& weight) { add_term(i, j, weight); });
        add_term(n, n, exact_constant(problem));
        add({double(problem.constraints().size()), double(problem.quadratic_constraints().size())});
        for (const Constraint& row : problem.constraints()) {
            add({row.equality ? 1.0 : 0.0, row.tolerance, row.b});
            for (const double a : row.a) add({a});
        }
        for (const QuadraticConstraint& row : problem.quadratic_constraints()) {
            add({row.equality ? 1.0 : 0.0, row.tolerance});
            add_problem(row.function);
        }
    }

    void add_term(double i, double j, Exact weight) {
        add({i, j});
        while (weight.sign() != 0) {
            const double part = weight.lower();
            add({part});
            weight += -part;
        }
        add({0});
    }

    void add(std::initializer_list<double> numbers) {
        constexpr std::size_t batch = 1 << 16;
        for (const double number : numbers) numbers_.push_back(number + 0.0);  // Never -0.
        if (numbers_.size() >= batch) flush();
    }

    void flush() {
        hash_.attr("update")(to_array(numbers_).attr("astype")("<f8"));
        numbers_.clear();
    }

    py::object hash_ = py::module_::import("hashlib").attr("sha256")();
    std::vector<double> numbers_;
};

std::string digest(const Problem& problem) {
    const py::gil_scoped_acquire acquire;
    const FloatMode mode;
    return Digest(problem).hex();
}

std::vector<int> flatten(const std::vector<Relation>& relations) {
    std::vector<int> numbers;
    for (const auto [i, j, sign] : relations) numbers.insert(numbers.end(), {i, j, sign});
    return numbers;
}

std::vector<Relation> to_relations(const std::vector<int>& numbers) {
    std::vector<Relation> relations;
    for (std::size_t k = 0; k + 2 < numbers.size(); k += 3)
        relations.push_back({numbers[k], numbers[k + 1], numbers[k + 2]});
    return relations;
}

}  // namespace

py::dict to_dict(const SavedSearch& search) {
    py::list open;
    for (const SavedNode& node : search.open)
        open.append(py::make_tuple(node.bound, node.depth, flatten(node.relations), node.forecast));
    return py::dict("fingerprint"_a = search.fingerprint, "variables"_a = search.variables,
                    "gap"_a = search.gap, "cutoff"_a = search.cutoff, "x"_a = search.x,
                    "shared"_a = flatten(search.shared), "open"_a = open,
                    "leader"_a = search.leader, "mode"_a = search.mode, "cost"_a = search.cost,
                    "penalty_weight"_a = search.penalty_weight);
}

SavedSearch from_dict(const py::dict& data) {
    SavedSearch search;
    search.fingerprint = data["fingerprint"].cast<std::string>();
    search.variables = data["variables"].cast<int>();
    search.gap = data["gap"].cast<double>();
    search.cutoff = data["cutoff"].cast<double>();
    search.x = data["x"].cast<std::optional<Point>>();
    search.shared = to_relations(data["shared"].cast<std::vector<int>>());
    for (const py::handle node : data["open"]) {
        const auto [bound, depth, numbers, forecast] =
            node.cast<std::tuple<double, int, std::vector<int>, double>>();
        search.open.push_back({bound, depth, to_relations(numbers), forecast});
    }
    search.leader = data["leader"].cast<std::string>();
    search.mode = data["mode"].cast<int>();
    search.cost = data["cost"].cast<double>();
    search.penalty_weight = data["penalty_weight"].cast<double>();
    return search;
}

void bind_checkpoint(py::module_ module) {
    module.def("fingerprint", digest);
    py::class_<Checkpoint>(module, "Checkpoint")
        .def(py::init([] { return std::make_unique<Checkpoint>(digest); }))
        .def_readwrite("bound", &Checkpoint::bound)
        .def_readwrite("x", &Checkpoint::x)
        .def("update",
             [](const Checkpoint& self) {
                 const FloatMode mode;
                 self.update();
             })
        .def("keep", [](Checkpoint& self, const py::dict& search) { self.keep(from_dict(search)); })
        .def("searches", [](const Checkpoint& self) {
            py::list searches;
            for (const auto& entry : self.searches) searches.append(to_dict(entry.second));
            return searches;
        });
}

}  // namespace bqpgap::python
