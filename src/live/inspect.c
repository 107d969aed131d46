/* Showing the nodes to a caller, in the terms of the definitions. */
#include "base/status.h"
#include "live/handle.h"
#include "live/lst/fast_search.h"

typedef struct {
    const lst_live_t *live;
    live_node_id_t active_node; /* the active point, if that is a node */
} live_walk_t;

static live_node_id_t find_active_node(const live_trie_t *trie)
{
    live_node_id_t id = trie->active.locus.below;
    while (depth_of(trie, id) > trie->active.locus.depth)
        id = node_at(trie, id)->parent;
    return depth_of(trie, id) == trie->active.locus.depth ? id : NO_NODE;
}

/* By the definition, the last leaf's suffix link leads on to the active point if that is a node. */
static live_link_t defined_fast_link(const live_walk_t *walk, live_node_id_t id)
{
    const live_trie_t *trie = &walk->live->trie;
    live_link_t link = lsti_fast_link(trie, id);
    if (link.bottom || !walk->active_node)
        return link;
    if (node_at(trie, walk->active_node)->parent == link.top)
        return lsti_fast_link(trie, walk->active_node);
    return (live_link_t){link.top, walk->active_node};
}

static uint64_t public_id(live_node_id_t id)
{
    return id == NO_NODE ? LST_LIVE_NO_NODE : id;
}

static lst_live_node_t describe(const live_walk_t *walk, live_node_id_t id)
{
    const live_trie_t *trie = &walk->live->trie;
    const live_node_t *node = node_at(trie, id);
    live_link_t link = node->plus ? defined_fast_link(walk, id) : (live_link_t){NO_NODE, NO_NODE};
    lst_live_node_t shown = {.id = id,
                             .parent = public_id(node->parent),
                             .suffix_link = public_id(node->suffix_link),
                             .fast_link_top = public_id(link.top),
                             .fast_link_bottom = public_id(link.bottom),
                             .depth = depth_of(trie, id),
                             .type = node->kind == TYPE2 ? 2 : 1,
                             .leaf = node->kind == LEAF,
                             .plus = node->plus};
    if (node->symbol != TERMINATOR)
        shown.letter = (uint8_t)letter_of(trie->alphabet, node->symbol - 1U);
    else if (id != ROOT)
        shown.letter = '$';
    if (node->kind == LEAF) {
        suffix_t suffix = lsti_live_suffix(&walk->live->sequences, trie->direction, node->position);
        shown.sequence = suffix.sequence;
        shown.start = suffix.start;
        shown.depth = suffix.length;
        if (!node->suffix_link)
            shown.suffix_link = public_id(walk->active_node);
    }
    return shown;
}

/* The highest node below the top of the branch into a type-1 node. */
static live_node_id_t first_of_branch(const live_trie_t *trie, live_node_id_t id)
{
    const live_node_t *node = node_at(trie, id);
    return node->marked ? child(trie, node->type1_parent, node->branch) : id;
}

lst_status_t lst_live_walk(const lst_live_t *live, lst_live_node_fn visit, void *context,
                           lst_error_t *error)
{
    TRY(lsti_live_check(live, error));
    if (is_real_time(live))
        return FAIL(error, LST_ERR_ARGUMENT, "a real-time trie has no LST nodes to walk");
    const live_trie_t *trie = &live->trie;
    live_walk_t walk = {live, find_active_node(trie)};
    for (live_node_id_t bottom = ROOT; bottom; bottom = lsti_next_type1(trie, bottom, ROOT)) {
        for (live_node_id_t id = first_of_branch(trie, bottom);;
             id = node_at(trie, id)->only_child) {
            lst_live_node_t node = describe(&walk, id);
            if (visit(context, &node))
                return FAIL(error, LST_ERR_CANCELLED, "the walk was cancelled");
            if (id == bottom)
                break;
        }
    }
    return LST_OK;
}
