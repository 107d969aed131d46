/* Mappability: checking the question, choosing between searches and a census, and reporting. */
#include "mappability/mappability.h"

#include "base/sort.h"
#include "base/vector.h"
#include "mappability/census.h"
#include "mappability/searches.h"

#include <inttypes.h>

typedef struct {
    work_t *work;
    VECTOR(lst_region_t) regions; /* where k-mers may start: sorted, and apart from each other */
    uint64_t starts;              /* their total length */
    /* The hits are in one of these two. The first has those of the regions, one after another. */
    uint64_t *searched;
    census_t census;
} track_t;

/* ---- Regions ---- */

/* Leaves out the starts whose k-mers would pass the end of the sequence. */
static lst_status_t add_region(track_t *track, lst_region_t region, bool is_whole,
                               lst_error_t *error)
{
    const work_t *work = track->work;
    lst_sequence_t sequence;
    TRY(lst_index_sequence(work->index, region.sequence, &sequence, error));
    if (is_whole)
        region.end = sequence.length;
    if (region.start > region.end || region.end > sequence.length)
        return FAIL(error, LST_ERR_ARGUMENT,
                    "%s: [%" PRIu64 ", %" PRIu64 ") is not within the %" PRIu64
                    " symbols of %.200s",
                    work->index->name, region.start, region.end, sequence.length, sequence.name);
    if (region.start == region.end || region.start + work->length > sequence.length)
        return LST_OK;
    region.end = min_u64(region.end, sequence.length - work->length + 1);
    return vector_push(&track->regions, region) ? LST_OK : FAIL_MEMORY(error);
}

static bool region_precedes(const void *first, const void *second, const void *context)
{
    (void)context;
    const lst_region_t *a = first, *b = second;
    return a->sequence != b->sequence ? a->sequence < b->sequence : a->start < b->start;
}

static void join_regions(track_t *track)
{
    lst_region_t *regions = track->regions.at;
    size_t count = 1;
    for (size_t i = 1; i < track->regions.count; i++) {
        lst_region_t *last = &regions[count - 1];
        if (regions[i].sequence == last->sequence && regions[i].start <= last->end)
            last->end = max_u64(last->end, regions[i].end);
        else
            regions[count++] = regions[i];
    }
    track->regions.count = count;
}

static lst_status_t choose_regions(track_t *track, lst_error_t *error)
{
    const lst_mappability_options_t *options = &track->work->options;
    const lst_region_t *given = options->regions;
    uint64_t asked = given ? options->region_count : track->work->index->header.sequences;
    for (uint64_t i = 0; i < asked; i++)
        TRY(add_region(track, given ? given[i] : (lst_region_t){.sequence = i}, !given, error));
    size_t count = track->regions.count;
    if (given && count > 1) {
        if (!vector_reserve(&track->regions, 2 * count))
            return FAIL_MEMORY(error);
        merge_sort(track->regions.at, track->regions.at + count, count, sizeof *given,
                   region_precedes, NULL);
        join_regions(track);
    }
    for (size_t i = 0; i < track->regions.count; i++)
        track->starts += track->regions.at[i].end - track->regions.at[i].start;
    return LST_OK;
}

static span_t span_of(const track_t *track, const lst_region_t *region)
{
    uint64_t origin = sequence_span(track->work->index, region->sequence).start;
    return (span_t){origin + region->start, origin + region->end};
}

/* ---- Counting ---- */

/* A hit with E mismatches has an exact piece of K / (E + 1) symbols, which the trie must find. */
static bool trie_is_of_use(const work_t *work)
{
    const lst_index_t *index = work->index;
    uint32_t mismatches = work->options.mismatches;
    if (!index->kind->has_anchors || work->length / (mismatches + 1) >= index->stats.min_length)
        return index->kind->has_trie;
    lsti_warn(work->options.note, work->options.context,
              "%s is a %s index for matches of at least %" PRIu64 " symbols, too long for %" PRIu64
              "-mers with %" PRIu32 " mismatch%s; sorting its k-mers in memory",
              index->name, index->kind->name, index->stats.min_length, work->length, mismatches,
              mismatches == 1 ? "" : "es");
    return false;
}

/* Each mismatch makes a search about four times as slow. */
static bool has_few_starts(const track_t *track)
{
    const work_t *work = track->work;
    uint64_t cost = work->tuning.search_cost << 2 * work->options.mismatches;
    return track->starts * cost <= work->index->stats.symbols;
}

