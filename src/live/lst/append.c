/* The left-to-right step (section 5), after Ukkonen.
 *
 * Let A be the active point's string. Longer suffixes are leaves, and grow by themselves. The
 * shortest of them, the last leaf, spells aA for some letter a. It has no suffix link, because A
 * need not be a node, so its type-2 nodes are added here as type-1 nodes turn up along A. */
#include "base/status.h"
#include "live/lst/edge_link_tree.h"
#include "live/lst/fast_search.h"
#include "live/lst/trie.h"

/* Every leaf's edge gains a symbol. Those that had just one are the newest leaves (Lemma 14). */
static void lengthen_leaves(live_trie_t *trie)
{
    for (live_node_id_t leaf = trie->last_leaf; leaf && !node_at(trie, leaf)->plus;
         leaf = node_at(trie, leaf)->longer_leaf) {
        lsti_set_plus(trie, leaf, true);
        trie->stats.steps++;
    }
}

/* Adds the type-2 node aX for a type-1 prefix X of A that is followed by `symbol`. */
static void split_last_edge(live_trie_t *trie, live_node_id_t prefix, uint8_t symbol, bool plus)
{
    if (trie->last_leaf) {
        live_node_id_t type2 = lsti_insert_type2(trie, trie->last_leaf, prefix);
        lsti_attach(trie, type2, trie->last_leaf, symbol, plus);
    }
}

/* Stacks the first `count` letters of A, from the reversed links along a chain of suffix links.
 * Where that chain ends, at the last leaf, the letters go on with those of A itself. */
static bool stack_heads(live_trie_t *trie, uint32_t count)
{
    active_point_t *active = &trie->active;
    for (live_node_id_t id = active->locus.below; count > 0; count--) {
        const live_node_t *node = node_at(trie, id);
        if (!vector_push(&active->heads, node->head))
            return false;
        id = node->suffix_link ? node->suffix_link : active->locus.below;
        trie->stats.steps++;
    }
    return true;
}

/* Cases 2 and 3: makes A a type-1 node, and with it every suffix of A.
 *
 * FastDecompact read its last symbol from the longest suffix of A that is a node, a type-2 one. The
 * shorter suffixes are type-1 already. Promoting it makes the next longer suffix a type-2 node, so
 * promotions alone lead from there up to A. */
static lst_status_t promote_active_point(live_trie_t *trie, lst_error_t *error)
{
    active_point_t *active = &trie->active;
    live_node_id_t type2 = node_at(trie, active->decompactor.edge)->parent;
    if (!stack_heads(trie, active->locus.depth - depth_of(trie, type2)))
        return FAIL_MEMORY(error);
    while (active->heads.count > 0) {
        live_node_id_t bottom = node_at(trie, type2)->type1_child;
        live_node_id_t promoted = lsti_promote(trie, type2);
        if (bottom == active->locus.below)
            split_last_edge(trie, promoted, node_at(trie, bottom)->branch, true);
        type2 = *reversed_link_slot(trie, promoted, active->heads.at[--active->heads.count]);
        TRY(lsti_make_room(trie, error));
    }
    active->locus.below = lsti_promote(trie, type2);
    return LST_OK;
}

static void add_last_leaf(live_trie_t *trie, live_node_id_t parent, uint8_t symbol)
{
    const live_node_t *above = node_at(trie, parent);
    uint8_t head = parent == ROOT ? symbol : above->head;
    live_node_id_t leaf = lsti_new_leaf(trie, head, trie->clock - above->depth);
    lsti_attach(trie, parent, leaf, symbol, false);
    node_at(trie, leaf)->type1_parent = parent;
    node_at(trie, leaf)->branch = symbol;
    if (trie->last_leaf)
        lsti_link_suffix(trie, trie->last_leaf, leaf);
    lsti_add_last_leaf(trie, leaf);
    trie->last_leaf = leaf;
}

/* Case 1: A is a type-1 node. Each suffix of it that `symbol` has never followed gains a leaf, and
 * the first that it has followed gives the new active point. */
static lst_status_t branch_at_active_point(live_trie_t *trie, uint8_t symbol, lst_error_t *error)
{
    active_point_t *active = &trie->active;
    live_node_id_t suffix = active->locus.below;
    split_last_edge(trie, suffix, symbol, false);
    for (; suffix && !child(trie, suffix, symbol); suffix = node_at(trie, suffix)->suffix_link) {
        TRY(lsti_make_room(trie, error));
        add_last_leaf(trie, suffix, symbol);
    }
    if (suffix)
        active->locus = enter_branch(trie, &active->decompactor, suffix, symbol);
    else
        active->locus = (locus_t){ROOT, 0};
    if (symbol == TERMINATOR)
        lsti_link_suffix(trie, trie->last_leaf, ROOT);
    return LST_OK;
}

static lst_status_t move_active_point(live_trie_t *trie, uint8_t symbol, lst_error_t *error)
{
    active_point_t *active = &trie->active;
    if (active->locus.depth < depth_of(trie, active->locus.below)) {
        uint8_t next;
        TRY(lsti_fast_decompact(trie, &active->decompactor, &next, error));
        if (next == symbol && symbol != TERMINATOR) {
            active->locus.depth++;
            return LST_OK;
        }
        TRY(promote_active_point(trie, error));
    }
    return branch_at_active_point(trie, symbol, error);
}

lst_status_t lsti_append(live_trie_t *trie, uint8_t symbol, lst_error_t *error)
{
    TRY(lsti_make_room(trie, error));
    lengthen_leaves(trie);
    TRY(move_active_point(trie, symbol, error));
    trie->clock++;
    return LST_OK;
}
