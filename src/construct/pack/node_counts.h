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
} tally_t;

/* A type-1 node. A leaf's depth includes its terminator. */
typedef struct {
    uint64_t depth;
    uint32_t preceded_by;
} counted_t;

SPECIALISED void count_node(alphabet_t alphabet, tally_t *tally, counted_t node,
                            uint64_t parent_depth)
{
    unsigned links = count_symbols(alphabet, node.preceded_by);
    tally->reversed_links += links;
    tally->plus_nodes += choose(node.depth > parent_depth + 1, links, 0);
}

/* The census of the nodes that the jump table stands for, which have no records. */
typedef struct {
    tally_t tally;
    counted_t open[16]; /* the path from the root to the parent of `last` */
    unsigned top;
    counted_t last;
} census_t;

/* Closes the nodes deeper than `shared`, and opens one there. */
SPECIALISED void part_at(alphabet_t alphabet, census_t *census, uint64_t shared)
{
    for (;; census->tally.inner_nodes++) {
        if (census->open[census->top].depth < shared)
            census->open[++census->top] = (counted_t){shared, 0};
        counted_t *parent = &census->open[census->top];
        count_node(alphabet, &census->tally, census->last, parent->depth);
        parent->preceded_by |= census->last.preceded_by;
        if (parent->depth == shared)
            return;
        census->last = census->open[census->top--];
    }
}

/* Adds the next subtree in order, which has `shared` symbols in common with the one before. */
SPECIALISED void census_add(alphabet_t alphabet, census_t *census, counted_t root, uint64_t shared)
{
    part_at(alphabet, census, shared);
    census->last = root;
}

static inline void add_tally(tally_t *sum, const tally_t *part)
{
    sum->inner_nodes += part->inner_nodes;
    sum->reversed_links += part->reversed_links;
    sum->plus_nodes += part->plus_nodes;
    sum->fast_links += part->fast_links;
}

/* `symbols` are those that occur, and so precede the root. One precedes each bare terminator. */
static inline void census_finish(alphabet_t alphabet, census_t *census, uint32_t symbols,
                                 header_t *header)
{
    part_at(alphabet, census, 0);
    const tally_t *tally = &census->tally;
    uint64_t extensions = tally->reversed_links + count_symbols(alphabet, symbols) + header->runs;
    header->type1_nodes = 1 + tally->inner_nodes + header->leaves + header->runs;
    header->type2_nodes = extensions - tally->inner_nodes - header->leaves;
    header->plus_nodes = tally->plus_nodes;
    header->fast_links += tally->fast_links;
}

#endif
