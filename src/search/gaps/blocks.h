/* A filter for a long pattern on a few diagonals, which spares most near misses their band.
 *
 * The pattern is cut into short blocks. One that matches on none of the diagonals holds a
 * difference of any alignment, so more such blocks than differences rule them all out. A word's
 * worth of blocks is compared at once. */
#ifndef LSTRIE_SEARCH_GAPS_BLOCKS_H
#define LSTRIE_SEARCH_GAPS_BLOCKS_H

#include "search/gaps/band.h"

/* Seven blocks of four bases fill a word, and five of two residues nearly do. */
SPECIALISED unsigned block_symbols(alphabet_t alphabet)
{
    return is_dna(alphabet) ? 4 : 2;
}

/* With fewer than two blocks for each difference, too few places would be ruled out to pay. */
SPECIALISED bool has_enough_blocks(alphabet_t alphabet, sets_t sets)
{
    return sets.length / block_symbols(alphabet) >= 2 * (sets.most_mismatches + 1);
}

/* False only if no alignment within the limits keeps to the diagonals from `low` up to `high`. */
bool lsti_may_align(const text_view_t *text, sets_t sets, int64_t low, int64_t high);

#endif
