#include "construct/sort/anchor_sort.h"

#include "base/status.h"
#include "index/jump.h"
#include "index/sparse/anchors.h"

enum {
    POSITIONS_PER_STEP = 1 << 18, /* their text is still in the cache when they are counted */
    ALLOWANCE_PER_POSITION = 64,  /* symbols */
    NEAREST_CHECKPOINT = 32,      /* most comparisons end sooner, and need not wait for the cache */
};

static uint64_t partition_count(const anchors_t *anchors)
{
    return count_keys(anchors->sequences->alphabet, anchors->depth);
}

static uint64_t slice_start(const anchors_t *anchors, uint64_t slice)
{
    uint64_t positions = anchors->sequences->positions;
    return min_u64(round_up(positions * slice / anchors->slices, 64), positions);
}

/* Counts the anchors of [start, end) by partition, or if `dealing`, puts those of the partitions to
 * be dealt at the places that `counts` gives. */
SPECIALISED void visit_anchors(alphabet_t alphabet, bool dealing, const anchors_t *anchors,
                               uint64_t start, uint64_t end, uint64_t *counts)
{
    const uint64_t *marks = anchors->marks.at, first = anchors->first, dealt = anchors->end - first;
    const unsigned depth = anchors->depth;
    const bool may_be_short = anchors->rule.length == 0;
    text_t text = text_of(anchors->sequences);
    uint8_t *places = anchors->dealt.at;
    for (; start < end; start += 64)
        for (uint64_t left = marks[start / 64]; left; left &= left - 1) {
            uint64_t position = start + (unsigned)__builtin_ctzll(left);
            uint64_t word = may_be_short ? text_prefix(alphabet, text, position, depth).word
                                         : text_word(alphabet, text, position, depth);
            uint64_t partition = key_of(alphabet, word, depth);
            if (!dealing) {
                counts[partition]++;
            } else if (partition - first < dealt) {
                uint8_t *place = places + counts[partition]++ * DEALT_ANCHOR_BYTES;
                memcpy(place, &position, DEALT_ANCHOR_BYTES);
                prefetch(place + 64);
            }
        }
}

SPECIALISED lst_status_t visit_slice(bool dealing, const anchors_t *anchors, uint64_t slice,
                                     lst_error_t *error)
{
    const sequence_table_t *sequences = anchors->sequences;
    uint64_t *counts = anchors->counts + slice * partition_count(anchors),
             stop = slice_start(anchors, slice + 1);
    for (uint64_t start = slice_start(anchors, slice); start < stop; start += POSITIONS_PER_STEP) {
        uint64_t end = min_u64(start + POSITIONS_PER_STEP, stop);
        if (!dealing && anchors->rule.length > 0)
            lsti_mark_anchors(sequences->alphabet, &anchors->rule, text_of(sequences), start, end,
                              anchors->marks.at);
        if (is_dna(sequences->alphabet))
            visit_anchors(DNA, dealing, anchors, start, end, counts);
        else
            visit_anchors(PROTEIN, dealing, anchors, start, end, counts);
        TRY(lsti_meter_advance(anchors->meter, dealing ? 0 : end - start, error));
    }
    return LST_OK;
}

static lst_status_t count_slice(void *anchors, unsigned worker, uint64_t slice, lst_error_t *error)
{
    (void)worker;
    return visit_slice(false, anchors, slice, error);
}

static lst_status_t deal_slice(void *anchors, unsigned worker, uint64_t slice, lst_error_t *error)
{
    (void)worker;
    return visit_slice(true, anchors, slice, error);
}

