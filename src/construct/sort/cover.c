#include "construct/sort/cover.h"

#include "base/sort.h"
#include "base/status.h"
#include "construct/sort/suffix_sort.h"
#include "index/jump.h"

enum { SAMPLES_PER_REPORT = 1 << 16 };

static inline uint64_t sample_position(uint64_t sample)
{
    uint64_t member = sample % COVER_SIZE;
    return sample / COVER_SIZE * COVER_PERIOD +
           (member < COVER_ROOT ? member : (member - COVER_ROOT + 1) * COVER_ROOT);
}

static inline uint64_t sample_at(uint64_t position)
{
    uint64_t remainder = position % COVER_PERIOD;
    return position / COVER_PERIOD * COVER_SIZE +
           (remainder < COVER_ROOT ? remainder : remainder / COVER_ROOT + COVER_ROOT - 1);
}

/* Samples that are not told apart yet, by their places in the order. */
typedef struct {
    uint32_t first, count;
} tie_t;

typedef VECTOR(tie_t) ties_t;

typedef struct {
    const sequence_table_t *sequences;
    meter_t *meter;
    cover_t *cover;
    uint64_t samples;                 /* gaps included */
    uint32_t *ranks, *order, *shared; /* a tied sample has the rank of the first of its tie */
    ties_t ties, next_ties;
    uint64_t *bounds;
    leaves_t leaves;
    sort_scratch_t scratch;
    VECTOR(uint64_t) keys;
    uint64_t unreported;
} cover_builder_t;

static lst_status_t stay_responsive(cover_builder_t *builder, uint64_t samples, lst_error_t *error)
{
    builder->cover->steps += samples;
    if ((builder->unreported += samples) < SAMPLES_PER_REPORT)
        return LST_OK;
    builder->unreported = 0;
    return lsti_meter_advance(builder->meter, 0, error);
}

static bool is_symbol(const cover_builder_t *builder, uint64_t sample)
{
    uint64_t position = sample_position(sample);
    return position < builder->sequences->positions &&
           code_at(builder->sequences->alphabet, text_of(builder->sequences), position) != GAP;
}

static uint64_t partition_of(const cover_builder_t *builder, uint64_t sample, unsigned depth)
{
    alphabet_t alphabet = builder->sequences->alphabet;
    return key_of(
        alphabet,
        text_prefix(alphabet, text_of(builder->sequences), sample_position(sample), depth).word,
        depth);
}

/* Leaves the start of each partition in `bounds`, and the end of the last. */
static void deal_samples(const cover_builder_t *builder, unsigned depth, uint64_t partitions)
{
    for (uint64_t sample = 0; sample < builder->samples; sample++)
        if (is_symbol(builder, sample))
            builder
                ->bounds[builder->ranks[sample] = (uint32_t)partition_of(builder, sample, depth)]++;
    for (uint64_t number = 1; number <= partitions; number++)
        builder->bounds[number] += builder->bounds[number - 1];
    for (uint64_t sample = builder->samples; sample-- > 0;)
        if (is_symbol(builder, sample))
            builder->order[--builder->bounds[builder->ranks[sample]]] = (uint32_t)sample;
}

/* Samples that share more than a period are a tie, and so the sample a period on is no gap. */
SPECIALISED uint32_t compare_period(alphabet_t alphabet, void *steps, text_t text, uint64_t a,
                                    uint64_t b, uint32_t known)
{
    if (known == SHARED_ENOUGH)
        return known;
    uint64_t more = text_shared_far(alphabet, text, a + known, b + known, COVER_PERIOD + 1 - known);
    *(uint64_t *)steps += 1 + more / word_codes(alphabet);
    return known + more > COVER_PERIOD ? SHARED_ENOUGH : (uint32_t)(known + more);
}

/* Ranks the samples from `first` up to `end` of the order as equal. */
static bool rank_together(cover_builder_t *builder, uint64_t first, uint64_t end)
{
    for (uint64_t place = first; place < end; place++)
        builder->ranks[builder->order[place]] = (uint32_t)first;
    return end - first == 1 ||
           vector_push(&builder->next_ties, (tie_t){(uint32_t)first, (uint32_t)(end - first)});
}

static bool sort_partition(cover_builder_t *builder, uint64_t first, size_t count)
{
    alphabet_t alphabet = builder->sequences->alphabet;
    text_t text = text_of(builder->sequences);
    if (!vector_reserve(&builder->leaves, count + MERGE_OVERHANG) || !builder->leaves.at)
        return false;
    leaf_t *leaves = builder->leaves.at;
    for (size_t i = 0; i < count; i++)
        leaves[i].position = sample_position(builder->order[first + i]);
    uint64_t *steps = &builder->cover->steps;
    if (!(is_dna(alphabet)
              ? sort_suffixes(DNA, text, compare_period, steps, &builder->scratch, leaves, count)
              : sort_suffixes(PROTEIN, text, compare_period, steps, &builder->scratch, leaves,
                              count)))
        return false;
    for (size_t i = 0, start = 0; i < count; i++) {
        builder->order[first + i] = (uint32_t)sample_at(leaves[i].position);
        builder->shared[first + i] = leaves[i].shared;
        if (i + 1 < count && leaves[i + 1].shared == SHARED_ENOUGH)
            continue;
        if (!rank_together(builder, first + start, first + i + 1))
            return false;
        start = i + 1;
    }
    return true;
}

