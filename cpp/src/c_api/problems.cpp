// Building a problem from C, and its bound and minimum.
#include <algorithm>

#include "bqpgap/bound.hpp"
#include "bqpgap/solve.hpp"
#include "c_api/boundary.hpp"

using namespace bqpgap;
using namespace bqpgap::c_api;

namespace {

ProblemBuilder& builder_of(bqpgap_problem* problem) { return required(problem, "problem").builder; }

/// Without a monitor, only the clock stops the work.
bqpgap_status c_status(Status status) {
    switch (status) {
        case Status::optimal:
            return BQPGAP_OPTIMAL;
        case Status::bounded:
            return BQPGAP_BOUNDED;
        case Status::infeasible:
            return BQPGAP_INFEASIBLE;
        default:
            return BQPGAP_TIME_LIMIT;
    }
}

template <class Options, class Result>
bqpgap_error run(Result (*method)(const Problem&, const Options&, Control&),
                 const bqpgap_problem* problem, double seconds, int threads, bqpgap_result* result,
                 int8_t* x) {
    return guarded([&] {
        bqpgap_result& out = required(result, "result");
        Control control({.seconds = seconds, .threads = threads});
        const Result found = method(required(problem, "problem").builder.build(), {}, control);
        out = {c_status(found.status), found.bound, found.sdp_bound, found.value};
        if (x != nullptr && found.x) std::ranges::copy(*found.x, x);
    });
}

}  // namespace

bqpgap_error bqpgap_problem_new(int n, bqpgap_problem** problem) {
    return guarded([&] {
        bqpgap_problem*& out = required(problem, "problem");
        out = new bqpgap_problem{n, ProblemBuilder(n)};
    });
}

void bqpgap_problem_free(bqpgap_problem* problem) { delete problem; }

bqpgap_error bqpgap_add_quadratic(bqpgap_problem* problem, int i, int j, double value) {
    return guarded([&] { builder_of(problem).add_quadratic(i, j, value); });
}

bqpgap_error bqpgap_add_linear(bqpgap_problem* problem, int i, double value) {
    return guarded([&] { builder_of(problem).add_linear(i, value); });
}

bqpgap_error bqpgap_add_constant(bqpgap_problem* problem, double value) {
    return guarded([&] { builder_of(problem).add_constant(value); });
}

bqpgap_error bqpgap_add_equality(bqpgap_problem* problem, const double* a, double b) {
    return guarded([&] { builder_of(problem).add_equality(copied(a, problem->size, "a"), b); });
}

bqpgap_error bqpgap_add_inequality(bqpgap_problem* problem, const double* a, double b) {
    return guarded([&] { builder_of(problem).add_inequality(copied(a, problem->size, "a"), b); });
}

bqpgap_error bqpgap_bound(const bqpgap_problem* problem, double seconds, int threads,
                          bqpgap_result* result, int8_t* x) {
    return run<BoundOptions>(bound, problem, seconds, threads, result, x);
}

bqpgap_error bqpgap_solve(const bqpgap_problem* problem, double seconds, int threads,
                          bqpgap_result* result, int8_t* x) {
    return run<SolveOptions>(solve, problem, seconds, threads, result, x);
}
