/* Counting the LST's nodes from its type-1 nodes alone.
 *
 * Apart from the root and the bare terminators, the nodes are the strings aW that occur, where W is
 * type-1. So each W counts once for each symbol that precedes it somewhere. The edge into aW spells
 * the suffix-tree edge into W, which tells whether aW is a plus node. */
#ifndef LSTRIE_CONSTRUCT_PACK_NODE_COUNTS_H
#define LSTRIE_CONSTRUCT_PACK_NODE_COUNTS_H

#include "index/format.h"

typedef struct {
    uint64_t inner_nodes, reversed_links, plus_nodes, fast_links;
} node_counts_t;

/* A type-1 node. A leaf's depth includes its terminator. */
typedef struct {
    uint64_t depth;
    uint32_t preceded_by;
} counted_t;

SPECIALISED void count_node(alphabet_t alphabet, node_counts_t *counts, counted_t node,
                            uint64_t parent_depth)
{
    unsigned links = count_symbols(alphabet, node.preceded_by);
    counts->reversed_links += links;
    counts->plus_nodes += choose(node.depth > parent_depth + 1, links, 0);
}

/* The counts of the nodes that the jump table stands for, which have no records. */
typedef struct {
    node_counts_t counts;
    counted_t open[16]; /* the path from the root to the parent of `last` */
    unsigned top;
    counted_t last;
} top_counts_t;

/* Closes the nodes deeper than `shared`, and opens one there. */
SPECIALISED void part_at(alphabet_t alphabet, top_counts_t *top_counts, uint64_t shared)
{
    for (;; top_counts->counts.inner_nodes++) {
        if (top_counts->open[top_counts->top].depth < shared)
            top_counts->open[++top_counts->top] = (counted_t){shared, 0};
        counted_t *parent = &top_counts->open[top_counts->top];
        count_node(alphabet, &top_counts->counts, top_counts->last, parent->depth);
        parent->preceded_by |= top_counts->last.preceded_by;
        if (parent->depth == shared)
            return;
        top_counts->last = top_counts->open[top_counts->top--];
    }
}

/* Adds the next subtree in order, which has `shared` symbols in common with the one before. */
SPECIALISED void count_subtree(alphabet_t alphabet, top_counts_t *top_counts, counted_t root,
                               uint64_t shared)
{
    part_at(alphabet, top_counts, shared);
    top_counts->last = root;
}

static inline void add_counts(node_counts_t *sum, const node_counts_t *part)
{
    sum->inner_nodes += part->inner_nodes;
    sum->reversed_links += part->reversed_links;
    sum->plus_nodes += part->plus_nodes;
    sum->fast_links += part->fast_links;
}

/* `symbols` are those that occur, and so precede the root. One precedes each bare terminator. */
static inline void finish_counts(alphabet_t alphabet, top_counts_t *top_counts, uint32_t symbols,
                                 header_t *header)
{
    part_at(alphabet, top_counts, 0);
    const node_counts_t *counts = &top_counts->counts;
    uint64_t extensions = counts->reversed_links + count_symbols(alphabet, symbols) + header->runs;
    header->type1_nodes = 1 + counts->inner_nodes + header->leaves + header->runs;
    header->type2_nodes = extensions - counts->inner_nodes - header->leaves;
    header->plus_nodes = counts->plus_nodes;
    header->fast_links += counts->fast_links;
}

#endif
