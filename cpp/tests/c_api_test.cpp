#include <doctest/doctest.h>

#include <cstdint>
#include <set>
#include <string>
#include <vector>

#include "bqpgap/bqpgap.h"
#include "bqpgap/control.hpp"
#include "oracle.hpp"

namespace bqpgap::testing {
namespace {

bqpgap_problem* c_copy(const Problem& problem) {
    bqpgap_problem* copy = nullptr;
    REQUIRE(bqpgap_problem_new(problem.size(), &copy) == BQPGAP_OK);
    for (int i = 0; i < problem.size(); ++i) {
        bqpgap_add_linear(copy, i, 2 * problem.linear()[i]);
        for (std::size_t k = 0; const int j : problem.neighbours(i))
            bqpgap_add_quadratic(copy, i, j, problem.couplings(i)[k++]);
    }
    return copy;
}

bool refused(bqpgap_error error, const char* cause) {
    return error == BQPGAP_INVALID_ARGUMENT &&
           std::string(bqpgap_last_error()).find(cause) != std::string::npos;
}

TEST_CASE("the C interface bounds and solves as brute force does") {
    const Problem problem = random_problem(12, 1);
    const double minimum = brute_force(problem);
    bqpgap_problem* copy = c_copy(problem);
    bqpgap_result result{};
    Point x(12);
    CHECK(bqpgap_solve(copy, infinity, 2, &result, x.data()) == BQPGAP_OK);
    CHECK(result.status == BQPGAP_OPTIMAL);
    CHECK(result.value == minimum);
    CHECK(problem.evaluate(x) == minimum);
    CHECK(bqpgap_bound(copy, infinity, 1, &result, nullptr) == BQPGAP_OK);
    CHECK(result.sdp_bound <= result.bound);
    CHECK(result.bound <= minimum);

    bqpgap_bounder* bounder = nullptr;
    REQUIRE(bqpgap_bounder_new(copy, BQPGAP_EFFORT_SEARCH, &bounder) == BQPGAP_OK);
    bqpgap_node* node = nullptr;
    REQUIRE(bqpgap_node_new(bounder, Point(12).data(), minimum + 1, nullptr, &node) == BQPGAP_OK);
    bqpgap_bounder_free(bounder);
    CHECK(bqpgap_node_solved(node));
    CHECK(!bqpgap_node_pruned(node));
    CHECK(bqpgap_node_bound(node) == minimum);
    CHECK(Point(bqpgap_node_x(node), bqpgap_node_x(node) + 12) == x);
    CHECK(Point(bqpgap_node_implied(node), bqpgap_node_implied(node) + 12) == x);
    bqpgap_node_free(node);

    CHECK(bqpgap_add_inequality(copy, std::vector<double>(12, 1).data(), -13) == BQPGAP_OK);
    CHECK(bqpgap_solve(copy, infinity, 1, &result, x.data()) == BQPGAP_OK);
    CHECK(result.status == BQPGAP_INFEASIBLE);
    bqpgap_problem_free(copy);
}

TEST_CASE("the C interface returns a code and a cause for bad arguments") {
    bqpgap_problem* problem = nullptr;
    CHECK(refused(bqpgap_problem_new(-1, &problem), "negative"));
    CHECK(refused(bqpgap_problem_new(2, nullptr), "problem is NULL"));
    CHECK(refused(bqpgap_add_equality(problem, nullptr, 0), "problem is NULL"));
    REQUIRE(bqpgap_problem_new(2, &problem) == BQPGAP_OK);
    CHECK(refused(bqpgap_add_quadratic(problem, 0, 2, 1), "out of range"));
    CHECK(refused(bqpgap_add_constant(problem, infinity), "infinite"));
    CHECK(refused(bqpgap_add_equality(problem, nullptr, 0), "a is NULL"));
    bqpgap_result result{};
    CHECK(refused(bqpgap_solve(problem, -1, 1, &result, nullptr), "time limit"));
    CHECK(refused(bqpgap_bound(problem, 1, 0, &result, nullptr), "threads"));

    bqpgap_bounder* bounder = nullptr;
    CHECK(refused(bqpgap_bounder_new(problem, 4, &bounder), "effort"));
    REQUIRE(bqpgap_bounder_new(problem, BQPGAP_EFFORT_SDP, &bounder) == BQPGAP_OK);
    bqpgap_node* node = nullptr;
    CHECK(refused(bqpgap_node_new(bounder, Point{2, 0}.data(), 0, nullptr, &node), "fixed"));
    CHECK(node == nullptr);
    bqpgap_bounder_free(bounder);
    bqpgap_problem_free(problem);
}

TEST_CASE("the C interface takes a gain that is far below the rounding of the other terms") {
    for (const double gain : {1e-12 / 7, -1e-12 / 7}) {
        bqpgap_problem* problem = nullptr;
        REQUIRE(bqpgap_problem_new(2, &problem) == BQPGAP_OK);
        bqpgap_add_quadratic(problem, 0, 1, -1e12 / 7);
        for (const double term : {1e12 / 3, gain, -1e12 / 3}) bqpgap_add_linear(problem, 0, term);
        for (const auto call : {bqpgap_solve, bqpgap_bound}) {
            bqpgap_result result{};
            Point x(2);
            CHECK(call(problem, infinity, 1, &result, x.data()) == BQPGAP_OK);
            CHECK(result.status == BQPGAP_OPTIMAL);
            CHECK(x == Point(2, gain > 0 ? -1 : 1));
        }
        bqpgap_problem_free(problem);
    }
}

TEST_CASE("the C interface visits the cells around a triangle") {
    const double A[] = {1, 0, 0, 1, 1, 1}, b[] = {0, 0, -1};
    const bqpgap_cell_visitor keep = [](const std::int8_t* signs, void* cells) {
        return int{static_cast<std::set<Point>*>(cells)->emplace(signs, signs + 3).second};
    };
    std::set<Point> cells;
    CHECK(bqpgap_for_each_cell(3, 2, A, b, keep, &cells) == BQPGAP_OK);
    CHECK(cells.size() == 7);
    CHECK(!cells.contains({-1, -1, 1}));
    cells.clear();
    CHECK(bqpgap_for_each_cell(3, 2, A, nullptr, keep, &cells) == BQPGAP_OK);
    CHECK(cells.size() == 6);
    CHECK(refused(bqpgap_for_each_cell(3, 2, A, b, nullptr, nullptr), "visit is NULL"));
}

}  // namespace
}  // namespace bqpgap::testing
