#include "seeder.h"

#include <string.h>

/* One round's seeds of a whole block. Those of read r are matches[firsts[r]] to before
 * matches[firsts[r + 1]]. */
typedef struct {
    ARRAY(lst_match_t) matches;
    ARRAY(size_t) firsts;
} round_seeds_t;

struct seeder {
    const reference_t *reference;
    const mem_opt_t *options;
    lst_workspace_t *workspace;

    ARRAY(lst_query_t) reads;
    round_seeds_t rounds[ROUNDS];

    /* The batch that is being put to the plugin, and its answers. */
    ARRAY(lst_query_t) queries;
    ARRAY(lst_reseed_t) reseeds;
    ARRAY(lst_seeds_t) lists;

    /* The read that was located last. */
    ARRAY(bwtintv_t) intervals;
    ARRAY(lst_slice_t) slices;
    ARRAY(lst_hit_t) hits;
    ARRAY(uint64_t) positions;
};

seeder_t *seeder_new(const reference_t *reference, const mem_opt_t *options)
{
    seeder_t *seeder = allocate(1, sizeof *seeder);
    seeder->reference = reference;
    seeder->options = options;
    MUST(lst->workspace_new(reference->index, &seeder->workspace, &error));
    return seeder;
}

void seeder_free(seeder_t *seeder)
{
    lst->workspace_free(seeder->workspace);
    for (round_t round = 0; round < ROUNDS; round++) {
        free(seeder->rounds[round].matches.at);
        free(seeder->rounds[round].firsts.at);
    }
    free(seeder->reads.at);
    free(seeder->queries.at);
    free(seeder->reseeds.at);
    free(seeder->lists.at);
    free(seeder->intervals.at);
    free(seeder->slices.at);
    free(seeder->hits.at);
    free(seeder->positions.at);
    free(seeder);
}

/* Returns a list for each query. The lists last until the next call. */
static const lst_seeds_t *find_smems(seeder_t *seeder, const lst_query_t *queries, size_t count,
                                     lst_seed_options_t options)
{
    options.size = sizeof options;
    options.kind = LST_SEED_SMEM;
    array_resize(&seeder->lists, count);
    MUST(lst->seed_batch(seeder->workspace, queries, count, &options, seeder->lists.at, &error));
    return seeder->lists.at;
}

static void keep(round_seeds_t *round, lst_seeds_t list)
{
    for (size_t i = 0; i < list.count; i++)
        array_push(&round->matches, list.seeds[i]);
}

static void end_read(round_seeds_t *round)
{
    array_push(&round->firsts, round->matches.count);
}

static void seed_smems(seeder_t *seeder)
{
    lst_seed_options_t options = {.min_length = (uint64_t)seeder->options->min_seed_len};
    const lst_seeds_t *lists = find_smems(seeder, seeder->reads.at, seeder->reads.count, options);
    for (size_t read = 0; read < seeder->reads.count; read++) {
        keep(&seeder->rounds[ROUND_SMEM], lists[read]);
        end_read(&seeder->rounds[ROUND_SMEM]);
    }
}

static bool needs_reseeding(const mem_opt_t *options, const lst_match_t *smem)
{
    /* In float and rounded like this, the threshold is bwa's own for every -k and -r. */
    uint64_t long_enough = (uint64_t)((float)options->min_seed_len * options->split_factor + .499);
    return smem->end - smem->start >= long_enough && smem->count <= (uint64_t)options->split_width;
}

static void reseed(seeder_t *seeder)
{
    const round_seeds_t *smems = &seeder->rounds[ROUND_SMEM];
    seeder->queries.count = seeder->reseeds.count = 0;
    for (size_t read = 0; read < seeder->reads.count; read++) {
        for (size_t i = smems->firsts.at[read]; i < smems->firsts.at[read + 1]; i++) {
            const lst_match_t *smem = &smems->matches.at[i];
            if (!needs_reseeding(seeder->options, smem))
                continue;
            array_push(&seeder->queries, seeder->reads.at[read]);
            array_push(&seeder->reseeds,
                       (lst_reseed_t){(smem->start + smem->end) / 2, smem->count + 1});
        }
    }

    lst_seed_options_t options = {.min_length = (uint64_t)seeder->options->min_seed_len,
                                  .reseeds = seeder->reseeds.at};
    const lst_seeds_t *list =
        find_smems(seeder, seeder->queries.at, seeder->queries.count, options);
    for (size_t read = 0; read < seeder->reads.count; read++) {
        for (size_t i = smems->firsts.at[read]; i < smems->firsts.at[read + 1]; i++)
            if (needs_reseeding(seeder->options, &smems->matches.at[i]))
                keep(&seeder->rounds[ROUND_RESEED], *list++);
        end_read(&seeder->rounds[ROUND_RESEED]);
    }
}

/* A tile grows until it has `min_length` bases and is rare; the next starts where it ends, or
 * behind an ambiguous base that stops it. `common` holds the read's maximal pieces that are not
 * rare, so a tile that starts inside one ends a base beyond it. */
