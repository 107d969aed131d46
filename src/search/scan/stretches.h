/* The two things of a target that are scanned: its runs, and for circular sequences, the few
 * symbols around each origin, which no run and no path of the trie spells. */
#ifndef LSTRIE_SEARCH_SCAN_STRETCHES_H
#define LSTRIE_SEARCH_SCAN_STRETCHES_H

#include "search/scan/scanner.h"

/* `owned` is NULL, or has an entry for each sequence. `spelled` is scratch. */
lst_status_t lsti_scan_runs(const scanner_t *scanner, const owned_t *owned, bytes_t *spelled,
                            lst_error_t *error);

/* Finds the hits that start before an origin and end after it, beyond their sequence's end. */
lst_status_t lsti_scan_origins(const scanner_t *scanner, bytes_t *spelled, lst_error_t *error);

/* About how many positions that covers. */
static inline uint64_t positions_at_origins(const lst_index_t *index, uint64_t longest_pattern)
{
    return 2 * min_u64(index->stats.symbols, index->stats.sequences * longest_pattern);
}

#endif