/* Orders a tie by the ranks of the samples `ahead` further on. */
static bool split_tie(cover_builder_t *builder, tie_t tie, uint64_t ahead)
{
    if (!vector_reserve(&builder->keys, 2 * (size_t)tie.count))
        return false;
    uint64_t *keys = builder->keys.at;
    uint32_t *order = builder->order + tie.first;
    for (uint32_t i = 0; i < tie.count; i++)
        keys[i] = (uint64_t)builder->ranks[order[i] + ahead] << 32 | order[i];
    lsti_sort_numbers(keys, keys + tie.count, tie.count, 32);
    for (uint32_t i = 0, start = 0; i < tie.count; i++) {
        order[i] = (uint32_t)keys[i];
        if (i + 1 < tie.count && keys[i + 1] >> 32 == keys[i] >> 32)
            continue;
        if (!rank_together(builder, tie.first + start, tie.first + i + 1))
            return false;
        start = i + 1;
    }
    return true;
}

static lst_status_t sort_samples(cover_builder_t *builder, uint64_t partitions, lst_error_t *error)
{
    for (uint64_t number = 0; number < partitions; number++) {
        uint64_t first = builder->bounds[number], count = builder->bounds[number + 1] - first;
        if (count > 0 && !sort_partition(builder, first, count))
            return FAIL_MEMORY(error);
        TRY(stay_responsive(builder, count, error));
    }
    for (uint64_t ahead = COVER_SIZE; builder->next_ties.count > 0; ahead *= 2) {
        ties_t emptied = {builder->ties.at, 0, builder->ties.capacity};
        builder->ties = builder->next_ties;
        builder->next_ties = emptied;
        for (size_t i = 0; i < builder->ties.count; i++) {
            if (!split_tie(builder, builder->ties.at[i], ahead))
                return FAIL_MEMORY(error);
            TRY(stay_responsive(builder, builder->ties.at[i].count, error));
        }
    }
    return LST_OK;
}

/* Completes what neighbours share, as Kasai and others do: a period further on, a sample shares at
 * most a period less with the one before it. */
static lst_status_t measure_neighbours(cover_builder_t *builder, lst_error_t *error)
{
    alphabet_t alphabet = builder->sequences->alphabet;
    uint32_t known[COVER_SIZE] = {0};
    for (uint64_t sample = 0; sample < builder->samples; sample++) {
        uint32_t rank = is_symbol(builder, sample) ? builder->ranks[sample] : 0,
                 *from = &known[sample % COVER_SIZE];
        uint32_t shared = rank > 0 ? builder->shared[rank] : 0;
        if (shared >= SHARED_ENOUGH) {
            uint64_t a = sample_position(sample) + *from,
                     b = sample_position(builder->order[rank - 1]) + *from;
            text_t text = text_of(builder->sequences);
            uint64_t more = lsti_text_shared_far(alphabet, text, a, b, UINT64_MAX);
            builder->shared[rank] = shared = *from + (uint32_t)more;
            builder->cover->steps += more / word_codes(alphabet);
        }
        *from = shared > COVER_PERIOD ? shared - COVER_PERIOD : 0;
        TRY(stay_responsive(builder, 1, error));
    }
    return LST_OK;
}

/* The order lies where the inner nodes of the tree of minima will. */
static lst_status_t build(cover_builder_t *builder, unsigned depth, lst_error_t *error)
{
    cover_t *cover = builder->cover;
    uint64_t partitions = count_keys(builder->sequences->alphabet, depth);
    if (!(builder->bounds = calloc(partitions + 1, sizeof *builder->bounds)) ||
        !lsti_pages_reserve(&cover->ranks, builder->samples * sizeof(uint32_t)) ||
        !lsti_pages_reserve(&cover->shared, 2 * builder->samples * sizeof(uint32_t)))
        return FAIL_MEMORY(error);
    builder->ranks = cover->ranks.at;
    builder->order = cover->shared.at;
    deal_samples(builder, depth, partitions);
    cover->count = builder->bounds[partitions];
    builder->shared = builder->order + cover->count;
    TRY(sort_samples(builder, partitions, error));
    TRY(measure_neighbours(builder, error));
    uint32_t *tree = cover->shared.at;
    for (uint64_t node = cover->count; node-- > 1;)
        tree[node] = (uint32_t)min_u64(tree[2 * node], tree[2 * node + 1]);
    return LST_OK;
}

lst_status_t lsti_build_cover(cover_t *cover, const sequence_table_t *sequences, unsigned depth,
                              meter_t *meter, lst_error_t *error)
{
    cover_builder_t builder = {sequences, meter, cover,
                               .samples =
                                   divide_up(sequences->positions, COVER_PERIOD) * COVER_SIZE};
    lst_status_t status = build(&builder, depth, error);
    free(builder.bounds);
    vector_free(&builder.ties);
    vector_free(&builder.next_ties);
    vector_free(&builder.leaves);
    vector_free(&builder.keys);
    lsti_sort_scratch_free(&builder.scratch);
    return status;
}

void lsti_cover_free(cover_t *cover)
{
    lsti_pages_free(&cover->ranks);
    lsti_pages_free(&cover->shared);
}

uint32_t lsti_shared_by_samples(const cover_t *cover, uint64_t a, uint64_t b, uint64_t *steps)
{
    const uint32_t *ranks = cover->ranks.at, *tree = cover->shared.at;
    uint64_t one = ranks[sample_at(a)], other = ranks[sample_at(b)], least = UINT32_MAX;
    uint64_t low = cover->count + min_u64(one, other) + 1,
             high = cover->count + max_u64(one, other) + 1;
    for (; low < high; low = (low + 1) / 2, high /= 2, ++*steps)
        least = min_u64(least, min_u64(tree[low], tree[high - 1]));
    return (uint32_t)least;
}
