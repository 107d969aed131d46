/* The MEMs that are unique. One whose string occurs once in the reference is a maximal match of its
 * strand with a count of 1. If the string occurs a second time in the query, that occurrence lies
 * in another such match, which covers at least the same stretch of the reference. */
#include "base/sort.h"
#include "seed/seeder.h"

static uint64_t reference_end(const lst_match_t *match)
{
    return match->opaque[PLACE_POSITION] + (match->end - match->start);
}

static inline bool covers_first(const void *first, const void *second, const void *unused)
{
    (void)unused;
    const lst_match_t *a = first, *b = second;
    if (a->opaque[PLACE_POSITION] != b->opaque[PLACE_POSITION])
        return a->opaque[PLACE_POSITION] < b->opaque[PLACE_POSITION];
    return reference_end(a) > reference_end(b);
}

/* Drops the matches whose stretch of the reference another one covers. Returns how many are left.
 */
static size_t keep_uncovered(lst_match_t *matches, size_t count, lst_match_t *spare)
{
    merge_sort(matches, spare, count, sizeof *matches, covers_first, NULL);
    size_t kept = 0;
    for (uint64_t i = 0, covered = 0; i < count; i++) {
        bool has_twin = i + 1 < count && !covers_first(&matches[i], &matches[i + 1], NULL);
        uint64_t end = reference_end(&matches[i]);
        if (end > covered && !has_twin)
            matches[kept++] = matches[i];
        covered = max_u64(covered, end);
    }
    return kept;
}

static bool add_unique(lst_workspace_t *workspace, size_t query, unsigned strand, bool in_both)
{
    seeder_t *seeder = workspace->seeder;
    lst_seeds_t maximal = list_of(&seeder->maximal[strand], query);
    size_t start = seeder->seeds.matches.count, count = 0;
    if (!vector_reserve(&seeder->seeds.matches, start + maximal.count) ||
        !vector_reserve(&seeder->spare, maximal.count))
        return false;
    lst_match_t *unique = seeder->seeds.matches.at + start;
    for (const lst_match_t *match = maximal.seeds; match < maximal.seeds + maximal.count; match++)
        if (match->count == 1)
            unique[count++] = match_at((run_t){(uint32_t)match->start, (uint32_t)match->end},
                                       known_position(index_in(workspace), match, strand), strand);
    if (in_both)
        count = keep_uncovered(unique, count, seeder->spare.at);
    seeder->seeds.matches.count += count;
    seeder->seeds.starts.at[query + 1] += count;
    return true;
}

bool lsti_seed_unique(lst_workspace_t *workspace, strands_t strands,
                      const lst_seed_options_t *options)
{
    match_lists_t *seeds = &workspace->seeder->seeds;
    size_t queries = workspace->finder.queries.packed.count;
    if (!lsti_find_maximal(workspace, strands, (uint32_t)options->min_length) ||
        !lsti_open_lists(seeds, queries))
        return false;
    for (size_t query = 0; query < queries; query++)
        for (unsigned strand = strands.first; strand < strands.end; strand++)
            if (!add_unique(workspace, query, strand, options->kind == LST_SEED_MEM_UNIQUE_IN_BOTH))
                return false;
    lsti_close_lists(seeds);
    return lsti_sort_lists(workspace->seeder, seeds);
}
