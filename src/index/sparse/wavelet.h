/* A wavelet matrix of the contexts of one crowded bucket. It counts the leaves of a range that pass
 * a filter, and finds the n-th of them, without visiting them.
 *
 *     | CODE_CONTEXTS | zeros of each level: 4 bytes | level | level | ...
 *     level           blocks of  | ones before the block: 4 bytes | 128 bits |
 *
 * Level 0 has a bit for each leaf, by rank. Each further level has the leaves in the order of the
 * one before, those with a 0 there first. The symbols of a context come nearest first, each as a
 * level that says whether it is there, and then its bits from the highest down. */
#ifndef LSTRIE_INDEX_SPARSE_WAVELET_H
#define LSTRIE_INDEX_SPARSE_WAVELET_H

#include "base/vector.h"
#include "index/sparse/flanks.h"

/* A bucket gets a matrix if more leaves than this share a core. So many take about as long to scan
 * as the matrix takes to miss the cache once on each level. */
enum { CROWD = 512 };

typedef struct {
    const uint8_t *record; /* NULL if the bucket has none */
    uint64_t first, count; /* the bucket's leaves */
    alphabet_t alphabet;
    unsigned context_length;
} wavelet_t;

/* The size of the record. */
uint64_t lsti_wavelet_bytes(const wavelet_t *wavelet);

/* Appends the record for `wavelet->count` contexts, which are reordered. `spare` has room for as
 * many. False if memory runs out. */
bool lsti_write_wavelet(const wavelet_t *wavelet, uint64_t *contexts, uint64_t *spare,
                        bytes_t *records);

/* Ranks are the index's own. Damage can make these wrong, but not read outside the record. */
uint64_t lsti_wavelet_count(const wavelet_t *wavelet, filter_t filter, uint64_t first,
                            uint64_t end);

/* The rank of passing leaf `number`, counted from 0 at `first`; it must lie before `end`. */
uint64_t lsti_wavelet_select(const wavelet_t *wavelet, filter_t filter, uint64_t first,
                             uint64_t end, uint64_t number);

#endif
