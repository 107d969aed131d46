/* The right-to-left step (section 4), after Weiner. */
#include "base/status.h"
#include "live/lst/edge_link_tree.h"
#include "live/lst/trie.h"

static void add_terminator_leaf(live_trie_t *trie, live_node_id_t leaf)
{
    lsti_link_suffix(trie, leaf, ROOT);
    lsti_attach(trie, ROOT, leaf, TERMINATOR, false);
    node_at(trie, leaf)->type1_parent = ROOT;
}

/* The deepest type-1 ancestor of the last leaf that has a reversed link by `symbol`. If the symbol
 * is new there is none: NO_NODE then plays the paper's auxiliary node above the root. */
static live_node_id_t climb_to_reversed_link(live_trie_t *trie, uint8_t symbol)
{
    live_node_id_t id = trie->last_leaf;
    do {
        id = node_at(trie, id)->type1_parent;
        trie->stats.steps++;
    } while (id && !*reversed_link_slot(trie, id, symbol));
    return id;
}

/* Builds the new leaf's branch from the bottom up, with a type-2 node for each type-1 node between
 * the last leaf and `linked`. One of those may be the insertion point itself, just promoted. */
static lst_status_t add_branch(live_trie_t *trie, live_node_id_t insertion_point,
                               live_node_id_t linked, live_node_id_t leaf, lst_error_t *error)
{
    lsti_link_suffix(trie, leaf, trie->last_leaf);
    live_node_id_t highest = leaf;
    for (live_node_id_t passed = node_at(trie, trie->last_leaf)->type1_parent; passed != linked;
         passed = node_at(trie, passed)->type1_parent) {
        TRY(lsti_make_room(trie, error));
        live_node_id_t type2 = lsti_new_type2(trie, node_at(trie, leaf)->head, passed, leaf);
        lsti_attach_like_suffix(trie, type2, highest);
        highest = type2;
    }
    lsti_attach_like_suffix(trie, insertion_point, highest);
    node_at(trie, leaf)->type1_parent = insertion_point;
    node_at(trie, leaf)->branch = node_at(trie, highest)->symbol;
    return LST_OK;
}

lst_status_t lsti_prepend(live_trie_t *trie, uint8_t symbol, lst_error_t *error)
{
    TRY(lsti_make_room(trie, error));
    live_node_id_t leaf = lsti_new_leaf(trie, symbol, trie->clock++);
    if (symbol == TERMINATOR) {
        add_terminator_leaf(trie, leaf);
    } else {
        live_node_id_t linked = climb_to_reversed_link(trie, symbol);
        live_node_id_t insertion_point = linked ? *reversed_link_slot(trie, linked, symbol) : ROOT;
        if (node_at(trie, insertion_point)->kind == TYPE2)
            insertion_point = lsti_promote(trie, insertion_point);
        TRY(add_branch(trie, insertion_point, linked, leaf, error));
    }
    lsti_add_leaf(trie, leaf);
    trie->last_leaf = leaf;
    return LST_OK;
}
