/* Counting the hits of a few k-mers by searching the trie for each. */
#ifndef LSTRIE_MAPPABILITY_SEARCHES_H
#define LSTRIE_MAPPABILITY_SEARCHES_H

#include "mappability/work.h"

/* Turns each of the `count` positions in `values` into the hits of its k-mer, or 0 if that covers a
 * gap. None may pass the end of its sequence.
 *
 * In repeats a search takes as long as it has hits. So this gives up, and says so in `*gave_up`,
 * once it has taken about as long as a census would. */
lst_status_t lsti_search_kmers(work_t *work, uint64_t *values, uint64_t count, bool *gave_up,
                               lst_error_t *error);

#endif