lst_status_t lsti_find_anchors(anchors_t *anchors, lst_error_t *error)
{
    uint64_t positions = anchors->sequences->positions, partitions = partition_count(anchors);
    anchors->slices = (unsigned)min_u64(anchors->meter->options->threads, MOST_DEALERS);
    if (anchors->allowance == 0)
        anchors->allowance = (int_fast64_t)(positions * ALLOWANCE_PER_POSITION);
    anchors->cover_lock = (pthread_mutex_t)PTHREAD_MUTEX_INITIALIZER;
    if (!lsti_pages_reserve(&anchors->marks, positions / 8 + sizeof(uint64_t)) ||
        !lsti_pages_reserve(&anchors->matches, match_cache_bytes(positions)) ||
        !(anchors->counts = calloc(anchors->slices * partitions, sizeof *anchors->counts)) ||
        !(anchors->bounds = calloc(partitions + 1, sizeof *anchors->bounds)))
        return FAIL_MEMORY(error);
    TRY(lsti_meter_begin(anchors->meter, LST_PHASE_GROW, positions, error));
    TRY(lsti_pool_run(&anchors->meter->pool, anchors->slices, anchors->slices, count_slice, anchors,
                      error));
    for (uint64_t number = 0; number < partitions; number++) {
        anchors->bounds[number + 1] = anchors->bounds[number];
        for (unsigned slice = 0; slice < anchors->slices; slice++)
            anchors->bounds[number + 1] += anchors->counts[slice * partitions + number];
    }
    return LST_OK;
}

/* A partition is dealt once, so its counts can turn into the places where the slices write. */
lst_status_t lsti_deal_anchors(anchors_t *anchors, uint64_t first, uint64_t end, lst_error_t *error)
{
    if (anchors->grown.at)
        return LST_OK;
    uint64_t place = 0, partitions = partition_count(anchors);
    for (uint64_t number = first; number < end; number++)
        for (unsigned slice = 0; slice < anchors->slices; slice++) {
            uint64_t *count = &anchors->counts[slice * partitions + number];
            place += *count;
            *count = place - *count;
        }
    anchors->first = first;
    anchors->end = end;
    lsti_pages_free(&anchors->dealt);
    if (!lsti_pages_reserve(&anchors->dealt, place * DEALT_ANCHOR_BYTES + sizeof(uint64_t)))
        return FAIL_MEMORY(error);
    return lsti_pool_run(&anchors->meter->pool, anchors->slices, anchors->slices, deal_slice,
                         anchors, error);
}

typedef struct {
    anchors_t *anchors;
    match_cache_t cache;
    uint64_t steps;
    lst_error_t error; /* after a failure the comparisons only have to end */
} comparer_t;

static bool obtain_cover(comparer_t *comparer)
{
    anchors_t *anchors = comparer->anchors;
    thread_pool_t *pool = &anchors->meter->pool;
    pthread_mutex_lock(&anchors->cover_lock);
    if (!anchors->has_cover && lsti_meter_advance(anchors->meter, 0, &comparer->error) == LST_OK) {
        anchors->has_cover = lsti_build_cover(&anchors->cover, anchors->sequences, anchors->depth,
                                              anchors->meter, &comparer->error) == LST_OK;
        if (!anchors->has_cover)
            lsti_pool_fail(pool, &comparer->error);
    }
    pthread_mutex_unlock(&anchors->cover_lock);
    return anchors->has_cover;
}

/* For suffixes that are known to share more than a period of the cover. */
static uint32_t compare_deep(comparer_t *comparer, text_t text, uint64_t a, uint64_t b,
                             uint32_t known)
{
    anchors_t *anchors = comparer->anchors;
    if (comparer->error.status != LST_OK)
        return known;
    if (anchors->allowance > 0) {
        uint64_t more = lsti_text_shared_far(anchors->sequences->alphabet, text, a + known,
                                             b + known, UINT64_MAX);
        anchors->allowance -= (int_fast64_t)more;
        comparer->steps += more / word_codes(anchors->sequences->alphabet);
        return (uint32_t)(known + more);
    }
    if (!anchors->has_cover && !obtain_cover(comparer))
        return known;
    uint64_t shift = shift_to_samples(a, b);
    return (uint32_t)shift +
           lsti_shared_by_samples(&anchors->cover, a + shift, b + shift, &comparer->steps);
}