static lst_status_t search_regions(track_t *track, lst_error_t *error)
{
    uint64_t *next = track->searched = malloc(track->starts * sizeof *track->searched);
    if (!next)
        return FAIL_MEMORY(error);
    for (size_t i = 0; i < track->regions.count; i++)
        for (span_t span = span_of(track, &track->regions.at[i]); span.start < span.end;)
            *next++ = span.start++;
    bool gave_up;
    TRY(lsti_search_kmers(track->work, track->searched, track->starts, &gave_up, error));
    if (gave_up) {
        free(track->searched);
        track->searched = NULL;
    }
    return LST_OK;
}

static lst_status_t count_hits(track_t *track, lst_error_t *error)
{
    if (track->starts == 0)
        return LST_OK;
    if (trie_is_of_use(track->work) && has_few_starts(track))
        TRY(search_regions(track, error));
    return track->searched ? LST_OK : lsti_take_census(&track->census, track->work, error);
}

/* ---- Reporting ---- */

/* `place` is a position, or after searches a number among the starts. */
static inline uint64_t hits_at(const track_t *track, uint64_t place)
{
    return track->searched ? track->searched[place] : census_hits(&track->census, place);
}

static lst_status_t report(const track_t *track, lst_mappability_fn receive, void *context,
                           lst_error_t *error)
{
    uint64_t place = 0;
    for (size_t i = 0; i < track->regions.count; i++) {
        const lst_region_t *region = &track->regions.at[i];
        if (!track->searched)
            place = span_of(track, region).start;
        for (uint64_t start = region->start, end; start < region->end; start = end) {
            uint64_t hits = hits_at(track, place++);
            for (end = start + 1; end < region->end && hits_at(track, place) == hits; end++)
                place++;
            if (hits > 0 &&
                receive(context, &(lst_region_t){region->sequence, start, end}, hits) != 0)
                return FAIL(error, LST_ERR_CANCELLED, "the listing was cancelled");
        }
    }
    return LST_OK;
}

/* ---- The call ---- */

static lst_status_t check_question(const work_t *work, lst_error_t *error)
{
    const lst_mappability_options_t *options = &work->options;
    if (work->length < 1 || work->length > LST_MAX_MAPPABILITY_LENGTH)
        return FAIL(error, LST_ERR_ARGUMENT,
                    "mappability takes a length from 1 to %d, not %" PRIu64,
                    LST_MAX_MAPPABILITY_LENGTH, work->length);
    if (options->mismatches > LST_MAX_MAPPABILITY_MISMATCHES)
        return FAIL(error, LST_ERR_ARGUMENT, "mappability allows up to %d mismatches, not %" PRIu32,
                    LST_MAX_MAPPABILITY_MISMATCHES, options->mismatches);
    if (options->strand > LST_STRAND_FORWARD)
        return FAIL(error, LST_ERR_ARGUMENT,
                    "mappability counts hits on both strands, or on the forward one");
    if (work->index->header.positions - work->index->header.sequences > LST_MAX_MAPPABILITY_SYMBOLS)
        return FAIL(error, LST_ERR_LIMIT, "%s: mappability takes at most %" PRIu64 " symbols",
                    work->index->name, LST_MAX_MAPPABILITY_SYMBOLS);
    return lsti_require(work->index, LST_CAN_START_ANYWHERE, "mappability", error);
}

lst_status_t lsti_start_mappability(work_t *work, const lst_index_t *index, uint64_t length,
                                    const lst_mappability_options_t *options, lst_error_t *error)
{
    *work = (work_t){
        .index = index,
        .length = length,
        .tuning = {.bucket_kmers = 1 << 15,
                   .pass_kmers = 1 << 25,
                   .split_cost = 12,
                   .crowd_cost = 12,
                   .search_cost = 32},
        .pool = IDLE_POOL,
    };
    TRY(lsti_read_options(&work->options, sizeof work->options, options, error));
    work->options.threads = min_u64(max_u64(work->options.threads, 1), MOST_THREADS);
    return check_question(work, error);
}

lst_status_t lsti_run_mappability(work_t *work, lst_mappability_fn receive, void *context,
                                  lst_error_t *error)
{
    track_t track = {.work = work};
    lst_status_t status = choose_regions(&track, error);
    if (status == LST_OK)
        status = count_hits(&track, error);
    if (status == LST_OK)
        status = report(&track, receive, context, error);
    vector_free(&track.regions);
    free(track.searched);
    lsti_census_free(&track.census);
    return status;
}

lst_status_t lst_mappability(const lst_index_t *index, uint64_t length,
                             const lst_mappability_options_t *options, lst_mappability_fn receive,
                             void *context, lst_error_t *error)
{
    if (!receive)
        return FAIL(error, LST_ERR_ARGUMENT, "mappability needs a function to receive it");
    work_t work;
    TRY(lsti_start_mappability(&work, index, length, options, error));
    return lsti_run_mappability(&work, receive, context, error);
}
