/* The real-time trie: Weiner's suffix tree of the letters in the reverse of the order they arrived.
 *
 * Sections and lemmas cited in this directory are those of Breslauer and Italiano, "Near real-time
 * suffix tree construction via the fringe marked ancestor problem", J. Discrete Algorithms 18
 * (2013). A symbol is a letter's code, from 1 up, or GAP for a run's terminator. The Weiner link of
 * a node X for the symbol a leads to the highest node whose string starts with aX. */
#ifndef LSTRIE_LIVE_REAL_TIME_SUFFIX_TREE_H
#define LSTRIE_LIVE_REAL_TIME_SUFFIX_TREE_H

#include "base/alphabet.h"
#include "live/real_time/euler_tour.h"
#include "live/real_time/held.h"

#include <lstrie/live.h>

/* The number of a fork, that of a leaf with LEAF_FLAG added, or 0 for none. */
typedef uint32_t vertex_t;

#define LEAF_FLAG (UINT32_C(1) << 31)
enum { ROOT_FORK = 1 };

/* A branching node. Its label is read from any leaf below it, and one must be at hand whichever
 * are removed. So each fork but the root has one primary child, which parts the tree into paths
 * that end in a leaf, and the two ends of each path point to each other. */
typedef struct {
    tour_places_t places;
    vertex_t parent, suffix_link;
    uint32_t depth;
    vertex_t first_terminator; /* of the leaves whose edge is a terminator alone */
    vertex_t primary;
    vertex_t path_end; /* if it is not itself primary */
    vertex_t fan[];    /* a child for each letter, then a Weiner link for each */
} fork_t;

typedef struct {
    vertex_t parent, path_top;
    vertex_t next_terminator, previous_terminator;
    uint32_t sequence, offset; /* the held item, and the place there of its first symbol */
    vertex_t older;            /* the leaf made before it for this sequence */
    vertex_t longer;           /* its only Weiner link: the next leaf of its run */
} suffix_leaf_t;

/* Weiner links that a step still owes: those for `symbol` on the path from below `cursor` down to
 * the old leaf. Those of forks less deep than the insertion point lead there, and the rest to the
 * new leaf. */
typedef struct {
    vertex_t cursor; /* 0 if the root itself comes next */
    vertex_t old_leaf, insertion_point, new_leaf;
    uint8_t symbol;
} owed_links_t;

typedef struct {
    alphabet_t alphabet;
    const uint8_t *codes; /* of the letters of a reference */
    lst_live_stats_t *stats;
    pool_t forks, leaves;
    euler_tour_t tour;
    held_t held;
    segments_t owed; /* a stack, with the shallowest links on top */
    uint32_t owed_count;
    uint32_t open_sequence; /* the held item of the newest sequence */
    vertex_t last_leaf;     /* the newest, unless a gap or another sequence has followed it */
    uint32_t run_length;
    uint64_t version; /* counts the changes */
} suffix_tree_t;

static inline bool is_leaf(vertex_t vertex)
{
    return vertex & LEAF_FLAG;
}

static inline fork_t *fork_at(const suffix_tree_t *tree, vertex_t fork)
{
    return pool_item(&tree->forks, fork);
}

static inline suffix_leaf_t *leaf_at(const suffix_tree_t *tree, vertex_t leaf)
{
    return segment_item(&tree->leaves.items, leaf - LEAF_FLAG, sizeof(suffix_leaf_t));
}

static inline vertex_t *parent_of(const suffix_tree_t *tree, vertex_t vertex)
{
    return is_leaf(vertex) ? &leaf_at(tree, vertex)->parent : &fork_at(tree, vertex)->parent;
}

static inline vertex_t *child_of(const suffix_tree_t *tree, vertex_t fork, unsigned symbol)
{
    return &fork_at(tree, fork)->fan[symbol - 1];
}

static inline vertex_t *weiner_link(const suffix_tree_t *tree, vertex_t fork, unsigned symbol)
{
    return child_of(tree, fork, symbol) + tree->alphabet.size;
}

/* The symbol that follows the first `depth` of a leaf's string, which has at least so many. */
static inline uint8_t symbol_after(const suffix_tree_t *tree, vertex_t leaf, uint32_t depth)
{
    const suffix_leaf_t *own = leaf_at(tree, leaf);
    if (depth > own->offset)
        return GAP;
    const held_sequence_t *sequence = held_sequence(&tree->held, own->sequence);
    return tree->codes[(uint8_t)*held_letter(sequence, own->offset - depth)];
}

static inline uint64_t suffix_tree_bytes(const suffix_tree_t *tree)
{
    return pool_bytes(&tree->forks) + pool_bytes(&tree->leaves) + pool_bytes(&tree->tour.blocks) +
           held_bytes(&tree->held) + tree->owed_count * sizeof(owed_links_t);
}

/* ---- Its shape: suffix_tree.c ---- */

/* A tree of the root alone, which keeps the two pointers. NULL if memory runs out. */
suffix_tree_t *lsti_suffix_tree_new(alphabet_t alphabet, const uint8_t *codes,
                                    lst_live_stats_t *stats);

/* Accepts NULL. */
void lsti_suffix_tree_free(suffix_tree_t *tree);

/* Makes `vertex` the child of `fork` for a symbol, or one more of its terminators. */
void lsti_hang(suffix_tree_t *tree, vertex_t fork, uint8_t symbol, vertex_t vertex);

/* The first symbol of the edge into a vertex. */
uint8_t lsti_edge_symbol(const suffix_tree_t *tree, vertex_t vertex);

/* The child that follows `child`, or the first for 0. Terminators come first. 0 at the end. */
vertex_t lsti_next_child(const suffix_tree_t *tree, vertex_t fork, vertex_t child);

/* The vertex after `vertex` in a preorder walk of the subtree of `top`, or 0. */
vertex_t lsti_next_vertex(const suffix_tree_t *tree, vertex_t vertex, vertex_t top);

/* A leaf at or below a vertex that is not the root. */
vertex_t lsti_leaf_below(const suffix_tree_t *tree, vertex_t vertex);

/* ---- Growing: weiner.c ---- */

/* These two are false if memory runs out, and then change nothing. */
bool lsti_weiner_begin(suffix_tree_t *tree, uint64_t number, const lst_record_t *record);
bool lsti_weiner_add(suffix_tree_t *tree, char letter);

/* Makes up to so many of the links that are owed, the shallowest first. */
void lsti_pay_links(suffix_tree_t *tree, uint64_t count);

/* ---- Shrinking: forget.c ---- */

void lsti_forget(suffix_tree_t *tree, held_entry_t *entry);

/* ---- Searching: moves.c ---- */

/* A string of `length` symbols that ends on the edge into `below`. */
typedef struct {
    vertex_t below;
    uint32_t length;
} point_t;

#define ROOT_POINT ((point_t){ROOT_FORK, 0})

/* These two put a symbol before, or after, the string. If the result does not occur they return
 * false and leave the point as it was. The point must come from the root by such calls, or by
 * moves to a parent, since the tree last changed. */
bool lsti_extend_left(suffix_tree_t *tree, point_t *point, uint8_t symbol);
bool lsti_extend_right(suffix_tree_t *tree, point_t *point, uint8_t symbol);

#endif
