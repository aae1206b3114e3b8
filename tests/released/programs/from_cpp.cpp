// The bound, the solver, a search around the Bounder and the cells, from C++.
// The problem is Max-Cut on the Petersen graph, whose heaviest cut has 12 of the 15 edges.
#include <algorithm>
#include <bqpgap/bqpgap.hpp>
#include <cstdlib>
#include <iostream>

namespace {

/// The library minimises, so a cut edge counts -1: that is (x_i x_j - 1) / 2.
bqpgap::Problem petersen() {
    bqpgap::ProblemBuilder builder(10);
    for (int i = 0; i < 5; ++i) {
        builder.add_quadratic(i, (i + 1) % 5, 0.5);
        builder.add_quadratic(i, i + 5, 0.5);
        builder.add_quadratic(i + 5, (i + 2) % 5 + 5, 0.5);
    }
    builder.add_constant(-7.5);
    return builder.build();
}

/// The lower of `best` and the minimum over the completions of `fixed`.
double search(const bqpgap::Bounder& bounder, bqpgap::Point fixed, double best,
              const bqpgap::Node* parent) {
    const bqpgap::Node node = bounder.bound(fixed, best, parent);
    best = std::min(best, node.value);
    if (node.pruned || node.solved || node.branch < 0) return best;
    for (const std::int8_t value : {1, -1}) {
        fixed[node.branch] = value;
        best = search(bounder, fixed, best, &node);
    }
    return best;
}

/// The lines x = 0, y = 0 and x + y = 1 cut the plane into 7 cells.
int count_cells_of_a_triangle(bqpgap::Control& control) {
    bqpgap::Matrix A(3, 2);
    A(0, 0) = A(1, 1) = A(2, 0) = A(2, 1) = 1;
    const double b[] = {0, 0, -1};
    int count = 0;
    bqpgap::for_each_cell(A, b, control, [&](std::span<const std::int8_t>) {
        ++count;
        return true;
    });
    return count;
}

}  // namespace

int main() {
    const bqpgap::Problem problem = petersen();
    bqpgap::Control control({.seconds = 60, .threads = 2});

    const double bound = bqpgap::bound(problem, {}, control).bound;
    const double solved = bqpgap::solve(problem, {}, control).value;
    const double searched =
        search(bqpgap::Bounder(problem), bqpgap::Point(problem.size()), bqpgap::infinity, nullptr);
    const int cells = count_cells_of_a_triangle(control);

    std::cout << "bound " << bound << ", minimum " << solved << ", by our own search " << searched
              << ", cells " << cells << '\n';
    const bool right = -12.51 < bound && bound <= -12 && solved == -12 && searched == -12;
    return right && cells == 7 ? EXIT_SUCCESS : EXIT_FAILURE;
}
