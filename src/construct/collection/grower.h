/* Growing a collection, one sequence after another. It holds the index and the newest sequence. */
#ifndef LSTRIE_CONSTRUCT_COLLECTION_GROWER_H
#define LSTRIE_CONSTRUCT_COLLECTION_GROWER_H

#include "base/text.h"
#include "construct/collection/speller.h"
#include "construct/meter.h"

typedef struct {
    collection_t view;
    speller_t speller;
    growing_list_t links;
    bytes_t forks;
    growing_table_t tables[TABLES];

    /* The newest sequence. */
    pages_t packed;
    spans_t runs;
    VECTOR(attachment_run_t) newest_links;

    meter_t *meter; /* NULL, or told of the symbols as they are grown */
    uint64_t room;  /* the bytes that it may take */
    bool is_over_budget;
    uint64_t steps;
} grower_t;

/* Starts a zeroed grower, which must not move afterwards. It is empty, or else a copy of `index`,
 * whose tape has been checked. */
lst_status_t lsti_grower_start(grower_t *grower, alphabet_t alphabet, anchor_rule_t rule,
                               lst_error_t *error);
lst_status_t lsti_grower_resume(grower_t *grower, const lst_index_t *index, lst_error_t *error);

/* Grows a sequence that starts a text, and has a gap after it. */
lst_status_t lsti_grow_sequence(grower_t *grower, text_t text, uint64_t length, lst_error_t *error);

/* The memory that it takes, with what lsti_grower_write will. */
uint64_t lsti_grower_bytes(const grower_t *grower);

/* Writes the sections from SECTION_LINKS on, and their counts in the header. */
lst_status_t lsti_grower_write(const grower_t *grower, writer_t *writer, header_t *header,
                               lst_error_t *error);

void lsti_grower_free(grower_t *grower);

#endif
