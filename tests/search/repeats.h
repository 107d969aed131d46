/* What the tests of scaling share: the texts that are hardest for an index. */
#ifndef LSTRIE_TESTS_SEARCH_REPEATS_H
#define LSTRIE_TESTS_SEARCH_REPEATS_H

#include "support/reference.h"

enum { HOMOPOLYMER, UNIT_OF_2, UNIT_OF_171, FIBONACCI, KINDS };

static inline char *repetitive_text(int kind, size_t length)
{
    if (kind == FIBONACCI)
        return fibonacci_text(length);
    uint64_t seed = 1;
    char *unit = random_text(&seed, "ACGT", 171);
    char *text = periodic_text(kind == HOMOPOLYMER ? "A" : kind == UNIT_OF_2 ? "AC" : unit, length);
    free(unit);
    return text;
}

static inline int count_hits(void *listed, const lst_listing_t *listing)
{
    *(uint64_t *)listed += listing->count;
    return 0;
}

#endif
