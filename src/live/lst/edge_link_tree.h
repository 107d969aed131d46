/* The edge link tree (section 3): the tree of suffix links, in which a node is marked if its parent
 * in the LST is type-2. Its nearest-marked-ancestor queries give the fast links.
 *
 * Only type-1 nodes have children in it, so only they are tracked. Those with the same nearest
 * marked ancestor form a group, and a table holds each group's ancestor. When a group splits, the
 * smaller part is relabelled, so a query takes one step and a change O(log n), amortised.
 *
 * A node with no suffix link leads a group though it is not marked. These are the root and the last
 * leaf of a pre-LST. */
#ifndef LSTRIE_LIVE_LST_EDGE_LINK_TREE_H
#define LSTRIE_LIVE_LST_EDGE_LINK_TREE_H

#include "live/lst/nodes.h"

static inline live_node_id_t *leader_slot(const live_trie_t *trie, uint32_t group)
{
    return (live_node_id_t *)trie->groups.at + group;
}

/* Of a type-1 node, which counts as its own ancestor. */
static inline live_node_id_t nearest_marked_ancestor(const live_trie_t *trie, live_node_id_t id)
{
    return *leader_slot(trie, node_at(trie, id)->group);
}

/* Enters a type-1 node whose mark and suffix link are set, and whose children are all marked or
 * type-2. */
void lsti_add_leaf(live_trie_t *trie, live_node_id_t id);

/* Enters a new last leaf of the pre-LST, which is the parent here of the one before it. */
void lsti_add_last_leaf(live_trie_t *trie, live_node_id_t id);

/* Call it just before all the children of a marked node become marked. The node itself may have
 * lost its mark, or kept it. */
void lsti_demote_mark(live_trie_t *trie, live_node_id_t id);

#endif
