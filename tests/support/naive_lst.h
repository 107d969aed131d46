/* The LST by brute force: the whole suffix trie is built, and the definitions are applied to it
 * word for word. Time and memory are quadratic, so keep each run to a few hundred symbols. */
#ifndef LSTRIE_TESTS_NAIVE_LST_H
#define LSTRIE_TESTS_NAIVE_LST_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define NAIVE_NONE SIZE_MAX

/* A node, with the edge into it. Links are indexes into the array of nodes, or NAIVE_NONE. */
typedef struct {
    const char *string; /* `depth` letters and no NUL; the last may be a terminator, `$` */
    size_t depth;
    size_t run, start; /* the string's first occurrence, which is a leaf's only one */
    size_t parent, suffix_link;
    size_t fast_link_top, fast_link_bottom; /* of a plus node */
    unsigned type;                          /* 1 or 2 */
    char letter;                            /* the edge's first; NUL for the root */
    bool leaf, plus;
} naive_node_t;

typedef struct {
    naive_node_t *nodes; /* sorted by string, so in preorder; terminators first, and by run */
    size_t count;
    size_t type1_nodes, type2_nodes, plus_nodes;
    char *text; /* every run with its terminator */
} naive_lst_t;

/* The LST of `count` runs of capital letters, each with a terminator of its own. */
naive_lst_t naive_lst(const char *const *runs, size_t count);

/* The pre-LST, in which the last run has no terminator. A suffix link, or the bottom of a fast
 * link, may then be a string that is no node: it is given as NAIVE_NONE. */
naive_lst_t naive_pre_lst(const char *const *runs, size_t count);

void naive_lst_free(naive_lst_t *lst);

#endif
