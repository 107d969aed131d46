/* A count for each position, which starts at 0. Most take one byte. A large one lies in a second
 * array, of which only the pages that are written become resident. Threads may change different
 * positions at once. */
#ifndef LSTRIE_MAPPABILITY_COUNTS_H
#define LSTRIE_MAPPABILITY_COUNTS_H

#include "base/pages.h"
#include "base/status.h"

#include <stdlib.h>

/* A zeroed one is empty. */
typedef struct {
    pages_t small; /* UINT8_MAX where the count is a large one */
    uint32_t *large;
} counts_t;

static inline bool counts_reserve(counts_t *counts, uint64_t positions)
{
    counts->large = calloc(positions, sizeof *counts->large);
    return counts->large && lsti_pages_reserve(&counts->small, positions);
}

static inline void counts_free(counts_t *counts)
{
    lsti_pages_free(&counts->small);
    free(counts->large);
}

static inline uint64_t count_at(const counts_t *counts, uint64_t position)
{
    uint8_t small = ((const uint8_t *)counts->small.at)[position];
    return small < UINT8_MAX ? small : counts->large[position];
}

static inline lst_status_t set_count(counts_t *counts, uint64_t position, uint64_t count,
                                     lst_error_t *error)
{
    if (count > UINT32_MAX)
        return FAIL(error, LST_ERR_LIMIT, "a k-mer has more than %u hits, which is the limit",
                    UINT32_MAX);
    ((uint8_t *)counts->small.at)[position] = count < UINT8_MAX ? (uint8_t)count : UINT8_MAX;
    if (count >= UINT8_MAX)
        counts->large[position] = (uint32_t)count;
    return LST_OK;
}

#endif
