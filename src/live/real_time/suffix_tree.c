#include "live/real_time/suffix_tree.h"

#include <stdlib.h>

suffix_tree_t *lsti_suffix_tree_new(alphabet_t alphabet, const uint8_t *codes,
                                    lst_live_stats_t *stats)
{
    suffix_tree_t *tree = malloc(sizeof *tree);
    if (!tree)
        return NULL;
    *tree = (suffix_tree_t){.alphabet = alphabet,
                            .codes = codes,
                            .stats = stats,
                            .forks.size = sizeof(fork_t) + 2 * sizeof(vertex_t) * alphabet.size,
                            .leaves.size = sizeof(suffix_leaf_t)};
    lsti_tour_init(&tree->tour, &tree->forks, alphabet.size, &stats->steps);
    if (!pool_reserve(&tree->forks, 1) || !lsti_tour_reserve(&tree->tour)) {
        lsti_suffix_tree_free(tree);
        return NULL;
    }
    lsti_tour_start(&tree->tour, lsti_pool_take(&tree->forks));
    return tree;
}

void lsti_suffix_tree_free(suffix_tree_t *tree)
{
    if (!tree)
        return;
    lsti_segments_free(&tree->forks.items);
    lsti_segments_free(&tree->leaves.items);
    lsti_segments_free(&tree->tour.blocks.items);
    lsti_segments_free(&tree->owed);
    lsti_held_free(&tree->held);
    free(tree);
}

void lsti_hang(suffix_tree_t *tree, vertex_t fork, uint8_t symbol, vertex_t vertex)
{
    *parent_of(tree, vertex) = fork;
    if (symbol != GAP) {
        *child_of(tree, fork, symbol) = vertex;
        return;
    }
    vertex_t *first = &fork_at(tree, fork)->first_terminator;
    leaf_at(tree, vertex)->previous_terminator = 0;
    leaf_at(tree, vertex)->next_terminator = *first;
    if (*first)
        leaf_at(tree, *first)->previous_terminator = vertex;
    *first = vertex;
}

uint8_t lsti_edge_symbol(const suffix_tree_t *tree, vertex_t vertex)
{
    const fork_t *parent = fork_at(tree, *parent_of(tree, vertex));
    uint8_t symbol = (uint8_t)tree->alphabet.size;
    while (symbol != GAP && parent->fan[symbol - 1] != vertex)
        symbol--;
    return symbol;
}

vertex_t lsti_next_child(const suffix_tree_t *tree, vertex_t fork, vertex_t child)
{
    const fork_t *own = fork_at(tree, fork);
    unsigned symbol = child ? lsti_edge_symbol(tree, child) : GAP;
    vertex_t next = 0;
    if (symbol == GAP)
        next = child ? leaf_at(tree, child)->next_terminator : own->first_terminator;
    while (!next && symbol < tree->alphabet.size)
        next = own->fan[symbol++];
    return next;
}

vertex_t lsti_next_vertex(const suffix_tree_t *tree, vertex_t vertex, vertex_t top)
{
    vertex_t next = is_leaf(vertex) ? 0 : lsti_next_child(tree, vertex, 0);
    for (; !next && vertex != top; vertex = *parent_of(tree, vertex))
        next = lsti_next_child(tree, *parent_of(tree, vertex), vertex);
    return next;
}

/* Every child but the primary one tops a path. */
vertex_t lsti_leaf_below(const suffix_tree_t *tree, vertex_t vertex)
{
    if (!is_leaf(vertex) && !fork_at(tree, vertex)->path_end) {
        vertex_t child = lsti_next_child(tree, vertex, 0);
        vertex =
            child == fork_at(tree, vertex)->primary ? lsti_next_child(tree, vertex, child) : child;
    }
    return is_leaf(vertex) ? vertex : fork_at(tree, vertex)->path_end;
}
