/* Reading labels and finding patterns with no text at hand (section 2.2). */
#ifndef LSTRIE_LIVE_LST_FAST_SEARCH_H
#define LSTRIE_LIVE_LST_FAST_SEARCH_H

#include "live/lst/trie.h"

/* The ends of a branch that spells the same string as a plus edge. The bottom is NO_NODE if the
 * suffix links ran out at the last leaf: the path then ends at the active point. */
typedef struct {
    live_node_id_t top, bottom;
} live_link_t;

/* The fast link of the edge into a plus node (Observation 1). */
live_link_t lsti_fast_link(const live_trie_t *trie, live_node_id_t id);

/* Steps from a branching node along a letter that it has, and readies `decompactor` to read on. */
static inline locus_t enter_branch(live_trie_t *trie, live_decompactor_t *decompactor,
                                   live_node_id_t id, uint8_t symbol)
{
    decompactor->edge = child(trie, id, symbol);
    decompactor->pending.count = 0;
    trie->stats.steps++;
    return (locus_t){type1_at_or_below(trie, decompactor->edge), depth_of(trie, id) + 1};
}

/* Reads the next symbol of the branch, which must have one. */
lst_status_t lsti_fast_decompact(live_trie_t *trie, live_decompactor_t *decompactor,
                                 uint8_t *symbol, lst_error_t *error);

/* A query, and the symbol that each of its bytes stands for. */
typedef struct {
    const uint8_t *bytes, *codes;
    uint64_t length;
} live_pattern_t;

/* Finds the longest prefix of a pattern that occurs (Lemma 2). */
lst_status_t lsti_fast_search(live_trie_t *trie, live_decompactor_t *decompactor,
                              live_pattern_t pattern, locus_t *found, lst_error_t *error);

/* Finds the reverse complement of the longest prefix of a DNA pattern for which that occurs. */
locus_t lsti_reverse_search(live_trie_t *trie, live_pattern_t pattern);

#endif
