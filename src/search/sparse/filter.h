/* The leaves of a range whose contexts pass a filter: counting them, and stepping from one to the
 * next. A short way is scanned, and a long one goes through the bucket's wavelet matrix. */
#ifndef LSTRIE_SEARCH_SPARSE_FILTER_H
#define LSTRIE_SEARCH_SPARSE_FILTER_H

#include "index/index.h"
#include "index/sparse/wavelet.h"

#define NO_LEAF UINT64_MAX

/* All ranks given must lie in one bucket, within the leaves of one core. */
typedef struct {
    const lst_index_t *index;
    filter_t filter;
    bool has_looked; /* for the matrix */
    wavelet_t wavelet;
    uint64_t steps;
} sieve_t;

static inline sieve_t make_sieve(const lst_index_t *index, uint64_t wanted, unsigned length)
{
    return (sieve_t){.index = index,
                     .filter = make_filter(index->alphabet, &index->tree, wanted, length)};
}

uint64_t lsti_count_passing(sieve_t *sieve, uint64_t first, uint64_t end);

/* The passing leaf that follows `skipped` others in [first, end), or NO_LEAF. `end` may lie beyond
 * the bucket if there is sure to be one. */
uint64_t lsti_next_passing(sieve_t *sieve, uint64_t first, uint64_t end, uint64_t skipped);

/* The last passing leaf in [first, end), or NO_LEAF. */
uint64_t lsti_last_passing(sieve_t *sieve, uint64_t first, uint64_t end);

#endif
