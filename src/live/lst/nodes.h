/* The explicit LST: its nodes, and reading them.
 *
 * Sections and lemmas cited in this directory are those of Hendrian, Takagi, Inenaga and others,
 * "Linear Time Online Algorithms for Constructing Linear-size Suffix Trie", arXiv 2301.04295.
 * A symbol here is a letter's code, from 1 up, or TERMINATOR. A "branch" is an edge of the suffix
 * tree: the path from one type-1 node to the next, with only type-2 nodes inside. */
#ifndef LSTRIE_LIVE_LST_NODES_H
#define LSTRIE_LIVE_LST_NODES_H

#include "base/alphabet.h"
#include "base/pages.h"
#include "base/vector.h"

#include <lstrie/live.h>

typedef uint32_t live_node_id_t;

enum { NO_NODE = 0, ROOT = 2 };
enum { TERMINATOR = GAP };       /* equal to no symbol, not even to another terminator */
enum { TYPE2, LEAF, BRANCHING }; /* the last two are type-1, and the root counts as branching */

typedef struct {
    live_node_id_t parent, suffix_link;
    union {
        live_node_id_t type1_parent; /* of a type-1 node: the top of its branch */
        live_node_id_t type1_child;  /* of a type-2 node: the bottom of its branch */
    };
    union {
        live_node_id_t only_child;       /* of a type-2 node */
        live_node_id_t longer_leaf;      /* of a leaf: its only reversed link */
        live_node_id_t first_terminator; /* of a branching node: it may have one such child a run */
    };
    union {
        uint32_t depth;                 /* except of a leaf, which may still be growing */
        live_node_id_t next_terminator; /* of a leaf: the next in its parent's list of them */
    };
    uint32_t position; /* of a type-1 node: when the first symbol of one occurrence arrived */
    uint32_t group;    /* of a type-1 node: see edge_link_tree.h */
    uint8_t symbol;    /* the first of the edge into it */
    uint8_t branch;    /* of a type-1 node: the first symbol of its branch */
    uint8_t head;      /* the symbol on the reversed link into it */
    uint8_t kind : 2;
    bool plus : 1;
    bool marked : 1; /* its parent is type-2 */
    live_node_id_t
        fan[]; /* of a branching node: a child for each letter, then a reversed link each */
} live_node_t;

typedef VECTOR(live_node_id_t) node_stack_t;

/* FastDecompact, halted after one symbol of a branch. */
typedef struct {
    live_node_id_t edge;  /* that symbol was the first of the edge into this node */
    node_stack_t pending; /* type-2 nodes whose edges are still to be read, the next one on top */
} live_decompactor_t;

/* A string of `depth` symbols that ends on the branch into the type-1 node `below`. */
typedef struct {
    live_node_id_t below;
    uint32_t depth;
} locus_t;

/* The longest suffix of the appended text that occurs twice. It stays at the root of a trie that
 * grows right to left. */
typedef struct {
    locus_t locus;
    live_decompactor_t decompactor; /* has read the branch as far as the locus */
    VECTOR(uint8_t) heads;          /* scratch */
} active_point_t;

typedef struct {
    alphabet_t alphabet;
    lst_direction_t direction;
    pages_t nodes;  /* an id counts live_node_t; a fan fills the places after its node */
    pages_t groups; /* the leader of each group of the edge link tree */
    uint32_t node_places, group_count;
    live_node_id_t free_nodes; /* a list through `only_child` */
    uint32_t free_groups;
    uint64_t memory_limit, bytes_beside; /* the owner's bytes count against the limit too */
    uint32_t clock;           /* symbols and terminators so far, which is the next one's position */
    live_node_id_t last_leaf; /* the newest leaf of the open run */
    active_point_t active;
    lst_live_stats_t stats;
} live_trie_t;

static inline uint64_t trie_bytes(const live_trie_t *trie)
{
    return trie->node_places * sizeof(live_node_t) + trie->group_count * sizeof(live_node_id_t);
}

/* The pointer lasts until lsti_make_room is next called. */
static inline live_node_t *node_at(const live_trie_t *trie, live_node_id_t id)
{
    return (live_node_t *)trie->nodes.at + id;
}

/* A leaf counts as endless, as in Ukkonen's algorithm: reading stops at its terminator. */
static inline uint32_t depth_of(const live_trie_t *trie, live_node_id_t id)
{
    const live_node_t *node = node_at(trie, id);
    return node->kind == LEAF ? UINT32_MAX : node->depth;
}

static inline live_node_id_t type1_at_or_below(const live_trie_t *trie, live_node_id_t id)
{
    const live_node_t *node = node_at(trie, id);
    return node->kind == TYPE2 ? node->type1_child : id;
}

/* These two take a branching node and a letter. */
static inline live_node_id_t *child_slot(const live_trie_t *trie, live_node_id_t id, uint8_t symbol)
{
    return &node_at(trie, id)->fan[symbol - 1];
}

static inline live_node_id_t *reversed_link_slot(const live_trie_t *trie, live_node_id_t id,
                                                 uint8_t symbol)
{
    return child_slot(trie, id, symbol) + trie->alphabet.size;
}

/* The child of a branching node whose edge starts with `symbol`, or NO_NODE. */
static inline live_node_id_t child(const live_trie_t *trie, live_node_id_t id, uint8_t symbol)
{
    return symbol == TERMINATOR ? NO_NODE : *child_slot(trie, id, symbol);
}

/* The first reversed link of a type-1 node whose letter comes after `symbol`, or NO_NODE. */
static inline live_node_id_t reversed_link_after(const live_trie_t *trie, live_node_id_t id,
                                                 uint8_t symbol)
{
    const live_node_t *node = node_at(trie, id);
    if (node->kind == LEAF) {
        live_node_id_t longer = node->longer_leaf;
        return longer && node_at(trie, longer)->head > symbol ? longer : NO_NODE;
    }
    while (symbol++ < trie->alphabet.size)
        if (*reversed_link_slot(trie, id, symbol))
            return *reversed_link_slot(trie, id, symbol);
    return NO_NODE;
}

#endif
