// The Bounder and its nodes, from C.
#include "bqpgap/bounder.hpp"
#include "c_api/boundary.hpp"

using namespace bqpgap;
using namespace bqpgap::c_api;

struct bqpgap_bounder : Bounder {};
struct bqpgap_node : Node {};

static_assert(int{BQPGAP_EFFORT_INHERIT} == int(Effort::inherit) &&
              int{BQPGAP_EFFORT_SDP} == int(Effort::sdp) &&
              int{BQPGAP_EFFORT_THEOREM} == int(Effort::theorem) &&
              int{BQPGAP_EFFORT_SEARCH} == int(Effort::search));

bqpgap_error bqpgap_bounder_new(const bqpgap_problem* problem, int effort,
                                bqpgap_bounder** bounder) {
    return guarded([&] {
        bqpgap_bounder*& out = required(bounder, "bounder");
        out = new bqpgap_bounder{
            Bounder(required(problem, "problem").builder.build(), {.effort = Effort{effort}})};
    });
}

void bqpgap_bounder_free(bqpgap_bounder* bounder) { delete bounder; }

bqpgap_error bqpgap_node_new(const bqpgap_bounder* bounder, const int8_t* fixed, double cutoff,
                             const bqpgap_node* parent, bqpgap_node** node) {
    return guarded([&] {
        bqpgap_node*& out = required(node, "node");
        const int n = required(bounder, "bounder").problem().size();
        out = new bqpgap_node{bounder->bound(copied(fixed, n, "fixed"), cutoff, parent)};
    });
}

void bqpgap_node_free(bqpgap_node* node) { delete node; }

double bqpgap_node_bound(const bqpgap_node* node) { return node->bound; }
int bqpgap_node_pruned(const bqpgap_node* node) { return node->pruned; }
int bqpgap_node_solved(const bqpgap_node* node) { return node->solved; }
const int8_t* bqpgap_node_x(const bqpgap_node* node) { return node->x ? node->x->data() : nullptr; }
double bqpgap_node_value(const bqpgap_node* node) { return node->value; }
int bqpgap_node_branch(const bqpgap_node* node) { return node->branch; }
const int8_t* bqpgap_node_implied(const bqpgap_node* node) { return node->implied.data(); }
