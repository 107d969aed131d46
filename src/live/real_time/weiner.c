/* One step of Weiner's algorithm in a bounded number of steps (section 4). The new suffix is aS,
 * where a is the new symbol and S the last leaf's string.
 *
 * The tree itself is changed at once. The Weiner links on the path to S are owed, and made a few at
 * a time from the top down. That is soon enough: counted in nodes, an insertion point is at most
 * one deeper than the one before, and only the links above it are ever asked for. */
#include "live/real_time/suffix_tree.h"

enum {
    /* Down to the new insertion point's depth in nodes, this step owes two links and an earlier
     * step one. The new fork may lie on the path of each, and adds two. */
    LINKS_PER_SYMBOL = 5,
    SHORT_CLIMB = 4 /* forks to try one by one before the Euler tour is asked */
};

static owed_links_t *owed_at(const suffix_tree_t *tree, uint32_t index)
{
    return segment_item(&tree->owed, index, sizeof(owed_links_t));
}

/* The fork below `fork` on the way to the old leaf, or 0. */
static vertex_t next_on_path(const suffix_tree_t *tree, const owed_links_t *owed)
{
    if (!owed->cursor)
        return ROOT_FORK;
    if (!owed->old_leaf || leaf_at(tree, owed->old_leaf)->parent == owed->cursor)
        return 0;
    uint32_t depth = fork_at(tree, owed->cursor)->depth;
    return *child_of(tree, owed->cursor, symbol_after(tree, owed->old_leaf, depth));
}

/* An entry leaves the stack with its last link, so that each turn of the loop makes one. */
void lsti_pay_links(suffix_tree_t *tree, uint64_t count)
{
    for (; count > 0 && tree->owed_count > 0; count--) {
        owed_links_t *owed = owed_at(tree, tree->owed_count - 1);
        vertex_t fork = owed->cursor = next_on_path(tree, owed);
        vertex_t *link = weiner_link(tree, fork, owed->symbol);
        if (!*link)
            lsti_tour_mark(&tree->tour, fork, owed->symbol - 1U, true);
        bool is_above = fork_at(tree, fork)->depth < fork_at(tree, owed->insertion_point)->depth;
        *link = is_above ? owed->insertion_point : owed->new_leaf;
        if (!next_on_path(tree, owed))
            tree->owed_count--;
        tree->stats->steps++;
    }
}

/* The deepest fork at or above `fork` with a Weiner link for the symbol, or 0. Such forks form a
 * subtree at the root (Lemma 3.3), so the nearest marked token to the left either enters that fork
 * or leaves one of its children. */
static vertex_t fringe_ancestor(suffix_tree_t *tree, vertex_t fork, uint8_t symbol)
{
    for (int climbed = 0; fork && !*weiner_link(tree, fork, symbol); climbed++) {
        tree->stats->steps++;
        if (climbed == SHORT_CLIMB) {
            token_t token = lsti_tour_marked_before(&tree->tour, entering(fork), symbol - 1U);
            return token == entering(token / 2) ? token / 2 : fork_at(tree, token / 2)->parent;
        }
        fork = fork_at(tree, fork)->parent;
    }
    return fork;
}

/* A new fork starts with the Weiner links of the vertex below it. Returns a bit for each. */
static uint32_t adopt_links(suffix_tree_t *tree, vertex_t fork, vertex_t below)
{
    uint32_t marks = 0;
    if (is_leaf(below)) {
        vertex_t longer = leaf_at(tree, below)->longer;
        if (longer)
            *weiner_link(tree, fork, symbol_after(tree, longer, 0)) = longer;
    }
    for (unsigned symbol = 1; symbol <= tree->alphabet.size; symbol++) {
        if (!is_leaf(below))
            *weiner_link(tree, fork, symbol) = *weiner_link(tree, below, symbol);
        marks |= (uint32_t)(*weiner_link(tree, fork, symbol) != 0) << (symbol - 1);
    }
    return marks;
}

/* The order of siblings does not matter, so a fork above a leaf becomes its parent's first. */
static void join_tour(suffix_tree_t *tree, vertex_t fork, vertex_t below, uint32_t marks)
{
    euler_tour_t *tour = &tree->tour;
    if (is_leaf(below)) {
        lsti_tour_insert(tour, entering(fork), AFTER, entering(fork_at(tree, fork)->parent), marks);
        lsti_tour_insert(tour, leaving(fork), AFTER, entering(fork), marks);
    } else {
        lsti_tour_insert(tour, entering(fork), BEFORE, entering(below), marks);
        lsti_tour_insert(tour, leaving(fork), AFTER, leaving(below), marks);
    }
}

