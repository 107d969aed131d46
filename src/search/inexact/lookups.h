/* Looking the keys of an inexact pattern up in a trie, and verifying their occurrences. */
#ifndef LSTRIE_SEARCH_INEXACT_LOOKUPS_H
#define LSTRIE_SEARCH_INEXACT_LOOKUPS_H

#include "search/finder.h"
#include "search/inexact/verify.h"

/* A key with more could not be listed: each place with a choice at least doubles them. */
enum { MOST_LOOKUP_VARIANTS = 1 << VARIANT_BITS / 5 };

/* Starts zeroed. */
typedef struct {
    variants_t variants;
    VECTOR(char) letters; /* of those that wait to be looked up */
} lookups_t;

/* `cuts` has keys that allow no mismatch, for each strand. */
lst_status_t lsti_look_up_keys(lookups_t *lookups, finder_t *finder, verifier_t *verifier,
                               const pattern_t *pattern, const cut_t cuts[STRANDS], sink_t *sink,
                               lst_error_t *error);

void lsti_lookups_free(lookups_t *lookups);

#endif
