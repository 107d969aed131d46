#include "search/locate.h"

#include "search/collection/matches.h"

#include <lstrie/search.h>

/* So many bisect the sequences in step, which overlaps their cache misses. */
enum { HITS_AT_ONCE = 64 };

/* A collection sorts so many places without allocating. */
enum { FEW_PLACES = 1024 };

static inline uint64_t step_of(const lst_slice_t *slice)
{
    return max_u64(slice->step, 1);
}

static bool lies_within_match(const lst_slice_t *slice)
{
    uint64_t total = slice->match->count, span;
    return slice->first < total &&
           !__builtin_mul_overflow(slice->count - 1, step_of(slice), &span) &&
           span < total - slice->first;
}

/* Hits whose places are known, in `start`, and whose sequences are yet to be found. */
static lst_status_t resolve_hits(const lst_index_t *index, lst_hit_t *hits, size_t count,
                                 lst_error_t *error)
{
    for (size_t first = 0; first < count; first += HITS_AT_ONCE) {
        lst_hit_t *end = hits + min_u64(first + HITS_AT_ONCE, count);
        for (uint64_t left = index->header.sequences; left > 1; left -= left / 2)
            for (lst_hit_t *hit = hits + first; hit < end; hit++)
                hit->sequence += choose(index->sequences[hit->sequence + left / 2].start <=
                                            position_at(hit->start),
                                        left / 2, 0);
        for (lst_hit_t *hit = hits + first; hit < end; hit++)
            TRY(hit_in_sequence(index, hit->sequence, hit->start, hit, error));
    }
    return LST_OK;
}

/* Not inlined, so that other kinds do without its large frame. */
__attribute__((noinline)) static lst_status_t locate_in_collection(const lst_index_t *index,
                                                                   const lst_slice_t *slice,
                                                                   lst_hit_t *hits,
                                                                   lst_error_t *error)
{
    uint64_t few[PLACES_ROOM * FEW_PLACES];
    uint64_t wanted = slice->first + (slice->count - 1) * step_of(slice) + 1;
    uint64_t *places = wanted <= FEW_PLACES ? few : malloc(PLACES_ROOM * wanted * sizeof *places);
    if (!places)
        return FAIL_MEMORY(error);
    lsti_first_places(index, NULL, slice->match, wanted, places);
    for (uint64_t i = 0; i < slice->count; i++)
        hits[i] = (lst_hit_t){.start = places[slice->first + i * step_of(slice)]};
    if (places != few)
        free(places);
    return LST_OK;
}

static inline lst_status_t locate_slice(const lst_index_t *index, const lst_slice_t *slice,
                                        lst_hit_t *hits, lst_error_t *error)
{
    TRY(check_match(index, slice->match, error));
    if (!lies_within_match(slice))
        return FAIL(error, LST_ERR_ARGUMENT, "a slice asks for more hits than its match has");
    if (UNLIKELY(index->kind->has_forks) && slice->match->count > 1)
        return locate_in_collection(index, slice, hits, error);
    occurrences_t occurrences;
    start_occurrences(&occurrences, index, slice->match);
    for (uint64_t i = 0, number = slice->first; i < slice->count; i++, number += step_of(slice))
        hits[i] = (lst_hit_t){.start = place_of(&occurrences, number)};
    return LST_OK;
}

lst_status_t lst_locate_batch(const lst_index_t *index, const lst_slice_t *slices, size_t count,
                              lst_hit_t *hits, lst_error_t *error)
{
    size_t done = 0;
    for (size_t i = 0, asked = 0; i < count; i++) {
        for (size_t stop = end_of_burst(i, count); asked < stop; asked++)
            if (slices[asked].count > 0)
                prefetch_occurrence(&index->tree, slices[asked].match, slices[asked].first);
        if (slices[i].count == 0)
            continue;
        TRY(locate_slice(index, &slices[i], hits + done, error));
        done += slices[i].count;
    }
    return resolve_hits(index, hits, done, error);
}

lst_status_t lst_locate(const lst_index_t *index, const lst_slice_t *slice, lst_hit_t *hits,
                        lst_error_t *error)
{
    return lst_locate_batch(index, slice, 1, hits, error);
}