/* Makes the fork a + `suffix` on the edge into `below`. `leaf` is to be its other child. */
static vertex_t split_edge(suffix_tree_t *tree, vertex_t below, vertex_t suffix, vertex_t leaf)
{
    vertex_t parent = *parent_of(tree, below), fork = lsti_pool_take(&tree->forks);
    fork_t *own = fork_at(tree, fork), *above = fork_at(tree, parent);
    own->suffix_link = suffix;
    own->depth = fork_at(tree, suffix)->depth + 1;
    uint8_t onward = symbol_after(tree, lsti_leaf_below(tree, below), own->depth);
    lsti_hang(tree, parent, lsti_edge_symbol(tree, below), fork);
    lsti_hang(tree, fork, onward, below);
    if (above->primary == below) {
        above->primary = fork;
        own->primary = below;
    } else {
        own->primary = own->path_end = leaf;
        leaf_at(tree, leaf)->path_top = fork;
    }
    join_tour(tree, fork, below, adopt_links(tree, fork, below));
    return fork;
}

static void insert_suffix(suffix_tree_t *tree, uint8_t symbol, vertex_t leaf)
{
    vertex_t old_leaf = tree->last_leaf;
    vertex_t suffix =
        fringe_ancestor(tree, old_leaf ? leaf_at(tree, old_leaf)->parent : ROOT_FORK, symbol);
    vertex_t fork = suffix ? *weiner_link(tree, suffix, symbol) : ROOT_FORK;
    vertex_t last_right = suffix; /* the deepest fork whose link stays as it is */
    if (suffix && (is_leaf(fork) || fork_at(tree, fork)->suffix_link != suffix)) {
        fork = split_edge(tree, fork, suffix, leaf);
        last_right = fork_at(tree, fork_at(tree, fork)->parent)->suffix_link;
    }
    uint32_t depth = fork_at(tree, fork)->depth;
    lsti_hang(tree, fork, symbol_after(tree, leaf, depth), leaf);
    if (old_leaf)
        leaf_at(tree, old_leaf)->longer = leaf;

    owed_links_t owed = {last_right, old_leaf, fork, leaf, symbol};
    if (next_on_path(tree, &owed))
        *owed_at(tree, tree->owed_count++) = owed;
    lsti_pay_links(tree, LINKS_PER_SYMBOL);
    tree->last_leaf = leaf;
    tree->stats->substrings += ++tree->run_length - depth;
    tree->stats->steps++;
}

static void end_run(suffix_tree_t *tree)
{
    tree->last_leaf = tree->run_length = 0;
}

bool lsti_weiner_begin(suffix_tree_t *tree, uint64_t number, const lst_record_t *record)
{
    uint32_t item = lsti_held_begin(&tree->held, number, record);
    if (!item)
        return false;
    tree->open_sequence = item;
    tree->version++;
    end_run(tree);
    return true;
}

bool lsti_weiner_add(suffix_tree_t *tree, char letter)
{
    held_sequence_t *sequence = held_sequence(&tree->held, tree->open_sequence);
    if (!pool_reserve(&tree->forks, 1) || !pool_reserve(&tree->leaves, 1) ||
        !lsti_tour_reserve(&tree->tour) ||
        !segments_reserve(&tree->owed, tree->owed_count + UINT64_C(1), sizeof(owed_links_t)) ||
        !lsti_held_add_letter(&tree->held, sequence, letter))
        return false;
    tree->version++;
    uint8_t symbol = tree->codes[(uint8_t)letter];
    if (symbol == GAP) {
        end_run(tree);
        return true;
    }
    vertex_t leaf = LEAF_FLAG + lsti_pool_take(&tree->leaves);
    *leaf_at(tree, leaf) = (suffix_leaf_t){.path_top = leaf,
                                           .sequence = tree->open_sequence,
                                           .offset = sequence->length - 1,
                                           .older = sequence->newest_leaf};
    sequence->newest_leaf = leaf;
    insert_suffix(tree, symbol, leaf);
    return true;
}
