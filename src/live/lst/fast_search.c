#include "live/lst/fast_search.h"

#include "base/status.h"
#include "live/lst/edge_link_tree.h"

live_link_t lsti_fast_link(const live_trie_t *trie, live_node_id_t id)
{
    live_node_id_t suffix = node_at(trie, id)->suffix_link;
    live_node_id_t bottom = suffix ? nearest_marked_ancestor(trie, suffix) : NO_NODE;
    if (bottom && node_at(trie, bottom)->marked)
        return (live_link_t){node_at(trie, bottom)->type1_parent, bottom};
    return (live_link_t){node_at(trie, trie->active.locus.below)->type1_parent, NO_NODE};
}

/* The paper's recursion, on a stack of our own and no further than one symbol needs. That keeps the
 * cost proportional to what is read, however long the edge. */
lst_status_t lsti_fast_decompact(live_trie_t *trie, live_decompactor_t *decompactor,
                                 uint8_t *symbol, lst_error_t *error)
{
    node_stack_t *pending = &decompactor->pending;
    for (live_node_id_t edge = decompactor->edge;;) {
        const live_node_t *node = node_at(trie, edge);
        trie->stats.steps++;
        if (node->kind == TYPE2 && !vector_push(pending, edge))
            return FAIL_MEMORY(error);
        if (!node->plus)
            break;
        edge = child(trie, lsti_fast_link(trie, edge).top, node->symbol);
    }
    decompactor->edge = node_at(trie, pending->at[--pending->count])->only_child;
    *symbol = node_at(trie, decompactor->edge)->symbol;
    return LST_OK;
}

/* A leaf of a run that is being appended to has no terminator to stop a search, but ends with the
 * text. For an ended run this is only an upper bound. */
static bool is_at_end_of_text(const live_trie_t *trie, locus_t locus)
{
    return trie->direction == LST_LEFT_TO_RIGHT &&
           node_at(trie, locus.below)->position + locus.depth == trie->clock;
}

lst_status_t lsti_fast_search(live_trie_t *trie, live_decompactor_t *decompactor,
                              live_pattern_t pattern, locus_t *found, lst_error_t *error)
{
    *found = (locus_t){ROOT, 0};
    while (found->depth < pattern.length) {
        uint8_t wanted = pattern.codes[pattern.bytes[found->depth]], next;
        if (found->depth == depth_of(trie, found->below)) {
            if (!child(trie, found->below, wanted))
                break;
            *found = enter_branch(trie, decompactor, found->below, wanted);
            continue;
        }
        if (wanted == GAP || is_at_end_of_text(trie, *found))
            break;
        TRY(lsti_fast_decompact(trie, decompactor, &next, error));
        if (next != wanted)
            break;
        found->depth++;
    }
    return LST_OK;
}

/* A node at or below `symbol` + the string of `locus`, on the same branch; NO_NODE if that string
 * does not occur. The last leaf of a pre-LST is the one node that no reversed link leads to. */
static live_node_id_t extend_left(const live_trie_t *trie, locus_t locus, uint8_t symbol)
{
    const locus_t *active = &trie->active.locus;
    live_node_id_t link = reversed_link_after(trie, locus.below, symbol - 1);
    if (link && node_at(trie, link)->head == symbol)
        return link;
    bool is_active_prefix = locus.below == active->below && locus.depth <= active->depth;
    if (is_active_prefix && trie->last_leaf && node_at(trie, trie->last_leaf)->head == symbol)
        return trie->last_leaf;
    return NO_NODE;
}

/* The reverse complement grows at its left end, so it follows reversed links. */
locus_t lsti_reverse_search(live_trie_t *trie, live_pattern_t pattern)
{
    locus_t found = {ROOT, 0};
    while (found.depth < pattern.length) {
        uint8_t base = pattern.codes[pattern.bytes[found.depth]];
        live_node_id_t link =
            base == GAP ? NO_NODE : extend_left(trie, found, (uint8_t)(DNA.size + 1 - base));
        trie->stats.steps++;
        if (!link)
            break;
        found = (locus_t){type1_at_or_below(trie, link), found.depth + 1};
    }
    return found;
}
