#include "bqpgap/bounder.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <random>
#include <stdexcept>
#include <thread>
#include <vector>

#include "oracle.hpp"

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace bqpgap::testing {
namespace {

constexpr Effort efforts[] = {Effort::inherit, Effort::sdp, Effort::theorem, Effort::search};

/// The nodes on a random path down from `node`, whose `fixed` is empty.
std::vector<Node> dive(const Bounder& bounder, Node node, int depth, unsigned seed) {
    std::mt19937 random(seed);
    Point fixed(bounder.problem().size());
    std::vector<Node> path;
    while (depth-- > 0) {
        fixed[node.branch] = random() % 2 == 0 ? 1 : -1;
        path.push_back(node = bounder.bound(fixed, infinity, &node));
    }
    return path;
}

bool same_node(const Node& a, const Node& b) {
    return a.x == b.x && a.branch == b.branch && save_state(*a.state) == save_state(*b.state);
}

TEST_CASE("a bounder that is stopped at once still bounds every node") {
    const Problem problem = random_problem(12, 3);
    for (const Effort effort : efforts) {
        Control stopped({.seconds = 0});
        const Bounder bounder(problem, {effort}, stopped);
        Point fixed(12);
        Node node = bounder.bound(fixed, infinity, nullptr, stopped);
        for (int i = 0; i < 12; ++i) {
            fixed[node.branch] = i % 3 == 0 ? 1 : -1;
            node = i % 2 == 0 ? bounder.bound(fixed, 0, &node)
                              : bounder.bound(fixed, 0, &node, stopped);
            CHECK(node.bound <= brute_force(problem.fix(fixed)));
        }
        CHECK(node.bound == problem.evaluate(fixed));
    }
}

TEST_CASE("threads that share a bounder and a parent get what one thread gets") {
    for (const Effort effort : efforts) {
        const Bounder bounder(random_problem(40, 1), {effort, 1e-6});
        const Node root = bounder.bound(Point(40));
        std::vector<std::vector<Node>> paths(4);
        std::vector<std::thread> threads;
        for (unsigned k = 0; k < paths.size(); ++k)
            threads.emplace_back([&, k] { paths[k] = dive(bounder, root, 8, k); });
        for (std::thread& thread : threads) thread.join();
        for (unsigned k = 0; k < paths.size(); ++k)
            CHECK(std::ranges::equal(paths[k], dive(bounder, root, 8, k), same_node));
    }
}

TEST_CASE("a stored state continues as the original does, and a damaged one is refused") {
    const Bounder bounder(random_problem(120, 2, 0.1), {.budget = 0});
    const Node root = bounder.bound(Point(120));
    std::string bytes = save_state(*root.state);
    Node copy = root;
    copy.state = load_state(bytes);
    CHECK(std::ranges::equal(dive(bounder, root, 2, 0), dive(bounder, copy, 2, 0), same_node));

    CHECK_THROWS_AS(load_state(bytes.substr(0, bytes.size() / 2)), std::invalid_argument);
    bytes[bytes.size() / 2] ^= 1;
    CHECK_THROWS_AS(load_state(bytes), std::invalid_argument);
}

#if defined(__GLIBC__) && (__GLIBC__ > 2 || __GLIBC_MINOR__ >= 33)
std::size_t heap_in_use() {
    const auto heap = mallinfo2();
    return heap.uordblks + heap.hblkhd;
}

// A sanitizer has a heap of its own, which this cannot see. It reports leaks itself.
TEST_CASE("a bounder's memory does not grow with the nodes") {
    for (const Effort effort : efforts) {
        const Bounder bounder(random_problem(24, 4), {effort, 1e-7});
        const Node root = bounder.bound(Point(24));
        const auto run = [&](unsigned first) {
            for (unsigned seed = first; seed < first + 50; ++seed) dive(bounder, root, 8, seed);
        };
        run(0);  // BLAS and malloc fill their caches.
        const std::size_t before = heap_in_use();
        run(50);
        // Keeping the 400 states would take ten times this much.
        CHECK(heap_in_use() <= before + 16'000);
    }
}
#endif

}  // namespace
}  // namespace bqpgap::testing
