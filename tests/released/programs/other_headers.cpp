// Uses what the two examples leave out of the public headers of version 0.1.0. Every struct is
// initialised in order and taken apart by a structured binding, which a new member would break.
#include <bqpgap/arrangement.hpp>
#include <bqpgap/bound.hpp>
#include <bqpgap/bounder.hpp>
#include <bqpgap/control.hpp>
#include <bqpgap/isa.hpp>
#include <bqpgap/low_rank.hpp>
#include <bqpgap/matrix.hpp>
#include <bqpgap/problem.hpp>
#include <bqpgap/solve.hpp>
#include <bqpgap/sum.hpp>
#include <cmath>
#include <cstdlib>
#include <fstream>
#include <iostream>
#include <iterator>
#include <numeric>

#define CHECK(condition) check(condition, #condition)

namespace {

using namespace bqpgap;

void check(bool holds, const char* text) {
    if (holds) return;
    std::cerr << "failed: " << text << '\n';
    std::exit(EXIT_FAILURE);
}

/// x0 x1 + x0 x2 + x1 x2 + 2 x0 + 3 x0^2 + 1, whose minimum 1 is at three points with x0 = -1.
ProblemBuilder triangle() {
    ProblemBuilder builder(3);
    for (int i = 0; i < 3; ++i) builder.add_quadratic(i, (i + 1) % 3, 1);
    builder.add_linear(0, 2);
    builder.add_quadratic(0, 0, 3);
    builder.add_constant(1);
    builder.add_uncertainty(0);
    return builder;
}

void use_problem() {
    const Problem problem = triangle().build();
    const std::span<const int> neighbours = problem.neighbours(0);
    const std::span<const double> couplings = problem.couplings(0);
    CHECK(Problem().size() == 0 && problem.size() == 3 && problem.nonzeros() == 6);
    CHECK(neighbours[1] == 2 && couplings[1] == 0.5);
    CHECK(problem.has_linear() && problem.linear()[0] == 1 && problem.diagonal()[0] == 3);
    CHECK(problem.constant() == 4 && problem.uncertainty() == 0 && problem.magnitude() >= 5);
    CHECK(problem.evaluate({1, 1, 1}) == 9 && problem.fix({1, 0, 0}).evaluate({1, 1}) == 9);
    Sum sum = problem.sum_terms({1, 1, 1});
    sum += 1;
    CHECK(sum.value() == 10 && sum.error() == 0);

    ProblemBuilder builder = triangle();
    builder.add_constraint(Constraint{{1, 0, 0}, 1, true, 0.25});
    builder.add_equality({0, 1, 1}, 0);
    builder.add_inequality({0, 1, 0}, 0);
    const Problem constrained = builder.build();
    const std::vector<Constraint>& rows = constrained.constraints();
    const auto& [a, b, equality, tolerance] = rows[0];
    CHECK(a == std::vector<double>({1, 0, 0}) && b == 1 && equality && tolerance == 0.25);
    CHECK(rows.size() == 3 && rows[0].holds_at({1, 1, 1}) && !constrained.is_feasible({1, 1, 1}));
    CHECK(constrained.without_constraints().is_feasible({1, 1, 1}));
}

void use_control() {
    const Limits limits{1000, 2, Isa::portable, [](const Progress&) { return true; }};
    const auto& [seconds, threads, isa, monitor] = limits;
    CHECK(monitor(Progress{0, -1, 1}) && isa <= best_isa() && Isa::avx2 < Isa::avx512);
    Control control(limits);
    CHECK(control.time_limit() == seconds && control.threads() == threads && control.isa() == isa);
    control.report(-1, 1);
    const auto [when, lower, upper] = control.progress();
    CHECK(when <= control.elapsed() && lower == -1 && upper == 1 && control.history().size() == 1);
    Control part(control, 0, 1);
    CHECK(part.should_stop() && part.stop_reason() == Status::time_limit && part.remaining() <= 0);
    control.interrupt();
    CHECK(control.should_stop() && control.stop_reason() == Status::interrupted);
}

void use_solve() {
    const Problem problem = triangle().build();
    Control control;
    const SolveOptions options{0, Point{1, 1, 1}};
    const auto& [gap, start] = options;
    CHECK(gap == 0 && start.has_value());
    const auto [status, lower, sdp, value, x, nodes, subproblems] =
        solve(problem, options, control);
    CHECK(status == Status::optimal && value == 1 && sdp <= lower && lower <= 1 && (*x)[0] == -1);
    CHECK((Solution{status, lower, sdp, value, x, nodes, subproblems}.value == 1));
    const auto [ended, points, truncated] = solutions(problem, 0, 2, control);
    CHECK(ended == Status::optimal && points.size() == 2 && truncated);
    CHECK((Solutions{Status::infeasible, points, truncated}.truncated));
}

void use_bound() {
    const SdpSolver outside = [](const Problem& problem, Control&) {
        const SdpAnswer answer{std::vector<double>(problem.size(), 1), Matrix(), true};
        const auto& [multipliers, factor, finished] = answer;
        CHECK(multipliers[0] == 1 && factor.rows() == 0 && finished);
        return answer;
    };
    const BoundOptions options{1, Method::automatic, std::nullopt, outside};
    const auto& [wanted, method, given, solver] = options;
    CHECK(wanted == 1 && method == Method::automatic && !given && solver != nullptr);
    Control control;
    const auto [status, lower, sdp, x, value, multipliers, nullity, level, eigenvalue, delta,
                spectrum, factor] = bound(triangle().build(), options, control);
    const BoundResult copy{status,  lower, sdp,        x,     value,    multipliers,
                           nullity, level, eigenvalue, delta, spectrum, factor};
    CHECK(copy.sdp_bound <= copy.bound && copy.bound <= 1 && copy.value == 1);
    CHECK(status == Status::optimal || status == Status::bounded);
}

void use_bounder() {
    Control control;
    for (const Effort each : {Effort::inherit, Effort::sdp, Effort::theorem, Effort::search}) {
        const BounderOptions options{each, std::nullopt};
        const auto& [effort, budget] = options;
        CHECK(effort == each && !budget);
        const Bounder bounder(triangle().build(), options, control);
        const auto [lower, pruned, solved, x, value, branch, implied, state] =
            bounder.bound({1, 0, 0});
        const Node parent{lower, pruned, solved,  x,
                          value, branch, implied, load_state(save_state(*state))};
        const Node child = bounder.bound({1, 1, 0}, infinity, &parent, control);
        CHECK(bounder.problem().size() == 3 && lower <= child.bound && child.bound <= 5);
    }
    std::ifstream file(STATES "/ising_real.bin", std::ios::binary);
    CHECK(load_state(std::string(std::istreambuf_iterator<char>(file), {})) != nullptr);
}

void use_geometry() {
    Matrix A(3, 2);  // The rows (1, 0), (0, 1) and (1, 1).
    A(0, 0) = A(2, 0) = A.column(1)[1] = A.data()[5] = 1;
    CHECK(A.rows() == 3 && A.columns() == 2 && std::accumulate(A.begin(), A.end(), 0.0) == 4);
    const std::vector<double> zeros(3);
    Control control;
    for (const Method method :
         {Method::enumerate, Method::exclude, Method::triangular, Method::sphere, Method::box}) {
        const auto [value, upper, x, exact, stopped] = maximize_low_rank(A, zeros, method, control);
        CHECK((LowRankMaximum{value, upper, x, exact, stopped}.upper >= 8));
    }
    const auto [value, lower, x, exact, stopped, rank] =
        distance(A, zeros, Method::automatic, control);
    CHECK((Distance{value, lower, x, exact, stopped, rank}.rank == 2));
    CHECK(std::abs(3 * value * value - 1) < 1e-9);

    CHECK(count_cells(A, zeros, control) == 6 && count_cells(A, zeros, control, 1e-9) == 6);
    CHECK(count_cells_up_to(6, A, zeros, control) == 6 && !count_cells_up_to(5, A, zeros, control));
    CHECK(!for_each_cell(A, zeros, control, [](std::span<const std::int8_t>) { return false; }, 0));
    CellReader first(A, zeros, control);
    CellReader reader = std::move(first);
    std::int8_t signs[30];
    CHECK(reader.planes() == 3 && reader.read(signs, 10, control) == 6 && !reader.stopped());
}

}  // namespace

int main() {
    use_problem();
    use_control();
    use_solve();
    use_bound();
    use_bounder();
    use_geometry();
}
