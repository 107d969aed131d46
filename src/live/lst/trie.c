#include "live/lst/trie.h"

#include "base/status.h"
#include "live/lst/edge_link_tree.h"

#include <inttypes.h>
#include <string.h>

/* More places and groups than a promotion with all 22 reversed links of a protein node takes. */
enum { ROOM = 64 };

_Static_assert(sizeof(live_node_t) == 32, "a DNA node and its fan should fill one cache line");

/* ---- Walking ---- */

static live_node_id_t child_after(const live_trie_t *trie, live_node_id_t id, uint8_t symbol)
{
    while (symbol++ < trie->alphabet.size)
        if (child(trie, id, symbol))
            return child(trie, id, symbol);
    return NO_NODE;
}

live_node_id_t lsti_next_type1(const live_trie_t *trie, live_node_id_t id, live_node_id_t top)
{
    const live_node_t *node = node_at(trie, id);
    live_node_id_t next = NO_NODE;
    if (node->kind == BRANCHING)
        next = node->first_terminator ? node->first_terminator : child_after(trie, id, TERMINATOR);
    for (; !next && id != top; id = node->type1_parent) {
        node = node_at(trie, id);
        if (node->branch == TERMINATOR && node->next_terminator)
            return node->next_terminator;
        next = child_after(trie, node->type1_parent, node->branch);
    }
    return next ? type1_at_or_below(trie, next) : NO_NODE;
}

/* ---- Memory ---- */

lst_status_t lsti_make_room(live_trie_t *trie, lst_error_t *error)
{
    if (trie_bytes(trie) + ROOM * sizeof(live_node_t) + trie->bytes_beside > trie->memory_limit)
        return FAIL(error, LST_ERR_MEMORY,
                    "after %" PRIu64 " symbols the live trie outgrew its budget of %" PRIu64
                    "M; it needs about %d bytes a symbol",
                    trie->stats.symbols, trie->memory_limit >> 20,
                    is_dna(trie->alphabet) ? 105 : 175);
    if (trie->node_places > UINT32_MAX - ROOM)
        return FAIL(error, LST_ERR_LIMIT, "the live trie is full after %" PRIu64 " symbols",
                    trie->stats.symbols);
    if (!lsti_pages_reserve(&trie->nodes, (trie->node_places + ROOM) * sizeof(live_node_t)) ||
        !lsti_pages_reserve(&trie->groups, (trie->group_count + ROOM) * sizeof(live_node_id_t)))
        return FAIL(error, LST_ERR_MEMORY,
                    "out of memory after %" PRIu64 " symbols of the live trie",
                    trie->stats.symbols);
    return LST_OK;
}

static void release(live_trie_t *trie, live_node_id_t id)
{
    node_at(trie, id)->only_child = trie->free_nodes;
    trie->free_nodes = id;
}

static live_node_id_t new_node(live_trie_t *trie, const live_node_t *contents)
{
    live_node_id_t id = trie->free_nodes;
    if (id)
        trie->free_nodes = node_at(trie, id)->only_child;
    else
        id = trie->node_places++;
    *node_at(trie, id) = *contents;
    trie->stats.steps++;
    return id;
}

/* It starts a cache line, so that in DNA a node and its fan cost one miss. */
static live_node_id_t new_branching(live_trie_t *trie, const live_node_t *contents)
{
    if (trie->node_places % 2 != 0)
        release(trie, trie->node_places++);
    size_t fan_bytes = 2 * sizeof(live_node_id_t) * trie->alphabet.size;
    live_node_id_t id = trie->node_places;
    trie->node_places +=
        1 + (uint32_t)((fan_bytes + sizeof(live_node_t) - 1) / sizeof(live_node_t));
    live_node_t *node = node_at(trie, id);
    *node = *contents;
    node->kind = BRANCHING;
    node->first_terminator = NO_NODE;
    memset(node->fan, 0, fan_bytes);
    trie->stats.type1_nodes++;
    trie->stats.steps++;
    return id;
}

void lsti_trie_reset(live_trie_t *trie, alphabet_t alphabet)
{
    trie->alphabet = alphabet;
    trie->stats = (lst_live_stats_t){0};
    trie->node_places = ROOT;
    trie->group_count = 1; /* group 0 ends the free list */
    trie->active.locus.below = new_branching(trie, &(live_node_t){0});
    lsti_add_leaf(trie, ROOT);
}

void lsti_trie_free(live_trie_t *trie)
{
    lsti_pages_free(&trie->nodes);
    lsti_pages_free(&trie->groups);
    vector_free(&trie->active.decompactor.pending);
    vector_free(&trie->active.heads);
}

/* ---- Nodes and edges ---- */

live_node_id_t lsti_new_leaf(live_trie_t *trie, uint8_t head, uint32_t position)
{
    trie->stats.type1_nodes++;
    return new_node(trie, &(live_node_t){.kind = LEAF, .head = head, .position = position});
}

