/* What the trie does not know about its sequences: their headers, where their runs lie, and how
 * their letters were written. An "offset" counts a sequence's letters in the order they arrived. */
#ifndef LSTRIE_LIVE_SEQUENCES_H
#define LSTRIE_LIVE_SEQUENCES_H

#include "live/lst/trie.h"

typedef struct {
    char *header;     /* as given */
    const char *name; /* in the header's allocation */
    uint32_t name_length, length;
    uint32_t first_run, first_stretch;
} live_sequence_t;

/* An unbroken stretch of matchable symbols. */
typedef struct {
    uint32_t sequence, offset, length;
    uint32_t position; /* of its first letter to arrive, or of a terminator that came first */
    live_node_id_t
        terminator; /* that one-symbol leaf; NO_NODE while the run is being appended to */
} live_run_t;

/* Neighbouring letters that were written in one way. */
typedef struct {
    uint32_t length;
    char gap; /* the letter, if it matches nothing; otherwise NUL */
    bool lower_case, uracil;
} spelling_run_t;

typedef struct {
    VECTOR(live_sequence_t) list;
    VECTOR(live_run_t) runs;
    VECTOR(spelling_run_t) stretches;
    size_t header_bytes;
} live_sequences_t;

/* One allocation of `*bytes` with the header and then its name, or NULL if memory runs out. */
char *lsti_live_copy_header(const lst_record_t *record, const char **name, size_t *bytes);

/* These two are false when memory runs out, and then change nothing. */
bool lsti_live_note_sequence(live_sequences_t *sequences, const lst_record_t *record);
bool lsti_live_note_letter(live_sequences_t *sequences, alphabet_t alphabet, char letter,
                           uint8_t code);

size_t lsti_live_sequences_bytes(const live_sequences_t *sequences);
void lsti_live_sequences_free(live_sequences_t *sequences);

/* Where a suffix lies. Its length counts the terminator, once there is one. */
typedef struct {
    uint32_t sequence, start, length;
} suffix_t;

/* The suffix whose first symbol arrived at `position`. */
suffix_t lsti_live_suffix(const live_sequences_t *sequences, lst_direction_t direction,
                          uint32_t position);

/* The coordinate just after a run's last letter. */
uint32_t lsti_live_run_end(const live_sequences_t *sequences, lst_direction_t direction,
                           const live_run_t *run);

/* Writes the letters of an ended sequence as they were given, without a NUL. */
void lsti_live_spell(const live_sequences_t *sequences, const live_trie_t *trie, size_t number,
                     char *letters);

#endif
