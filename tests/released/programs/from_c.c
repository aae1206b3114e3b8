/* The bound, the solver and a search around the bounder, from C.
 * The problem is the minimum bisection of a ring: two equal halves have 2 edges between them. */
#include <bqpgap/bqpgap.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { N = 20 };

static void check(bqpgap_error error) {
    if (error == BQPGAP_OK) return;
    fprintf(stderr, "bqpgap: %s\n", bqpgap_last_error());
    exit(EXIT_FAILURE);
}

/* A cut edge counts 1: that is (1 - x_i x_j) / 2. */
static bqpgap_problem* ring_bisection(void) {
    bqpgap_problem* problem = NULL;
    double ones[N];
    check(bqpgap_problem_new(N, &problem));
    for (int i = 0; i < N; ++i) {
        check(bqpgap_add_constant(problem, 0.5));
        check(bqpgap_add_quadratic(problem, i, (i + 1) % N, -0.5));
        ones[i] = 1;
    }
    check(bqpgap_add_equality(problem, ones, 0));
    return problem;
}

/* The lower of `best` and the minimum over the completions of `fixed`. */
static double search(const bqpgap_bounder* bounder, int8_t* fixed, double best,
                     const bqpgap_node* parent) {
    bqpgap_node* node = NULL;
    check(bqpgap_node_new(bounder, fixed, best, parent, &node));
    if (bqpgap_node_value(node) < best) best = bqpgap_node_value(node);
    const int branch = bqpgap_node_branch(node);
    if (!bqpgap_node_pruned(node) && !bqpgap_node_solved(node) && branch >= 0) {
        fixed[branch] = 1;
        best = search(bounder, fixed, best, node);
        fixed[branch] = -1;
        best = search(bounder, fixed, best, node);
        fixed[branch] = 0;
    }
    bqpgap_node_free(node);
    return best;
}

int main(void) {
    bqpgap_problem* problem = ring_bisection();
    bqpgap_result bounded, solved;
    int8_t x[N];
    check(bqpgap_bound(problem, INFINITY, 1, &bounded, NULL));
    check(bqpgap_solve(problem, INFINITY, 1, &solved, x));

    bqpgap_bounder* bounder = NULL;
    int8_t fixed[N] = {0};
    check(bqpgap_bounder_new(problem, BQPGAP_EFFORT_SEARCH, &bounder));
    const double searched = search(bounder, fixed, INFINITY, NULL);
    bqpgap_bounder_free(bounder);
    bqpgap_problem_free(problem);

    printf("bound %g, minimum %g, by our own search %g, halves ", bounded.bound, solved.value,
           searched);
    for (int i = 0; i < N; ++i) putchar(x[i] > 0 ? '+' : '-');
    putchar('\n');
    const int right = 0 < bounded.bound && bounded.bound <= 2 && solved.value == 2 && searched == 2;
    return right && solved.status == BQPGAP_OPTIMAL ? EXIT_SUCCESS : EXIT_FAILURE;
}
