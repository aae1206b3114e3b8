/* The C interface, for the minimum of a quadratic function over {-1, 1}^n.
 *
 * Every function that can fail returns a bqpgap_error, and no exception leaves the library. After a
 * failure, the outputs are unchanged. A point is an array of n values, each 1 or -1.
 *
 * Every function leaves the caller's floating-point mode as it was, and callbacks run in it. */
#ifndef BQPGAP_H
#define BQPGAP_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Why a call failed. How a computation ended is a bqpgap_status instead. */
typedef enum {
    BQPGAP_OK = 0,
    BQPGAP_INVALID_ARGUMENT = 1,
    BQPGAP_OUT_OF_MEMORY = 2,
    BQPGAP_INTERNAL_ERROR = 3
} bqpgap_error;

/* The cause of the latest failure on this thread. The next failure overwrites the text. */
const char* bqpgap_last_error(void);

/* --- Problems --- */

/* It starts as the function 0, and repeated terms add up. Threads may share one while none of them
 * adds to it. */
typedef struct bqpgap_problem bqpgap_problem;

bqpgap_error bqpgap_problem_new(int n, bqpgap_problem** problem);
/* Like the other functions that free, it accepts NULL. */
void bqpgap_problem_free(bqpgap_problem* problem);

/* These add value * x_i * x_j, value * x_i, and value. Indices start at 0. */
bqpgap_error bqpgap_add_quadratic(bqpgap_problem* problem, int i, int j, double value);
bqpgap_error bqpgap_add_linear(bqpgap_problem* problem, int i, double value);
bqpgap_error bqpgap_add_constant(bqpgap_problem* problem, double value);
/* a'x = b and a'x <= b, each to a relative 1e-12. `a` has n entries. */
bqpgap_error bqpgap_add_equality(bqpgap_problem* problem, const double* a, double b);
bqpgap_error bqpgap_add_inequality(bqpgap_problem* problem, const double* a, double b);

/* --- Bounds and optima --- */

typedef enum {
    BQPGAP_OPTIMAL = 0,
    BQPGAP_BOUNDED = 1, /* Finished, and a gap remains. */
    BQPGAP_TIME_LIMIT = 2,
    BQPGAP_INFEASIBLE = 3
} bqpgap_status;

typedef struct {
    bqpgap_status status;
    double bound;     /* Proven, whatever the status. */
    double sdp_bound; /* Proven too, and never above `bound`. */
    double value;     /* Of the best feasible point found, or INFINITY without one. */
} bqpgap_result;

/* The SDP bound improved by Theorem 1, and the minimum. `seconds` may be INFINITY. The best point
 * is written to `x`, if there is one and `x` is not NULL. */
bqpgap_error bqpgap_bound(const bqpgap_problem* problem, double seconds, int threads,
                          bqpgap_result* result, int8_t* x);
bqpgap_error bqpgap_solve(const bqpgap_problem* problem, double seconds, int threads,
                          bqpgap_result* result, int8_t* x);

/* --- Inside a branch-and-bound code: see bounder.hpp for the details --- */

typedef enum {
    BQPGAP_EFFORT_INHERIT = 0,
    BQPGAP_EFFORT_SDP = 1,
    BQPGAP_EFFORT_THEOREM = 2,
    BQPGAP_EFFORT_SEARCH = 3
} bqpgap_effort;

/* Neither changes once it is made, so threads may share them. They may be freed in any order. */
typedef struct bqpgap_bounder bqpgap_bounder;
typedef struct bqpgap_node bqpgap_node;

/* It copies the problem. `effort` is a bqpgap_effort. */
bqpgap_error bqpgap_bounder_new(const bqpgap_problem* problem, int effort,
                                bqpgap_bounder** bounder);
void bqpgap_bounder_free(bqpgap_bounder* bounder);

/* Bounds the feasible completions of `fixed`, which has a 0 for each free variable. `cutoff` may be
 * INFINITY. `parent` is NULL, or a node whose fixed values `fixed` repeats. */
bqpgap_error bqpgap_node_new(const bqpgap_bounder* bounder, const int8_t* fixed, double cutoff,
                             const bqpgap_node* parent, bqpgap_node** node);
void bqpgap_node_free(bqpgap_node* node);

/* These cannot fail, and need a node that is not NULL. Their arrays last as long as it does. */

/* No completion is below this. It is INFINITY if there is none. */
double bqpgap_node_bound(const bqpgap_node* node);
/* Whether no completion is below the cutoff. */
int bqpgap_node_pruned(const bqpgap_node* node);
/* Whether the node's point is the best completion. */
int bqpgap_node_solved(const bqpgap_node* node);
/* The best completion found and its value, or NULL and INFINITY. */
const int8_t* bqpgap_node_x(const bqpgap_node* node);
double bqpgap_node_value(const bqpgap_node* node);
/* A free variable that is worth branching on, or -1 if none is free. */
int bqpgap_node_branch(const bqpgap_node* node);
/* The values of free variables that all completions below the cutoff share, and 0 elsewhere. */
const int8_t* bqpgap_node_implied(const bqpgap_node* node);

/* --- Hyperplane arrangements --- */

/* Gets one sign for each plane, and returns 0 to end the enumeration. */
typedef int (*bqpgap_cell_visitor)(const int8_t* signs, void* data);

/* Calls `visit` once for each cell of Az + b = 0, with the exact signs of Az + b. A has one row for
 * each plane and is stored row after row. A `b` of NULL stands for zeros. */
bqpgap_error bqpgap_for_each_cell(int planes, int dimension, const double* A, const double* b,
                                  bqpgap_cell_visitor visit, void* data);

#ifdef __cplusplus
}
#endif

#endif
