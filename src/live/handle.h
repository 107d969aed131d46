/* What stands behind lst_live_t. */
#ifndef LSTRIE_LIVE_HANDLE_H
#define LSTRIE_LIVE_HANDLE_H

#include "live/lst/trie.h"
#include "live/real_time/suffix_tree.h"
#include "live/sequences.h"

struct lst_live {
    lst_live_options_t options;
    live_trie_t trie; /* of a real-time trie, only the figures, the alphabet and the direction */
    live_sequences_t sequences;
    suffix_tree_t *tree; /* of a real-time trie, from its first sequence on; otherwise NULL */
    uint8_t reference_codes[256], query_codes[256];
    uint64_t reading_bytes; /* that reading a file takes at present */
    bool sequence_is_open;
    lst_status_t failure; /* of a step that stopped half way, or LST_OK */

    live_decompactor_t decompactor; /* scratch of queries, as are the hits */
    VECTOR(lst_hit_t) hits;
};

static inline bool is_real_time(const lst_live_t *live)
{
    return live->options.kind == LST_LIVE_REAL_TIME;
}

/* Fails for a trie that can only be freed. */
lst_status_t lsti_live_check(const lst_live_t *live, lst_error_t *error);

/* The same, and also unless a sequence is open, or none is, as `open` demands. */
lst_status_t lsti_live_check_open(const lst_live_t *live, bool open, lst_error_t *error);

/* Fails if a record's symbols are too many, or one is foreign. They would lie at the coordinate
 * `start`, and come from `file` unless that is NULL. */
lst_status_t lsti_live_check_letters(const lst_live_t *live, const lst_record_t *record,
                                     const char *file, uint64_t start, lst_error_t *error);

/* Settles the alphabet of a trie that has no sequence yet. */
void lsti_live_set_alphabet(lst_live_t *live, lst_alphabet_t kind);

#endif
