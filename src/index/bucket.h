/* The rare records that can precede a bucket's root, in this order.
 *
 * Short suffixes:  | CODE_SHORT_SUFFIXES | count: 5 bytes |
 * counts the bucket's first leaves, which end before the jump table's depth. Unless at least two
 * leaves remain, no root follows.
 *
 * Contexts:        | CODE_CONTEXTS | ... |
 * take that place in a sparse index, which has no short suffixes; sparse/wavelet.h has the layout.
 *
 * Shortcuts:      | CODE_SHORTCUTS | shortcuts: 5 bytes | deep leaves: 5 | each of both ... |
 * let a search re-enter a very deep subtree, such as a tandem repeat's, without walking down to it.
 * Every SHORTCUT_SPACING-th level of nodes, from FIRST_SHORTCUT_LEVEL on, is a shortcut. The
 * deep leaves are those below one, by position:  | position: 5 bytes | nearest shortcut: 5 | */
#ifndef LSTRIE_INDEX_BUCKET_H
#define LSTRIE_INDEX_BUCKET_H

#include "index/sparse/wavelet.h"

enum {
    FIELD_BYTES = 5,
    SHORT_SUFFIXES_BYTES = 1 + FIELD_BYTES,
    SHORTCUTS_HEAD_BYTES = 1 + 2 * FIELD_BYTES,
    DEEP_LEAF_BYTES = 2 * FIELD_BYTES,
    /* These trade the size of the records for the nodes that a search still has to walk. */
    FIRST_SHORTCUT_LEVEL = 128,
    SHORTCUT_SPACING = 32,
};

/* Shortcuts are numbered from 1 in depth-first order, and 0 is the bucket's root. */
typedef struct {
    subtree_t subtree; /* counted from the root's record and first leaf */
    uint64_t depth;    /* of the string up to the node's tail */
    uint64_t parent;   /* the shortcut above */
    uint64_t ancestor; /* one further up, chosen so that any is reached in logarithmic steps */
} shortcut_t;

typedef struct {
    subtree_t root; /* without the short suffixes */
    uint64_t short_suffixes;
    wavelet_t contexts;
    const uint8_t *shortcuts, *deep_leaves;
    uint64_t shortcut_count, deep_leaf_count;
} bucket_t;

static inline bool precedes_root(const tree_t *tree, uint64_t offset)
{
    return (unsigned)(tree->records[offset] - CODE_SHORT_SUFFIXES) < 2;
}

/* Reads what precedes the root of a subtree from the jump table. False if it is damaged. */
bool lsti_open_bucket(alphabet_t alphabet, const tree_t *tree, subtree_t whole, bucket_t *bucket);

/* Finds the deepest shortcut above the leaf at `position` whose depth is at most `known`, with its
 * subtree counted as any other. False if there is none. */
bool lsti_find_shortcut(const bucket_t *bucket, uint64_t position, uint64_t known,
                        shortcut_t *found, uint64_t *steps);

#endif
