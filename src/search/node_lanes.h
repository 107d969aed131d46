/* One step down from eight nodes of DNA at once: read_node and child_of of tree.h, in vectors.
 *
 * Decoding a node is a long chain of small steps, of which a processor overlaps hardly two. So the
 * raw fields of many are copied into columns, decoded side by side, and then applied. */
#ifndef LSTRIE_SEARCH_NODE_LANES_H
#define LSTRIE_SEARCH_NODE_LANES_H

#include "search/fast_search.h"

enum { NODE_LANES = 8, LONGEST_LANE_TAIL = 15, MOST_SUMS = 3 };

typedef uint32_t column_t __attribute__((vector_size(NODE_LANES * sizeof(uint32_t))));
#define FOR_LANES __attribute__((always_inline)) FOR_NEWER_PROCESSORS static inline

typedef struct {
    column_t head, tail, terminals,
        sums[MOST_SUMS];              /* each with whatever follows it in the record */
    column_t word, remaining, leaves; /* of the descent */
} lane_nodes_t;

/* Where `descends` is 0 the descent ends: `first` is 0, and `count` as it was. */
typedef struct {
    column_t descends, to_node, count;
    column_t node, first; /* from the parent's */
    column_t stop;        /* its lowest bit is in the first symbol that is not matched */
} lane_steps_t;

static inline uint32_t load32(const uint8_t *bytes)
{
    return (uint32_t)load64(bytes);
}

/* False if the descent's node does not fit a lane. */
FOR_LANES bool fill_lane(const tree_t *tree, const uint8_t *patterns, const descent_t *descent,
                         lane_nodes_t *nodes, size_t lane)
{
    if (descent->subtree.node >= tree->size || descent->subtree.count > UINT32_MAX)
        return false;
    const uint8_t *record = tree->records + descent->subtree.node;
    size_t info = *record, wide = info >> WIDTH_SHIFT & 1;
    if (info & (2 << WIDTH_SHIFT | (LONGEST_LANE_TAIL + 1)))
        return false;
    const uint8_t *terminals = record + 2 + ((info & TAIL_CODE) + 3) / 4;
    const uint8_t *sums = terminals + (info / HAS_TERMINALS << wide);
    nodes->head[lane] = load32(record);
    nodes->tail[lane] = load32(record + 2);
    nodes->terminals[lane] = load32(terminals);
    nodes->sums[0][lane] = load32(sums);
    nodes->sums[1][lane] = load32(sums + (2 << wide));
    nodes->sums[2][lane] = load32(sums + (4 << wide));
    nodes->word[lane] = (uint32_t)word_at(DNA, patterns, descent->pattern + descent->matched);
    nodes->remaining[lane] = descent->length - descent->matched;
    nodes->leaves[lane] = (uint32_t)descent->subtree.count;
    return true;
}

/* A comparison of vectors gives all ones where it holds. */
#define WHERE(comparison) ((column_t)(comparison))

FOR_LANES column_t either(column_t where, column_t a, column_t b)
{
    return (a & where) | (b & ~where);
}

FOR_LANES column_t count_in_lanes(column_t sets)
{
    return (0xe994 >> 2 * (sets & 7) & 3) + (sets >> 3);
}

FOR_LANES lane_steps_t step_in_lanes(const lane_nodes_t *nodes)
{
    column_t head = nodes->head, length = head & TAIL_CODE, wide = head >> WIDTH_SHIFT & 1;
    column_t children = head >> 8 & 15, inner = head >> 12 & 15, lone = children & ~inner;
    column_t symbol = nodes->word >> 2 * length & 3, before = (1 << symbol) - 1;
    column_t goes_on = WHERE(length < nodes->remaining);
    column_t end = 1 << 2 * either(goes_on, length, nodes->remaining);
    column_t differing = (nodes->word ^ nodes->tail) & (end - 1);
    column_t descends = goes_on & WHERE(differing == 0) & -(children >> symbol & 1);

    column_t field = (256 << 8 * wide) - 1, has_terminals = head / HAS_TERMINALS & 1;
    column_t rank = count_in_lanes(inner & before), inner_on = inner >> symbol;
    column_t second = WHERE(rank == 1), third = WHERE(rank == 2);
    column_t sum = either(second, nodes->sums[0],
                          either(third, nodes->sums[1], WHERE(rank == 3) & nodes->sums[2]));
    column_t next_sum =
        either(second, nodes->sums[1], either(third, nodes->sums[2], nodes->sums[0]));

    /* The inner children's leaves would lie here, if no lone ones came between them. */
    column_t low = (nodes->terminals & field & -has_terminals) + count_in_lanes(lone & before);
    column_t high = nodes->leaves - count_in_lanes(lone >> symbol);
    column_t first = either(WHERE(inner_on == 0), high, low + (sum & field));
    column_t count = either(WHERE(inner_on > 1), low + (next_sum & field), high) - first;
    column_t fields = has_terminals + 2 * (count_in_lanes(inner) - 1), to_node = -(inner_on & 1);
    return (lane_steps_t){
        .descends = descends & 1,
        .to_node = to_node & 1,
        .count = either(descends, either(to_node, count, descends & 1), nodes->leaves),
        .node = 2 + (length + 3) / 4 + (fields << wide) + (sum >> (8 << wide) & field),
        .first = first & descends,
        .stop = differing | end,
    };
}

/* Returns whether the descent has descended. */
FOR_LANES bool apply_lane(const lane_steps_t *steps, size_t lane, descent_t *descent)
{
    descent->subtree.node =
        (descent->subtree.node + steps->node[lane]) | (steps->to_node[lane] - UINT64_C(1));
    descent->subtree.first += steps->first[lane];
    descent->subtree.count = steps->count[lane];
    descent->matched +=
        (uint32_t)__builtin_ctz(steps->stop[lane]) / DNA.bits + steps->descends[lane];
    return steps->descends[lane];
}

#endif
