/* Looking the keys of an inexact pattern up in a trie, and verifying their occurrences; or with
 * gaps, marking their diagonals. */
#ifndef LSTRIE_SEARCH_INEXACT_LOOKUPS_H
#define LSTRIE_SEARCH_INEXACT_LOOKUPS_H

#include "search/finder.h"
#include "search/gaps/sites.h"

/* A key with more could not be listed: each place with a choice at least doubles them. */
enum { MOST_LOOKUP_VARIANTS = 1 << VARIANT_BITS / 5 };

/* Starts zeroed. */
typedef struct {
    variants_t variants;
    VECTOR(char) letters; /* of those that wait to be looked up */
    marks_t marks[STRANDS];
} lookups_t;

/* `cuts` has keys that allow no mismatch, for each strand. */
lst_status_t lsti_look_up_keys(lookups_t *lookups, finder_t *finder, verifier_t *verifier,
                               const pattern_t *pattern, const cut_t cuts[STRANDS], sink_t *sink,
                               lst_error_t *error);

/* With gaps there are two steps, and a key may allow differences if it is no longer than this. The
 * first step marks the occurrences, unless they are more than `most`; `*fits` says so. */
SPECIALISED unsigned longest_loose_key(alphabet_t alphabet)
{
    return VARIANT_BITS / alphabet.bits;
}

lst_status_t lsti_mark_keys(lookups_t *lookups, finder_t *finder, verifier_t *verifier,
                            const pattern_t *pattern, const cut_t cuts[STRANDS], uint64_t most,
                            bool *fits, lst_error_t *error);
void lsti_report_marked(const lookups_t *lookups, const verifier_t *verifier,
                        const pattern_t *pattern, sink_t *sink);

void lsti_lookups_free(lookups_t *lookups);

#endif
