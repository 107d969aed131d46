/* The public calls for seeds: their options, and which search serves each kind. */
#include "base/thread_pool.h"
#include "seed/seeder.h"

#include <lstrie/seed.h>

/* All but the second are BWA-MEM's. */
enum {
    DEFAULT_SMEM_LENGTH = 19,
    DEFAULT_LENGTH = 20,
    DEFAULT_RESEED_COUNT = 10,
    DEFAULT_TILE_COUNT = 20
};

/* A length or a step beyond any query's length is as good as any larger one. */
static uint64_t length_or(uint64_t given, uint64_t otherwise)
{
    return given ? min_u64(given, LST_MAX_SEQUENCE_LENGTH + 1) : otherwise;
}

static lst_status_t read_seed_options(lst_seed_options_t *options, const lst_seed_options_t *given,
                                      bool for_rounds, lst_error_t *error)
{
    TRY(lsti_read_options(options, sizeof *options, given, error));
    if (options->kind > LST_SEED_TILE)
        return FAIL(error, LST_ERR_VERSION, "a kind of seed is asked for that this lstrie lacks");
    bool smem = options->kind == LST_SEED_SMEM, kmer = options->kind == LST_SEED_KMER;
    bool reseeds = for_rounds || options->kind == LST_SEED_RESEED,
         tiles = for_rounds || options->kind == LST_SEED_TILE;
    if (for_rounds && (!smem || options->reseeds || options->min_count > 1))
        return FAIL(error, LST_ERR_ARGUMENT,
                    "the three rounds take no kind, minimum count or re-seedings");
    if ((!reseeds && (options->reseed_length || options->reseed_count)) ||
        (!tiles && options->tile_count))
        return FAIL(error, LST_ERR_ARGUMENT,
                    "an option of a later round is set for another kind of seed");
    if (options->reseeds && !smem)
        return FAIL(error, LST_ERR_ARGUMENT, "re-seeding is for SMEMs");
    if (options->min_count > 1 && !smem && !kmer)
        return FAIL(error, LST_ERR_ARGUMENT, "a minimum count is for SMEMs and k-mers");
    if (options->step > 1 && !kmer)
        return FAIL(error, LST_ERR_ARGUMENT, "a step is for k-mers");
    if (options->min_length > 0 && options->kind == LST_SEED_LONGEST)
        return FAIL(error, LST_ERR_ARGUMENT, "matching statistics have no minimum length");
    options->min_length = length_or(
        options->min_length, smem || reseeds || tiles ? DEFAULT_SMEM_LENGTH : DEFAULT_LENGTH);
    options->reseed_length = length_or(options->reseed_length, options->min_length * 3 / 2);
    options->reseed_count = options->reseed_count ? options->reseed_count : DEFAULT_RESEED_COUNT;
    options->tile_count = options->tile_count ? options->tile_count : DEFAULT_TILE_COUNT;
    options->step = length_or(options->step, 1);
    options->min_count = max_u64(options->min_count, 1);
    return LST_OK;
}

static lst_status_t check_length(const lst_index_t *index, const lst_seed_options_t *options,
                                 lst_error_t *error)
{
    TRY(lsti_require(index, LST_CAN_SEED, "seeds", error));
    if (index->kind->has_anchors && options->kind == LST_SEED_LONGEST)
        return FAIL_TOO_SHORT(error, index, "%s",
                              "the longest match at every position, as some are shorter");
    if (options->min_length < index->rule.length)
        return FAIL_TOO_SHORT(error, index, "seeds of %u", (unsigned)options->min_length);
    return LST_OK;
}

static bool first_round(lst_workspace_t *workspace, strands_t strands,
                        const lst_seed_options_t *options)
{
    return lsti_find_smems(workspace, strands, (uint32_t)options->min_length,
                           &workspace->seeder->smems);
}

static bool find_seeds(lst_workspace_t *workspace, strands_t strands,
                       const lst_seed_options_t *options)
{
    switch (options->kind) {
    case LST_SEED_SMEM:
        if (options->reseeds || options->min_count > 1)
            return lsti_seed_frequent(workspace, strands, options);
        return lsti_find_smems(workspace, strands, (uint32_t)options->min_length,
                               &workspace->seeder->seeds);
    case LST_SEED_MEM:
        return lsti_seed_mems(workspace, strands, options);
    case LST_SEED_KMER:
        return lsti_seed_kmers(workspace, strands, options);
    case LST_SEED_LONGEST:
        return lsti_seed_longest(workspace, strands);
    case LST_SEED_RESEED:
        return first_round(workspace, strands, options) &&
               lsti_second_round(workspace, strands, options, &workspace->seeder->seeds);
    case LST_SEED_TILE:
        return first_round(workspace, strands, options) &&
               lsti_third_round(workspace, strands, options, &workspace->seeder->seeds);
    default:
        return lsti_seed_unique(workspace, strands, options);
    }
}

static lst_status_t begin_seeding(lst_workspace_t *workspace, const lst_query_t *queries,
                                  size_t count, const lst_seed_options_t *options,
                                  strands_t *strands, lst_error_t *error)
{
    TRY(check_length(index_in(workspace), options, error));
    TRY(lsti_choose_strands(workspace, options->strand, strands, error));
    TRY(lsti_begin_batch(&workspace->finder, queries, count, error));
    if (!lsti_open_seeder(workspace))
        return FAIL_MEMORY(error);
    workspace->seeder->threads = (unsigned)min_u64(options->threads, MOST_THREADS);
    workspace->seeder->loose.count = 0;
    return LST_OK;
}

lst_status_t lst_seed_batch(lst_workspace_t *workspace, const lst_query_t *queries, size_t count,
                            const lst_seed_options_t *options, lst_seeds_t *seeds,
                            lst_error_t *error)
{
    lst_seed_options_t own;
    strands_t strands;
    TRY(read_seed_options(&own, options, false, error));
    TRY(begin_seeding(workspace, queries, count, &own, &strands, error));
    if (!find_seeds(workspace, strands, &own))
        return FAIL_MEMORY(error);
    for (size_t i = 0; i < count; i++)
        seeds[i] = list_of(&workspace->seeder->seeds, i);
    return lsti_report_trouble(workspace, error);
}

lst_status_t lst_seed_rounds(lst_workspace_t *workspace, const lst_query_t *queries, size_t count,
                             const lst_seed_options_t *options, lst_seeds_t *seeds,
                             lst_error_t *error)
{
    lst_seed_options_t own;
    strands_t strands;
    TRY(read_seed_options(&own, options, true, error));
    TRY(begin_seeding(workspace, queries, count, &own, &strands, error));
    seeder_t *seeder = workspace->seeder;
    if (!first_round(workspace, strands, &own) ||
        !lsti_second_round(workspace, strands, &own, &seeder->reseeded) ||
        !lsti_third_round(workspace, strands, &own, &seeder->seeds))
        return FAIL_MEMORY(error);
    for (size_t i = 0; i < count; i++, seeds += LST_ROUNDS) {
        seeds[LST_ROUND_SMEM] = list_of(&seeder->smems, i);
        seeds[LST_ROUND_RESEED] = list_of(&seeder->reseeded, i);
        seeds[LST_ROUND_TILE] = list_of(&seeder->seeds, i);
    }
    return lsti_report_trouble(workspace, error);
}

lst_status_t lst_seed(lst_workspace_t *workspace, lst_query_t query,
                      const lst_seed_options_t *options, lst_seeds_t *seeds, lst_error_t *error)
{
    return lst_seed_batch(workspace, &query, 1, options, seeds, error);
}
