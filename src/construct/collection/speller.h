/* The tape of a growing collection. The newest sequence lies on it in full until it has grown, and
 * is then spelled through what is older.
 *
 * Its own links would do for that, but when each genome changes the one before, they form a chain
 * as long as the collection. So a link is shortened: wherever its source is spelled through too
 * many links, it is cut, and that piece goes to where they lead. */
#ifndef LSTRIE_CONSTRUCT_COLLECTION_SPELLER_H
#define LSTRIE_CONSTRUCT_COLLECTION_SPELLER_H

#include "construct/collection/tables.h"
#include "index/collection/collection.h"

typedef VECTOR(segment_t) segments_t;
typedef VECTOR(span_t) spans_t;

/* Starts zeroed but for its alphabet. The calls are false if memory runs out. */
typedef struct {
    alphabet_t alphabet;
    tape_t view;
    pages_t symbols;
    growing_list_t segments;
    tape_t before;      /* the counts without the newest sequence */
    segments_t planned; /* its segments through its own links, left to right */
    segments_t spelled; /* and through shortened ones, right to left */
} speller_t;

/* Starts with the tape of an index. */
bool lsti_speller_resume(speller_t *speller, const tape_t *tape);

/* Lays out a sequence of `length` packed symbols and its separator. `runs` are in positions. */
bool lsti_lay_out_sequence(speller_t *speller, const uint8_t *packed, uint64_t length,
                           const spans_t *runs);

/* Replaces it, given its `count` links from right to left. */
bool lsti_respell_sequence(speller_t *speller, const uint8_t *packed, const spans_t *runs,
                           const attachment_run_t *links, size_t count);

uint64_t lsti_speller_bytes(const speller_t *speller);

lst_status_t lsti_speller_write(const speller_t *speller, writer_t *writer, header_t *header,
                                lst_error_t *error);

void lsti_speller_free(speller_t *speller);

#endif
