#include "live/lst/edge_link_tree.h"

static uint32_t new_group(live_trie_t *trie, live_node_id_t leader)
{
    uint32_t group = trie->free_groups;
    if (group)
        trie->free_groups = *leader_slot(trie, group);
    else
        group = trie->group_count++;
    *leader_slot(trie, group) = leader;
    return group;
}

static void release_group(live_trie_t *trie, uint32_t group)
{
    *leader_slot(trie, group) = trie->free_groups;
    trie->free_groups = group;
}

void lsti_add_leaf(live_trie_t *trie, live_node_id_t id)
{
    live_node_t *node = node_at(trie, id);
    bool leads = node->marked || !node->suffix_link;
    node->group = leads ? new_group(trie, id) : node_at(trie, node->suffix_link)->group;
}

void lsti_add_last_leaf(live_trie_t *trie, live_node_id_t id)
{
    live_node_t *leaf = node_at(trie, id);
    if (!leaf->longer_leaf || node_at(trie, leaf->longer_leaf)->marked) {
        lsti_add_leaf(trie, id);
    } else {
        leaf->group = node_at(trie, leaf->longer_leaf)->group;
        *leader_slot(trie, leaf->group) = id;
    }
}

/* The first child of `id` after the letter `symbol` that is in its group, or NO_NODE. */
static live_node_id_t follower_after(const live_trie_t *trie, live_node_id_t id, uint8_t symbol)
{
    live_node_id_t link;
    while ((link = reversed_link_after(trie, id, symbol)) != NO_NODE) {
        const live_node_t *node = node_at(trie, link);
        if (node->kind != TYPE2 && !node->marked)
            break;
        symbol = node->head;
    }
    return link;
}

/* The node after `id` in a preorder walk of the part of a group from `top` down, or NO_NODE. */
static live_node_id_t next_in_part(live_trie_t *trie, live_node_id_t id, live_node_id_t top)
{
    live_node_id_t next = follower_after(trie, id, TERMINATOR);
    for (trie->stats.steps++; !next && id != top; trie->stats.steps++) {
        const live_node_t *node = node_at(trie, id);
        id = node->suffix_link;
        next = follower_after(trie, id, node->head);
    }
    return next;
}

/* Gives the smaller of two parts of a group a group of its own, and returns the other. Walking both
 * in turn finds the smaller in time proportional to its size. */
static live_node_id_t relabel_smaller_half(live_trie_t *trie, live_node_id_t one,
                                           live_node_id_t other)
{
    live_node_id_t in_one = one, in_other = other;
    while (in_other && (in_one = next_in_part(trie, in_one, one)) != NO_NODE)
        in_other = next_in_part(trie, in_other, other);
    live_node_id_t smaller = in_one ? other : one, larger = in_one ? one : other;

    uint32_t group = new_group(trie, smaller);
    for (live_node_id_t id = smaller; id; id = next_in_part(trie, id, smaller))
        node_at(trie, id)->group = group;
    return larger;
}

/* The largest child's part inherits the group. That leaves the node with no follower, so it enters
 * again as a new leaf would, which is the paper's trick for an unmarking. */
void lsti_demote_mark(live_trie_t *trie, live_node_id_t id)
{
    live_node_id_t heir = NO_NODE;
    for (live_node_id_t next = follower_after(trie, id, TERMINATOR); next;
         next = follower_after(trie, id, node_at(trie, next)->head))
        heir = heir ? relabel_smaller_half(trie, heir, next) : next;

    uint32_t group = node_at(trie, id)->group;
    if (heir)
        *leader_slot(trie, group) = heir;
    else
        release_group(trie, group);
    lsti_add_leaf(trie, id);
}
