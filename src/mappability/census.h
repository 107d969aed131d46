/* Counting the hits of every k-mer at once, from the sequences alone.
 *
 * 1. Equal k-mers are brought together. Each learns its number of *copies*, and one of them stands
 *    for all from then on. A homopolymer or a perfect satellite is thus only a few k-mers.
 * 2. With E mismatches, the columns are dealt into E + 1 parts. Two k-mers that are *neighbours*,
 *    with at most E mismatches, agree in a whole part. So for each part, the k-mers that agree
 *    in it are brought together and compared; see neighbours.h.
 * 3. Each k-mer that stood for others passes its result on to them. */
#ifndef LSTRIE_MAPPABILITY_CENSUS_H
#define LSTRIE_MAPPABILITY_CENSUS_H

#include "mappability/counts.h"
#include "mappability/kmers.h"

/* A zeroed one is empty. */
typedef struct {
    kmers_t kmers;
    counts_t copies;     /* at other positions */
    counts_t neighbours; /* empty without mismatches */
} census_t;

lst_status_t lsti_take_census(census_t *census, work_t *work, lst_error_t *error);
void lsti_census_free(census_t *census);

/* 0 where there is no k-mer. */
static inline uint64_t census_hits(const census_t *census, uint64_t position)
{
    if (!has_position(&census->kmers.starts, position))
        return 0;
    return 1 + count_at(&census->copies, position) +
           (census->neighbours.large ? count_at(&census->neighbours, position) : 0);
}

#endif
