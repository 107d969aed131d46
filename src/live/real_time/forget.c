/* Removing a sequence, from its longest suffix to its shortest.
 *
 * The tree does not depend on the order in which its sequences came. So each removal undoes the
 * step of Weiner's algorithm that would have added the leaf had its sequence come last, and takes
 * the same time: linear in the sequence's length in all. */
#include "live/real_time/suffix_tree.h"

static void set_path(suffix_tree_t *tree, vertex_t top, vertex_t end)
{
    leaf_at(tree, end)->path_top = top;
    if (!is_leaf(top))
        fork_at(tree, top)->path_end = end;
}

/* Takes a leaf from its parent. If it ended a longer path, a sibling's path continues that. */
static void unhang(suffix_tree_t *tree, vertex_t leaf)
{
    const suffix_leaf_t *own = leaf_at(tree, leaf);
    fork_t *parent = fork_at(tree, own->parent);
    uint8_t symbol = lsti_edge_symbol(tree, leaf);
    if (symbol != GAP) {
        *child_of(tree, own->parent, symbol) = 0;
    } else {
        *(own->previous_terminator ? &leaf_at(tree, own->previous_terminator)->next_terminator
                                   : &parent->first_terminator) = own->next_terminator;
        if (own->next_terminator)
            leaf_at(tree, own->next_terminator)->previous_terminator = own->previous_terminator;
    }
    if (parent->primary != leaf)
        return;
    parent->primary = lsti_next_child(tree, own->parent, 0);
    set_path(tree, own->path_top, lsti_leaf_below(tree, parent->primary));
    if (!is_leaf(parent->primary))
        fork_at(tree, parent->primary)->path_end = 0;
}

/* Puts a fork's only child in its place. */
static void dissolve(suffix_tree_t *tree, vertex_t fork)
{
    const fork_t *own = fork_at(tree, fork);
    lsti_hang(tree, own->parent, lsti_edge_symbol(tree, fork), own->primary);
    if (own->path_end)
        set_path(tree, own->primary, own->path_end);
    else
        fork_at(tree, own->parent)->primary = own->primary;
    lsti_tour_remove(&tree->tour, entering(fork));
    lsti_tour_remove(&tree->tour, leaving(fork));
    lsti_pool_give_back(&tree->forks, fork);
}

/* Climbs from `fork` while its link leads to `from`, and points each to `to`, which may be 0. */
static vertex_t redirect(suffix_tree_t *tree, vertex_t fork, uint8_t symbol, vertex_t from,
                         vertex_t to)
{
    for (; fork && *weiner_link(tree, fork, symbol) == from; fork = fork_at(tree, fork)->parent) {
        *weiner_link(tree, fork, symbol) = to;
        if (!to)
            lsti_tour_mark(&tree->tour, fork, symbol - 1U, false);
        tree->stats->steps++;
    }
    return fork;
}

/* The leaf is aS, and `shorter` is S, or 0 if S is empty. */
static void remove_leaf(suffix_tree_t *tree, vertex_t leaf, vertex_t shorter)
{
    uint8_t symbol = symbol_after(tree, leaf, 0);
    vertex_t parent = leaf_at(tree, leaf)->parent;
    vertex_t fork =
        redirect(tree, shorter ? leaf_at(tree, shorter)->parent : ROOT_FORK, symbol, leaf, 0);
    if (shorter)
        leaf_at(tree, shorter)->longer = 0;
    unhang(tree, leaf);
    if (parent != ROOT_FORK && !lsti_next_child(tree, parent, lsti_next_child(tree, parent, 0))) {
        redirect(tree, fork, symbol, parent, fork_at(tree, parent)->primary);
        dissolve(tree, parent);
    }
    lsti_pool_give_back(&tree->leaves, leaf - LEAF_FLAG);
    tree->stats->steps++;
}

void lsti_forget(suffix_tree_t *tree, held_entry_t *entry)
{
    lsti_pay_links(tree, UINT64_MAX);
    for (vertex_t leaf = held_sequence(&tree->held, entry->item)->newest_leaf; leaf;) {
        uint32_t length = 0;
        while (symbol_after(tree, leaf, length) != GAP)
            length++;
        for (; length > 0; length--) {
            const suffix_leaf_t *own = leaf_at(tree, leaf);
            vertex_t older = own->older;
            tree->stats->substrings -= length - fork_at(tree, own->parent)->depth;
            remove_leaf(tree, leaf, length > 1 ? older : 0);
            leaf = older;
        }
    }
    if (entry->item == tree->open_sequence)
        tree->open_sequence = tree->last_leaf = 0;
    lsti_held_remove(&tree->held, entry);
    tree->version++;
}