/* Compares the text, and returns what is known then: at least `enough` if the suffixes share it. */
SPECIALISED uint32_t compare_up_to(alphabet_t alphabet, comparer_t *comparer, text_t text,
                                   uint64_t a, uint64_t b, uint32_t known, uint64_t enough)
{
    uint64_t more =
        known < enough ? text_shared_far(alphabet, text, a + known, b + known, enough - known) : 0;
    comparer->steps += 1 + more / word_codes(alphabet);
    return known + (uint32_t)more;
}

static uint32_t compare_long(comparer_t *comparer, text_t text, uint64_t a, uint64_t b,
                             uint32_t known)
{
    const anchors_t *anchors = comparer->anchors;
    uint64_t enough = anchors->has_cover ? shift_to_samples(a, b) + 1 : COVER_PERIOD;
    known = compare_up_to(anchors->sequences->alphabet, comparer, text, a, b, known, enough);
    return known >= enough ? compare_deep(comparer, text, a, b, known) : known;
}

SPECIALISED uint32_t compare_anchors(alphabet_t alphabet, void *context, text_t text, uint64_t a,
                                     uint64_t b, uint32_t known)
{
    comparer_t *comparer = context;
    uint64_t checkpoint = round_up(a + known + NEAREST_CHECKPOINT, CHECKPOINT_SPACING);
    atomic_uint_fast64_t *slot = slot_of_match(comparer->cache, checkpoint, b - a);
    prefetch(slot);
    known = compare_up_to(alphabet, comparer, text, a, b, known, checkpoint - a);
    if (a + known < checkpoint)
        return known;
    uint32_t rest;
    if (!recall_match(slot, b - a, &rest)) {
        rest = compare_long(comparer, text, a, b, known) - known;
        if (comparer->error.status == LST_OK) /* or else it is too short */
            remember_match(slot, b - a, rest);
    }
    return known + rest;
}

lst_status_t lsti_sort_anchors(anchors_t *anchors, uint64_t partition, sort_scratch_t *scratch,
                               leaves_t *leaves, lst_error_t *error)
{
    size_t count = anchors->bounds[partition + 1] - anchors->bounds[partition];
    if (count == 0)
        return LST_OK;
    if (!vector_reserve(leaves, leaves->count + count + MERGE_OVERHANG))
        return FAIL_MEMORY(error);
    leaf_t *added = leaves->at + leaves->count;
    leaves->count += count;
    if (anchors->grown.at) {
        memcpy(added, (const leaf_t *)anchors->grown.at + anchors->bounds[partition],
               count * sizeof *added);
        added->shared = SHARED_UNKNOWN;
        return LST_OK;
    }
    const uint8_t *dealt =
        (const uint8_t *)anchors->dealt.at +
        (anchors->bounds[partition] - anchors->bounds[anchors->first]) * DEALT_ANCHOR_BYTES;
    for (size_t i = 0; i < count; i++)
        added[i].position = load_integer(dealt + i * DEALT_ANCHOR_BYTES, DEALT_ANCHOR_BYTES);

    comparer_t comparer = {
        .anchors = anchors,
        .cache = {anchors->matches.at, count_checkpoints(anchors->sequences->positions)}};
    text_t text = text_of(anchors->sequences);
    bool sorted =
        is_dna(anchors->sequences->alphabet)
            ? sort_suffixes(DNA, text, compare_anchors, &comparer, scratch, added, count)
            : sort_suffixes(PROTEIN, text, compare_anchors, &comparer, scratch, added, count);
    scratch->steps += comparer.steps;
    if (comparer.error.status != LST_OK)
        return FAIL(error, comparer.error.status, "%s", comparer.error.message);
    return sorted ? LST_OK : FAIL_MEMORY(error);
}

void lsti_anchors_free(anchors_t *anchors)
{
    lsti_pages_free(&anchors->marks);
    lsti_pages_free(&anchors->dealt);
    lsti_pages_free(&anchors->grown);
    lsti_pages_free(&anchors->matches);
    lsti_cover_free(&anchors->cover);
    free(anchors->counts);
    free(anchors->bounds);
    anchors->counts = anchors->bounds = NULL;
}
