/* Visiting every node of a subtree in depth-first order, without recursion. */
#ifndef LSTRIE_INDEX_WALK_H
#define LSTRIE_INDEX_WALK_H

#include "base/vector.h"
#include "index/tree.h"

/* An inner node, a subtree without records, or all the leaves that end at a node. */
typedef struct {
    subtree_t subtree;
    uint64_t depth;  /* of the string up to its tail, so one more than its parent's */
    uint64_t shared; /* symbols that its first leaf shares with the leaf before */
    uint64_t level;  /* nodes above it */
} visit_t;

typedef VECTOR(visit_t) walk_t;

/* Lists the subtrees under a node by their first symbol. Returns false unless they divide its
 * leaves among them and their records come after its own, which bounds any walk. */
bool lsti_list_children(alphabet_t alphabet, const tree_t *tree, const node_t *node,
                        subtree_t parent, subtree_t children[MAX_ALPHABET]);

/* These two return LST_ERR_MEMORY or LST_ERR_DAMAGED without a message. */
lst_status_t lsti_walk_start(walk_t *walk, subtree_t root, uint64_t depth);

/* Takes the next visit off a walk, whose count must not be 0. */
lst_status_t lsti_walk_next(alphabet_t alphabet, const tree_t *tree, walk_t *walk, visit_t *visit);

#endif