live_node_id_t lsti_new_type2(live_trie_t *trie, uint8_t head, live_node_id_t suffix,
                              live_node_id_t type1_child)
{
    live_node_id_t id = new_node(trie, &(live_node_t){.kind = TYPE2,
                                                      .head = head,
                                                      .depth = depth_of(trie, suffix) + 1,
                                                      .type1_child = type1_child});
    lsti_link_suffix(trie, id, suffix);
    trie->stats.type2_nodes++;
    return id;
}

void lsti_link_suffix(live_trie_t *trie, live_node_id_t id, live_node_id_t suffix)
{
    live_node_t *node = node_at(trie, id), *shorter = node_at(trie, suffix);
    node->suffix_link = suffix;
    if (shorter->kind == LEAF)
        shorter->longer_leaf = id;
    else if (node->head != TERMINATOR)
        *reversed_link_slot(trie, suffix, node->head) = id;
}

void lsti_set_plus(live_trie_t *trie, live_node_id_t id, bool plus)
{
    live_node_t *node = node_at(trie, id);
    trie->stats.plus_nodes += plus;
    trie->stats.plus_nodes -= node->plus;
    node->plus = plus;
}

void lsti_attach(live_trie_t *trie, live_node_id_t parent, live_node_id_t id, uint8_t symbol,
                 bool plus)
{
    live_node_t *node = node_at(trie, id), *above = node_at(trie, parent);
    node->parent = parent;
    node->symbol = symbol;
    node->marked = above->kind == TYPE2;
    lsti_set_plus(trie, id, plus);
    if (above->kind == TYPE2) {
        above->only_child = id;
    } else if (symbol == TERMINATOR) {
        node->next_terminator = above->first_terminator;
        above->first_terminator = id;
    } else {
        *child_slot(trie, parent, symbol) = id;
    }
}

void lsti_attach_like_suffix(live_trie_t *trie, live_node_id_t parent, live_node_id_t id)
{
    const live_node_t *node = node_at(trie, id), *suffix = node_at(trie, node->suffix_link);
    if (node->suffix_link == ROOT)
        lsti_attach(trie, parent, id, node->head, false);
    else
        lsti_attach(trie, parent, id, suffix->branch, suffix->plus || suffix->marked);
}

live_node_id_t lsti_insert_type2(live_trie_t *trie, live_node_id_t below, live_node_id_t suffix)
{
    const live_node_t *node = node_at(trie, below);
    live_node_id_t id = lsti_new_type2(trie, node->head, suffix, type1_at_or_below(trie, below));
    lsti_attach_like_suffix(trie, node->parent, id);
    return id;
}

/* ---- Promotion ---- */

/* Replaces a type-2 node by a branching one, which has room for a fan. */
static live_node_id_t widen(live_trie_t *trie, live_node_id_t type2)
{
    const live_node_t *old = node_at(trie, type2), *next = node_at(trie, old->only_child);
    live_node_id_t id = new_branching(trie, old);
    lsti_link_suffix(trie, id, old->suffix_link);
    lsti_attach(trie, old->parent, id, old->symbol, old->plus);
    lsti_attach(trie, id, old->only_child, next->symbol, next->plus);
    release(trie, type2);
    trie->stats.type2_nodes--;
    return id;
}

/* Cuts the branch into `bottom` in two at `middle`. Passing the type-2 nodes above `middle` takes
 * amortised constant time, as redirecting soft links does in Weiner's algorithm. */
static void cut_branch(live_trie_t *trie, live_node_id_t middle, live_node_id_t bottom,
                       uint8_t symbol_below)
{
    live_node_t *upper = node_at(trie, middle), *lower = node_at(trie, bottom);
    upper->type1_parent = lower->type1_parent;
    upper->branch = lower->branch;
    upper->position = lower->position;
    lower->type1_parent = middle;
    lower->branch = symbol_below;
    for (live_node_id_t id = upper->parent; id != upper->type1_parent;
         id = node_at(trie, id)->parent) {
        node_at(trie, id)->type1_child = middle;
        trie->stats.steps++;
    }
}

live_node_id_t lsti_promote(live_trie_t *trie, live_node_id_t type2)
{
    live_node_id_t bottom = node_at(trie, type2)->type1_child;
    uint8_t symbol_below = node_at(trie, node_at(trie, type2)->only_child)->symbol;
    live_node_id_t promoted = widen(trie, type2);
    cut_branch(trie, promoted, bottom, symbol_below);
    lsti_add_leaf(trie, promoted);
    lsti_demote_mark(trie, bottom);
    for (live_node_id_t link = reversed_link_after(trie, bottom, TERMINATOR); link;
         link = reversed_link_after(trie, bottom, node_at(trie, link)->head))
        lsti_attach_like_suffix(trie, lsti_insert_type2(trie, link, promoted), link);
    return promoted;
}
