/* An input that has outgrown its budget. The rest of it is measured and not kept, so that the
 * failure can name a budget for all of it, and the user's second try works. */
#ifndef LSTRIE_CONSTRUCT_SHORTFALL_H
#define LSTRIE_CONSTRUCT_SHORTFALL_H

#include "construct/budget.h"
#include "construct/input.h"
#include "construct/word_starts.h"

/* A zeroed one has not begun. */
typedef struct {
    char what[PLACE_SIZE + 96]; /* did not fit */
    input_size_t size;
    uint64_t *counts; /* of the suffixes, by their first `depth` symbols */
    unsigned depth;
    uint64_t unseen; /* symbols of sequences that were too long for the reader to keep */
} shortfall_t;

static inline bool falls_short(const shortfall_t *shortfall)
{
    return shortfall->counts != NULL;
}

/* Measures the sequences so far, and empties their table. These two are false if memory runs out.
 */
bool lsti_begin_shortfall(shortfall_t *shortfall, sequence_table_t *sequences);

/* Measures one more, with the empty table as its scratch. */
bool lsti_add_to_shortfall(shortfall_t *shortfall, sequence_table_t *scratch,
                           const lst_record_t *record);

lst_status_t lsti_report_shortfall(const shortfall_t *shortfall, const budget_t *budget,
                                   const word_starts_t *words, lst_error_t *error);

#endif
