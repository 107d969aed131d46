#include "seeder.h"

#include "tiles.h"

/* One round's seeds of a whole block. Those of read r are matches[firsts[r]] to before
 * matches[firsts[r + 1]]. */
typedef struct {
    ARRAY(lst_match_t) matches;
    ARRAY(size_t) firsts;
} round_seeds_t;

/* Where a query of the second round comes from. */
typedef struct {
    size_t read;
    uint64_t start;
} window_t;

struct seeder {
    const reference_t *reference;
    const mem_opt_t *options;
    lst_workspace_t *workspace;
    tiler_t *tiler;

    ARRAY(lst_query_t) reads;
    round_seeds_t rounds[ROUNDS];

    /* The batch that is being put to the plugin, and its answers. */
    ARRAY(window_t) windows;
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
    seeder->tiler = tiler_new(seeder->workspace, options);
    return seeder;
}

void seeder_free(seeder_t *seeder)
{
    tiler_free(seeder->tiler);
    lst->workspace_free(seeder->workspace);
    for (round_t round = 0; round < ROUNDS; round++) {
        free(seeder->rounds[round].matches.at);
        free(seeder->rounds[round].firsts.at);
    }
    free(seeder->reads.at);
    free(seeder->windows.at);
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
                                     const lst_reseed_t *reseeds)
{
    lst_seed_options_t options = {.size = sizeof options,
                                  .kind = LST_SEED_SMEM,
                                  .min_length = (uint64_t)seeder->options->min_seed_len,
                                  .reseeds = reseeds};
    array_resize(&seeder->lists, count);
    MUST(lst->seed_batch(seeder->workspace, queries, count, &options, seeder->lists.at, &error));
    return seeder->lists.at;
}

static void keep(round_seeds_t *round, lst_seeds_t list, uint64_t offset)
{
    for (size_t i = 0; i < list.count; i++)
        array_push(&round->matches, shifted(list.seeds[i], offset));
}

static void end_read(round_seeds_t *round)
{
    array_push(&round->firsts, round->matches.count);
}

static void seed_smems(seeder_t *seeder)
{
    const lst_seeds_t *lists = find_smems(seeder, seeder->reads.at, seeder->reads.count, NULL);
    for (size_t read = 0; read < seeder->reads.count; read++) {
        keep(&seeder->rounds[ROUND_SMEM], lists[read], 0);
        end_read(&seeder->rounds[ROUND_SMEM]);
    }
}

static bool needs_reseeding(const mem_opt_t *options, const lst_match_t *smem)
{
    /* In float and rounded like this, the threshold is bwa's own for every -k and -r. */
    uint64_t long_enough = (uint64_t)((float)options->min_seed_len * options->split_factor + .499);
    return smem->end - smem->start >= long_enough && smem->count <= (uint64_t)options->split_width;
}

/* Whatever matches across the middle of `smems[chosen]` lies within the SMEMs that cover it. Asking
 * about that window alone keeps a long read from being searched anew for each of its SMEMs. */
static void ask_to_reseed(seeder_t *seeder, size_t read, size_t chosen)
{
    const lst_match_t *smems = seeder->rounds[ROUND_SMEM].matches.at;
    const size_t *firsts = seeder->rounds[ROUND_SMEM].firsts.at;
    uint64_t middle = (smems[chosen].start + smems[chosen].end) / 2;
    size_t first = chosen, last = chosen;
    while (first > firsts[read] && smems[first - 1].end > middle)
        first--;
    while (last + 1 < firsts[read + 1] && smems[last + 1].start <= middle)
        last++;

    window_t window = {read, smems[first].start};
    const uint8_t *codes = seeder->reads.at[read].symbols;
    array_push(&seeder->windows, window);
    array_push(&seeder->queries,
               (lst_query_t){codes + window.start, smems[last].end - window.start});
    array_push(&seeder->reseeds, (lst_reseed_t){middle - window.start, smems[chosen].count + 1});
}

static void reseed(seeder_t *seeder)
{
    const round_seeds_t *smems = &seeder->rounds[ROUND_SMEM];
    seeder->windows.count = seeder->queries.count = seeder->reseeds.count = 0;
    for (size_t read = 0; read < seeder->reads.count; read++)
        for (size_t i = smems->firsts.at[read]; i < smems->firsts.at[read + 1]; i++)
            if (needs_reseeding(seeder->options, &smems->matches.at[i]))
                ask_to_reseed(seeder, read, i);

    const lst_seeds_t *lists =
        find_smems(seeder, seeder->queries.at, seeder->queries.count, seeder->reseeds.at);
    for (size_t read = 0, i = 0; read < seeder->reads.count; read++) {
        for (; i < seeder->windows.count && seeder->windows.at[i].read == read; i++)
            keep(&seeder->rounds[ROUND_RESEED], lists[i], seeder->windows.at[i].start);
        end_read(&seeder->rounds[ROUND_RESEED]);
    }
}

/* Each read gets room for all the tiles it could have. What stays spare has no occurrences. */
static void seed_tiles(seeder_t *seeder)
{
    round_seeds_t *tiles = &seeder->rounds[ROUND_TILE];
    for (size_t read = 0; read < seeder->reads.count; read++) {
        for (size_t room = most_tiles(seeder->options, seeder->reads.at[read]); room > 0; room--)
            array_push(&tiles->matches, (lst_match_t){0});
        end_read(tiles);
    }
    for (size_t read = 0; tiles->matches.count > 0 && read < seeder->reads.count; read++)
        tiler_add(seeder->tiler, seeder->reads.at[read],
                  &tiles->matches.at[tiles->firsts.at[read]]);
    tiler_run(seeder->tiler);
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

/* Of more than -c occurrences bwa takes -c, evenly spaced. They are picked here, and bwa is told
 * of just one more than -c: it still sees a repeat, but steps through the positions one by one. */
static void add_seed(seeder_t *seeder, const lst_match_t *match)
{
    uint64_t limit = (uint64_t)seeder->options->max_occ;
    bool sampled = match->count > limit;
    lst_slice_t slice = {match, 0, sampled ? match->count / limit : 1,
                         sampled ? limit : match->count};
    bwtintv_t interval = {.x = {seeder->hits.count, 0, slice.count + sampled},
                          .info = match->start << 32 | match->end};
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
        for (size_t end = hit + slice->count; hit < end; hit++) {
            seeder->positions.at[hit] =
                reference_position(seeder->reference, &seeder->hits.at[hit], length);
            prefetch_bases(seeder->reference, &seeder->hits.at[hit]);
        }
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
                add_seed(seeder, &seeds->matches.at[i]);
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
