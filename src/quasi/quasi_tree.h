/* What stands behind lst_quasi_t.
 *
 * Sections cited in this directory are those of Cole and Hariharan, "Faster suffix tree
 * construction with missing suffix links", SIAM J. Computing 33 (2003). */
#ifndef LSTRIE_QUASI_QUASI_TREE_H
#define LSTRIE_QUASI_QUASI_TREE_H

#include "quasi/perfect_hash.h"

#include <lstrie/quasi.h>

/* A vertex is a node's number, or a string's with STRING_FLAG added for its leaf. */
#define STRING_FLAG (UINT32_C(1) << 31)
#define NO_LINK UINT32_MAX
enum { QUASI_ROOT = 0 };

typedef enum { REAL, IMAGINARY, BACK_PROPAGATED } quasi_kind_t;

typedef struct {
    uint32_t parent, depth;
    uint32_t string; /* one that passes through it */
    uint32_t link;   /* only while the tree grows */
    uint32_t first;  /* once it has grown, its strings are `count` of `order` from here */
    uint32_t count : 30;
    uint32_t kind : 2;
} quasi_node_t;

typedef struct {
    uint32_t length;
    union {
        uint32_t parent; /* while the tree grows */
        uint32_t place;  /* in `order`, afterwards */
    };
} quasi_leaf_t;

/* A leaf whose edge is its terminator alone is never looked for, so `edges` leaves it out. */
struct lst_quasi {
    lst_symbol_fn oracle;
    void *context;
    VECTOR(quasi_node_t) nodes;
    quasi_leaf_t *leaves;
    uint32_t *order; /* the strings, those of each subtree together */
    perfect_hash_t edges;
    lst_quasi_stats_t stats;
};

static inline bool is_string(uint32_t vertex)
{
    return vertex & STRING_FLAG;
}

/* A leaf's depth does not count its terminator. */
static inline uint32_t vertex_depth(const lst_quasi_t *tree, uint32_t vertex)
{
    return is_string(vertex) ? tree->leaves[vertex - STRING_FLAG].length
                             : tree->nodes.at[vertex].depth;
}

static inline uint32_t vertex_string(const lst_quasi_t *tree, uint32_t vertex)
{
    return is_string(vertex) ? vertex - STRING_FLAG : tree->nodes.at[vertex].string;
}

static inline uint64_t string_symbol(const lst_quasi_t *tree, uint32_t string, uint64_t index)
{
    return tree->oracle(tree->context, string, index);
}

static inline uint64_t quasi_bytes(const lst_quasi_t *tree)
{
    return tree->edges.bytes + vector_bytes(&tree->nodes) +
           tree->stats.strings * (sizeof *tree->leaves + sizeof *tree->order);
}

/* Inserts every string into a tree that has its root, and its leaves' lengths. */
lst_status_t lsti_quasi_grow(lst_quasi_t *tree, const lst_quasi_options_t *options,
                             lst_error_t *error);

/* Reads a caller's options, and refuses at once so many strings that no tree of them, with
 * `bytes_each` beside it, could fit. The budget in `own` is what is left for the tree. */
lst_status_t lsti_quasi_plan(lst_quasi_options_t *own, const lst_quasi_options_t *given,
                             uint64_t strings, uint64_t bytes_each, lst_error_t *error);

#endif
