#include "search/sparse/filter.h"

#include "base/processor.h"
#include "index/bucket.h"

enum {
    LEAVES_PER_STEP = 8,
    /* So many are scanned before the matrix is tried: about as many as one answer of its takes. */
    FIRST_LOOK = 384,
};

/* Scans `count` leaves, forwards or backwards, until `*wanted` more have passed. Returns how many
 * it has left behind. */
SPECIALISED uint64_t scan_leaves(context_reader_t reader, filter_t filter, uint64_t count,
                                 uint64_t *wanted)
{
    uint64_t done = 0, left = *wanted;
    for (; done + 4 <= count; done += 4) {
        context_reader_t ahead = reader;
        uint64_t passing = 0;
#pragma GCC unroll 4
        for (int i = 0; i < 4; i++, ahead.bit += ahead.step)
            passing += fits(&ahead, filter);
        if (passing >= left)
            break;
        left -= passing;
        reader = ahead;
    }
    for (; done < count && (left -= fits(&reader, filter)) > 0; reader.bit += reader.step)
        done++;
    *wanted = left;
    return done;
}

FOR_NEWER_PROCESSORS static uint64_t
scan_newer(const context_reader_t *reader, const filter_t *filter, uint64_t count, uint64_t *wanted)
{
    return scan_leaves(*reader, *filter, count, wanted);
}

static uint64_t scan(sieve_t *sieve, uint64_t rank, uint64_t count, bool backwards,
                     uint64_t *wanted)
{
    context_reader_t reader = read_contexts(&sieve->index->tree, rank);
    reader.step = backwards ? -reader.step : reader.step;
    uint64_t done = has_newer_processor() ? scan_newer(&reader, &sieve->filter, count, wanted)
                                          : scan_leaves(reader, sieve->filter, count, wanted);
    sieve->steps += done / LEAVES_PER_STEP;
    return done;
}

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
    uint64_t rank =
        lsti_wavelet_select(&sieve->wavelet, sieve->filter, first,
                            min_u64(end, sieve->wavelet.first + sieve->wavelet.count), skipped);
    return rank >= first && rank < end ? rank : NO_LEAF;
}

uint64_t lsti_count_passing(sieve_t *sieve, uint64_t first, uint64_t end)
{
    if (sieve->filter.length == 0)
        return end - first;
    if (end - first > CROWD && has_wavelet(sieve, first))
        return count_in_wavelet(sieve, first, end);
    uint64_t left = UINT64_MAX;
    scan(sieve, first, end - first, false, &left);
    return UINT64_MAX - left;
}

/* Returns NO_LEAF, with `*skipped` reduced, if the leaf is not in the range. */
static uint64_t scan_forwards(sieve_t *sieve, uint64_t first, uint64_t end, uint64_t *skipped)
{
    uint64_t wanted = *skipped + 1, rank = first + scan(sieve, first, end - first, false, &wanted);
    *skipped = wanted - 1;
    return rank < end ? rank : NO_LEAF;
}

uint64_t lsti_next_passing(sieve_t *sieve, uint64_t first, uint64_t end, uint64_t skipped)
{
    uint64_t stop = end - first <= CROWD       ? end
                    : skipped < FIRST_LOOK / 4 ? first + FIRST_LOOK
                                               : first;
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
    uint64_t stop = end - first > CROWD ? end - FIRST_LOOK : first;
    uint64_t rank = end - scan(sieve, end - 1, end - stop, true, &(uint64_t){1});
    if (rank == stop && stop > first && !has_wavelet(sieve, first)) {
        rank -= scan(sieve, stop - 1, stop - first, true, &(uint64_t){1});
        stop = first;
    }
    if (rank > stop)
        return rank - 1;
    uint64_t count = stop > first ? count_in_wavelet(sieve, first, stop) : 0;
    return count > 0 ? select_in_wavelet(sieve, first, stop, count - 1) : NO_LEAF;
}
