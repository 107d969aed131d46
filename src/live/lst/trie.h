/* Walking the explicit LST, and the changes that both directions of growth make to it. */
#ifndef LSTRIE_LIVE_LST_TRIE_H
#define LSTRIE_LIVE_LST_TRIE_H

#include "live/lst/nodes.h"

/* The type-1 node after `id` in a preorder walk of the subtree of `top`, or NO_NODE. */
live_node_id_t lsti_next_type1(const live_trie_t *trie, live_node_id_t id, live_node_id_t top);

/* ---- Changing ---- */

/* Makes room for one promotion and a few more nodes. The calls below rely on it. */
lst_status_t lsti_make_room(live_trie_t *trie, lst_error_t *error);

/* Gives a trie that holds no symbol its alphabet and its root. */
void lsti_trie_reset(live_trie_t *trie, alphabet_t alphabet);

void lsti_trie_free(live_trie_t *trie);

/* A leaf with neither parent nor suffix link yet. */
live_node_id_t lsti_new_leaf(live_trie_t *trie, uint8_t head, uint32_t position);

/* The type-2 node `head` + `suffix`, with neither parent nor child yet. */
live_node_id_t lsti_new_type2(live_trie_t *trie, uint8_t head, live_node_id_t suffix,
                              live_node_id_t type1_child);

/* Sets the suffix link of `id`, and its reverse. */
void lsti_link_suffix(live_trie_t *trie, live_node_id_t id, live_node_id_t suffix);

void lsti_set_plus(live_trie_t *trie, live_node_id_t id, bool plus);

/* Makes or replaces the edge from `parent` that starts with `symbol`. */
void lsti_attach(live_trie_t *trie, live_node_id_t parent, live_node_id_t id, uint8_t symbol,
                 bool plus);

/* The same, with the label taken from the branch into the suffix link of `id`, which spells the
 * same string. This is why no symbol is ever read again. */
void lsti_attach_like_suffix(live_trie_t *trie, live_node_id_t parent, live_node_id_t id);

/* Puts a type-2 node with the suffix link `suffix` on the edge into `below`, and returns it. The
 * caller attaches `below` to it. */
live_node_id_t lsti_insert_type2(live_trie_t *trie, live_node_id_t below, live_node_id_t suffix);

/* Turns a type-2 node X into a type-1 node, which is returned: its id changes. Each dX that occurs
 * becomes a type-2 node (Lemma 11). */
live_node_id_t lsti_promote(live_trie_t *trie, live_node_id_t type2);

/* ---- Growing ---- */

/* A run starts with a TERMINATOR, and its letters follow from the last to the first. */
lst_status_t lsti_prepend(live_trie_t *trie, uint8_t symbol, lst_error_t *error);

/* A run starts with no last leaf, and ends with a TERMINATOR. */
lst_status_t lsti_append(live_trie_t *trie, uint8_t symbol, lst_error_t *error);

#endif
