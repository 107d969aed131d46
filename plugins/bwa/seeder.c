#include "seeder.h"

/* Reads are located together until they have so many places. That overlaps their cache misses, and
 * keeps the memory small however repetitive the block is. */
enum { PLACES_AT_ONCE = 256 };

struct block_seeder {
    const reference_t *reference;
    lst_seed_options_t options;
    uint64_t most_places; /* of one seed */
    lst_workspace_t *workspace;

    ARRAY(lst_query_t) reads;
    ARRAY(lst_seeds_t) seeds;
    size_t next, first_located, end_located;

    /* The reads that were located last. */
    ARRAY(size_t) starts; /* of each one's intervals, and the end of the last's */
    ARRAY(bwtintv_t) intervals;
    ARRAY(lst_slice_t) slices;
    ARRAY(lst_hit_t) hits;
    ARRAY(seed_place_t) places;
};

/* Where bwa takes 0 to leave a round out, the library would take its default. */
static lst_seed_options_t translate(const mem_opt_t *options)
{
    /* In float and rounded like this, the length is bwa's own for every -k and -r. */
    uint64_t length = (uint64_t)((float)options->min_seed_len * options->split_factor + .499);
    return (lst_seed_options_t){.size = sizeof(lst_seed_options_t),
                                .min_length = (uint64_t)options->min_seed_len,
                                .reseed_length =
                                    options->split_width == 0 ? UINT64_MAX : length + (length == 0),
                                .reseed_count = (uint64_t)options->split_width,
                                .tile_count = options->max_mem_intv + (options->max_mem_intv == 0)};
}

block_seeder_t *seeder_new(const reference_t *reference, const mem_opt_t *options)
{
    block_seeder_t *seeder = allocate(1, sizeof *seeder);
    seeder->reference = reference;
    seeder->options = translate(options);
    seeder->most_places = (uint64_t)options->max_occ;
    MUST(lst->workspace_new(reference->index, &seeder->workspace, &error));
    array_reserve(&seeder->intervals, 1); /* never NULL */
    return seeder;
}

void seeder_free(block_seeder_t *seeder)
{
    lst->workspace_free(seeder->workspace);
    free(seeder->reads.at);
    free(seeder->seeds.at);
    free(seeder->starts.at);
    free(seeder->intervals.at);
    free(seeder->slices.at);
    free(seeder->hits.at);
    free(seeder->places.at);
    free(seeder);
}

void seeder_seed_block(block_seeder_t *seeder, const bseq1_t *reads, size_t count)
{
    array_resize(&seeder->reads, count);
    array_resize(&seeder->seeds, count * LST_ROUNDS);
    for (size_t i = 0; i < count; i++)
        seeder->reads.at[i] = (lst_query_t){reads[i].seq, (uint64_t)reads[i].l_seq};
    MUST(lst->seed_rounds(seeder->workspace, seeder->reads.at, count, &seeder->options,
                          seeder->seeds.at, &error));
    seeder->next = seeder->end_located = 0;
}

/* Of more than -c occurrences bwa takes -c, evenly spaced. They are picked here, and bwa is told
 * of just one more than -c: it still sees a repeat, but steps through the places one by one. */
static void add_seed(block_seeder_t *seeder, const lst_match_t *match)
{
    uint64_t limit = seeder->most_places;
    bool sampled = match->count > limit;
    lst_slice_t slice = {match, 0, sampled ? match->count / limit : 1,
                         sampled ? limit : match->count};
    bwtintv_t interval = {.x = {seeder->hits.count, 0, slice.count + sampled},
                          .info = match->start << 32 | match->end};
    array_push(&seeder->slices, slice);
    array_push(&seeder->intervals, interval);
    seeder->hits.count += slice.count;
}

static void locate_slices(block_seeder_t *seeder)
{
    const reference_t *reference = seeder->reference;
    array_reserve(&seeder->hits, seeder->hits.count);
    array_resize(&seeder->places, seeder->hits.count);
    const lst_hit_t *hits = seeder->hits.at;
    MUST(lst->locate_batch(reference->index, seeder->slices.at, seeder->slices.count,
                           seeder->hits.at, &error));
    for (size_t hit = 0; hit < seeder->hits.count; hit++)
        __builtin_prefetch(&reference->layout.anns[hits[hit].sequence]);
    for (size_t i = 0, hit = 0; i < seeder->slices.count; i++) {
        const lst_slice_t *slice = &seeder->slices.at[i];
        uint64_t length = slice->match->end - slice->match->start;
        for (size_t end = hit + slice->count; hit < end; hit++) {
            uint64_t position = reference_position(reference, &hits[hit], length);
            seeder->places.at[hit] = (seed_place_t){position, hits[hit].sequence};
            prefetch_bases(reference, position);
        }
    }
}

static void locate_more(block_seeder_t *seeder)
{
    seeder->intervals.count = seeder->slices.count = seeder->hits.count = seeder->starts.count = 0;
    seeder->first_located = seeder->end_located;
    array_push(&seeder->starts, 0);
    while (seeder->end_located < seeder->reads.count && seeder->hits.count < PLACES_AT_ONCE) {
        const lst_seeds_t *rounds = &seeder->seeds.at[seeder->end_located++ * LST_ROUNDS];
        for (const lst_seeds_t *round = rounds; round < rounds + LST_ROUNDS; round++)
            for (size_t i = 0; i < round->count; i++)
                add_seed(seeder, &round->seeds[i]);
        array_push(&seeder->starts, seeder->intervals.count);
    }
    locate_slices(seeder);
}

read_seeds_t seeder_next(block_seeder_t *seeder)
{
    if (seeder->next == seeder->end_located)
        locate_more(seeder);
    const size_t *start = &seeder->starts.at[seeder->next++ - seeder->first_located];
    return (read_seeds_t){seeder->intervals.at + *start, start[1] - *start, seeder->places.at};
}
