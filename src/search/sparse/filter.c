#include "search/sparse/filter.h"

#include "index/bucket.h"

/* Leaves that are scanned for one step, and before the matrix is tried. */
enum { LEAVES_PER_STEP = 8, FIRST_LOOK = 128 };

/* Whether the bucket of a leaf has a matrix. */
static bool has_wavelet(sieve_t *sieve, uint64_t rank)
{
    const lst_index_t *index = sieve->index;
    if (!sieve->has_looked) {
        uint64_t position = min_u64(leaf_position(&index->tree, rank), index->tape.positions);
        uint64_t key =
            key_of(index->alphabet, word_at(index->alphabet, index->tape.symbols, position),
                   index->jump.depth);
        bucket_t bucket;
        if (key < count_keys(index->alphabet, index->jump.depth) &&
            lsti_open_bucket(index->alphabet, &index->tree, read_bucket(&index->jump, key),
                             &bucket))
            sieve->wavelet = bucket.contexts;
        sieve->has_looked = true;
    }
    return sieve->wavelet.record && rank - sieve->wavelet.first < sieve->wavelet.count;
}

static uint64_t count_in_wavelet(sieve_t *sieve, uint64_t first, uint64_t end)
{
    sieve->steps += sieve->filter.length;
    return lsti_wavelet_count(&sieve->wavelet, sieve->filter, first,
                              min_u64(end, sieve->wavelet.first + sieve->wavelet.count));
}

/* Damage must not lead out of the range. */
static uint64_t select_in_wavelet(sieve_t *sieve, uint64_t first, uint64_t end, uint64_t skipped)
{
    sieve->steps += sieve->filter.length;
    uint64_t rank = lsti_wavelet_select(&sieve->wavelet, sieve->filter, first, skipped);
    return rank >= first && rank < end ? rank : NO_LEAF;
}

uint64_t lsti_count_passing(sieve_t *sieve, uint64_t first, uint64_t end)
{
    if (sieve->filter.length == 0)
        return end - first;
    if (end - first > CROWD && has_wavelet(sieve, first))
        return count_in_wavelet(sieve, first, end);
    const tree_t tree = sieve->index->tree;
    const filter_t filter = sieve->filter;
    uint64_t count = 0;
    for (uint64_t rank = first; rank < end; rank++)
        count += fits(&tree, filter, rank);
    sieve->steps += (end - first) / LEAVES_PER_STEP;
    return count;
}

/* Returns NO_LEAF, with `*skipped` reduced, if the leaf is not in the range. */
static uint64_t scan_forwards(sieve_t *sieve, uint64_t first, uint64_t end, uint64_t *skipped)
{
    const tree_t tree = sieve->index->tree;
    const filter_t filter = sieve->filter;
    uint64_t rank = first, wanted = *skipped + 1;
    for (; rank < end && (wanted -= fits(&tree, filter, rank)) > 0;)
        rank++;
    sieve->steps += (rank - first) / LEAVES_PER_STEP;
    *skipped = wanted - 1;
    return rank < end ? rank : NO_LEAF;
}

uint64_t lsti_next_passing(sieve_t *sieve, uint64_t first, uint64_t end, uint64_t skipped)
{
    uint64_t stop = end - first <= CROWD ? end : skipped < FIRST_LOOK ? first + FIRST_LOOK : first;
    uint64_t rank = scan_forwards(sieve, first, stop, &skipped);
    if (rank != NO_LEAF || stop == end)
        return rank;
    if (!has_wavelet(sieve, stop))
        return scan_forwards(sieve, stop, min_u64(end, stop + CROWD), &skipped);
    return count_in_wavelet(sieve, stop, end) > skipped
               ? select_in_wavelet(sieve, stop, end, skipped)
               : NO_LEAF;
}

uint64_t lsti_last_passing(sieve_t *sieve, uint64_t first, uint64_t end)
{
    const tree_t tree = sieve->index->tree;
    uint64_t stop = end - first > CROWD && has_wavelet(sieve, first) ? end - FIRST_LOOK : first;
    uint64_t rank = end;
    while (rank > stop && !fits(&tree, sieve->filter, rank - 1))
        rank--;
    sieve->steps += (end - rank) / LEAVES_PER_STEP;
    if (rank > stop)
        return rank - 1;
    uint64_t count = stop > first ? count_in_wavelet(sieve, first, stop) : 0;
    return count > 0 ? select_in_wavelet(sieve, first, stop, count - 1) : NO_LEAF;
}
