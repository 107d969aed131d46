/* How a grown trie is handed to the packer: one attachment for each suffix.
 *
 * Positions count through all sequences in order, gaps included, with one more position after each
 * sequence. The right-to-left step adds suffixes from the last position to the first, so an older
 * suffix is one at a larger position. The trie is the sum of the places where each suffix left the
 * older ones. Any suffix tree yields them: at each node, the child that holds the oldest leaf
 * continues that leaf's path, and the oldest leaf of every other child is attached there. */
#ifndef LSTRIE_CONSTRUCT_GROW_ATTACHMENT_H
#define LSTRIE_CONSTRUCT_GROW_ATTACHMENT_H

#include <lstrie/types.h>

typedef struct {
    uint32_t depth;  /* of its insertion point: the most symbols shared with an older suffix */
    uint32_t source; /* the oldest suffix that shares them; 0 if the depth is 0 */
} attachment_t;

/* Fills in the attachments of `count` positions, which arrive zeroed. A gap's stays zero. */
typedef lst_status_t (*attach_fn)(void *context, attachment_t *attachments, uint64_t count,
                                  lst_error_t *error);

/* A trie that was grown elsewhere, in one piece. */
typedef struct {
    attach_fn attach;
    void *context;
} grown_trie_t;

/* lst_builder_new for a builder that only packs such a trie, or without `attach` grows its own.
 * `taken` bytes of the budget are in use already. */
lst_status_t lsti_builder_new_grown(const lst_build_options_t *options, grown_trie_t trie,
                                    uint64_t taken, lst_builder_t **builder, lst_error_t *error);

#endif