static void cut_tiles(seeder_t *seeder, lst_query_t read, lst_seeds_t common, uint64_t min_length)
{
    const uint8_t *codes = read.symbols;
    uint64_t common_end = 0;
    for (uint64_t start = 0, next = 0;;) {
        while (next < common.count && common.seeds[next].start <= start)
            common_end = common.seeds[next++].end;
        uint64_t end = start + min_length > common_end ? start + min_length : common_end + 1;
        if (end > read.length)
            return;
        const uint8_t *ambiguous = memchr(codes + start, AMBIGUOUS, end - start);
        if (!ambiguous)
            array_push(&seeder->queries, (lst_query_t){codes + start, end - start});
        start = ambiguous ? (uint64_t)(ambiguous - codes) + 1 : end;
    }
}

/* bwa finds a tile's end base by base. Knowing what is common first makes all tiles one batch. */
static void seed_tiles(seeder_t *seeder)
{
    round_seeds_t *tiles = &seeder->rounds[ROUND_TILE];
    lst_seed_options_t options = {.min_length = (uint64_t)seeder->options->min_seed_len + 1,
                                  .min_count = seeder->options->max_mem_intv};
    const lst_seeds_t *common = NULL;
    if (options.min_count > 0) /* -y 0 turns the round off */
        common = find_smems(seeder, seeder->reads.at, seeder->reads.count, options);
    seeder->queries.count = 0;
    for (size_t read = 0; read < seeder->reads.count; read++) {
        if (common)
            cut_tiles(seeder, seeder->reads.at[read], common[read], options.min_length);
        array_push(&tiles->firsts, seeder->queries.count);
    }

    array_resize(&tiles->matches, seeder->queries.count);
    MUST(lst->find_batch(seeder->workspace, seeder->queries.at, seeder->queries.count,
                         LST_STRAND_BOTH, tiles->matches.at, &error));
}

void seeder_seed_block(seeder_t *seeder, const bseq1_t *reads, size_t count)
{
    array_resize(&seeder->reads, count);
    for (size_t i = 0; i < count; i++)
        seeder->reads.at[i] = (lst_query_t){reads[i].seq, (uint64_t)reads[i].l_seq};
    for (round_t round = 0; round < ROUNDS; round++) {
        seeder->rounds[round].matches.count = seeder->rounds[round].firsts.count = 0;
        end_read(&seeder->rounds[round]);
    }
    seed_smems(seeder);
    reseed(seeder);
    seed_tiles(seeder);
}

/* A match's interval is on its query, which for a tile is not the whole read. */
static uint64_t query_offset(const seeder_t *seeder, size_t read, round_t round, size_t match)
{
    if (round != ROUND_TILE)
        return 0;
    const char *tile = seeder->queries.at[match].symbols;
    return (uint64_t)(tile - (const char *)seeder->reads.at[read].symbols);
}

/* Of more than -c occurrences bwa takes -c, evenly spaced. They are picked here, and bwa is told
 * of just one more than -c: it still sees a repeat, but steps through the positions one by one. */
static void add_seed(seeder_t *seeder, const lst_match_t *match, uint64_t offset)
{
    uint64_t limit = (uint64_t)seeder->options->max_occ;
    bool sampled = match->count > limit;
    lst_slice_t slice = {match, 0, sampled ? match->count / limit : 1,
                         sampled ? limit : match->count};
    bwtintv_t interval = {.x = {seeder->hits.count, 0, slice.count + sampled},
                          .info = (offset + match->start) << 32 | (offset + match->end)};
    array_push(&seeder->slices, slice);
    array_push(&seeder->intervals, interval);
    seeder->hits.count += slice.count;
}

static void locate_slices(seeder_t *seeder)
{
    array_reserve(&seeder->hits, seeder->hits.count);
    array_resize(&seeder->positions, seeder->hits.count);
    MUST(lst->locate_batch(seeder->reference->index, seeder->slices.at, seeder->slices.count,
                           seeder->hits.at, &error));
    size_t hit = 0;
    for (size_t i = 0; i < seeder->slices.count; i++) {
        const lst_slice_t *slice = &seeder->slices.at[i];
        uint64_t length = slice->match->end - slice->match->start;
        for (size_t end = hit + slice->count; hit < end; hit++)
            seeder->positions.at[hit] =
                reference_position(seeder->reference, &seeder->hits.at[hit], length);
    }
}

/* Locating read by read keeps the memory small however repetitive the block is. */
read_seeds_t seeder_locate(seeder_t *seeder, size_t read)
{
    size_t firsts[ROUNDS + 1] = {0};
    seeder->intervals.count = seeder->slices.count = seeder->hits.count = 0;
    for (round_t round = 0; round < ROUNDS; round++) {
        const round_seeds_t *seeds = &seeder->rounds[round];
        for (size_t i = seeds->firsts.at[read]; i < seeds->firsts.at[read + 1]; i++)
            if (seeds->matches.at[i].count > 0)
                add_seed(seeder, &seeds->matches.at[i], query_offset(seeder, read, round, i));
        firsts[round + 1] = seeder->intervals.count;
    }
    locate_slices(seeder);

    read_seeds_t seeds = {.positions = seeder->positions.at};
    array_reserve(&seeder->intervals, 1); /* never NULL */
    for (round_t round = 0; round < ROUNDS; round++) {
        seeds.rounds[round].at = seeder->intervals.at + firsts[round];
        seeds.rounds[round].count = firsts[round + 1] - firsts[round];
    }
    return seeds;
}
