/* How many symbols two suffixes share, in a time that does not depend on the answer.
 *
 * The positions whose remainder modulo COVER_PERIOD lies in a difference cover are the samples. Any
 * two positions reach two samples by the same shift of less than a period. The samples' suffixes
 * are sorted, by doubling, and what two of them share is the least that the neighbours between them
 * do. */
#ifndef LSTRIE_CONSTRUCT_SORT_COVER_H
#define LSTRIE_CONSTRUCT_SORT_COVER_H

#include "construct/shard.h"

/* The cover is 0 to COVER_ROOT - 1, and the multiples of COVER_ROOT. A longer period takes less
 * memory, and leaves more symbols to compare. */
enum { COVER_ROOT = 64, COVER_PERIOD = COVER_ROOT * COVER_ROOT, COVER_SIZE = 2 * COVER_ROOT - 1 };

typedef struct {
    uint64_t count;
    pages_t ranks;  /* uint32_t, by sample */
    pages_t shared; /* uint32_t: a binary tree of minima, whose leaves start at `count` */
    uint64_t steps; /* that building it took */
} cover_t;

/* The most memory that the cover of a text takes. */
static inline uint64_t cover_bytes(uint64_t positions)
{
    return divide_up(positions, COVER_PERIOD) * COVER_SIZE * 4 * sizeof(uint32_t);
}

/* Builds a zeroed cover, which the caller frees in any case. `depth` is that of the partitions. */
lst_status_t lsti_build_cover(cover_t *cover, const sequence_table_t *sequences, unsigned depth,
                              meter_t *meter, lst_error_t *error);

void lsti_cover_free(cover_t *cover);

static inline uint64_t shift_to_samples(uint64_t a, uint64_t b)
{
    uint64_t remainder = (COVER_PERIOD - (b - a) % COVER_PERIOD) % COVER_ROOT;
    return (remainder - a) % COVER_PERIOD;
}

/* For two different samples that are no gaps. */
uint32_t lsti_shared_by_samples(const cover_t *cover, uint64_t a, uint64_t b, uint64_t *steps);

#endif
