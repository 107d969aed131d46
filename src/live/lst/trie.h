/* Walking the explicit LST, and the changes that both directions of growth make to it. */
#ifndef LSTRIE_LIVE_LST_TRIE_H
#define LSTRIE_LIVE_LST_TRIE_H

#include "live/lst/nodes.h"

/* The type-1 node after `id` in a preorder walk of the subtree of `top`, or NO_NODE. */
node_id_t lsti_next_type1(const trie_t *trie, node_id_t id, node_id_t top);

/* ---- Changing ---- */

/* Makes room for one promotion and a few more nodes. The calls below rely on it. */
lst_status_t lsti_make_room(trie_t *trie, lst_error_t *error);

/* Gives a trie that holds no symbol its alphabet and its root. */
void lsti_trie_reset(trie_t *trie, alphabet_t alphabet);

void lsti_trie_free(trie_t *trie);

/* A leaf with neither parent nor suffix link yet. */
node_id_t lsti_new_leaf(trie_t *trie, uint8_t head, uint32_t position);

/* The type-2 node `head` + `suffix`, with neither parent nor child yet. */
node_id_t lsti_new_type2(trie_t *trie, uint8_t head, node_id_t suffix, node_id_t type1_child);

/* Sets the suffix link of `id`, and its reverse. */
void lsti_link_suffix(trie_t *trie, node_id_t id, node_id_t suffix);

void lsti_set_plus(trie_t *trie, node_id_t id, bool plus);

/* Makes or replaces the edge from `parent` that starts with `symbol`. */
void lsti_attach(trie_t *trie, node_id_t parent, node_id_t id, uint8_t symbol, bool plus);

/* The same, with the label taken from the branch into the suffix link of `id`, which spells the
 * same string. This is why no symbol is ever read again. */
void lsti_attach_like_suffix(trie_t *trie, node_id_t parent, node_id_t id);

/* Puts a type-2 node with the suffix link `suffix` on the edge into `below`, and returns it. The
 * caller attaches `below` to it. */
node_id_t lsti_insert_type2(trie_t *trie, node_id_t below, node_id_t suffix);

/* Turns a type-2 node X into a type-1 node, which is returned: its id changes. Each dX that occurs
 * becomes a type-2 node (Lemma 11). */
node_id_t lsti_promote(trie_t *trie, node_id_t type2);

/* ---- Growing ---- */

/* A run starts with a TERMINATOR, and its letters follow from the last to the first. */
lst_status_t lsti_prepend(trie_t *trie, uint8_t symbol, lst_error_t *error);

/* A run starts with no last leaf, and ends with a TERMINATOR. */
lst_status_t lsti_append(trie_t *trie, uint8_t symbol, lst_error_t *error);

#endif
