/* What the kinds of seed share. Each works on the workspace's batch of queries, replaces a
 * match_lists_t, and returns false if memory runs out. */
#ifndef LSTRIE_SEED_SEEDER_H
#define LSTRIE_SEED_SEEDER_H

#include "search/workspace.h"
#include "seed/survivors.h"

/* A maximal match on one strand, in that strand's coordinates. */
typedef struct {
    size_t query;
    size_t previous; /* one more than the index of its walker's last find, or 0 */
    uint64_t first, count;
    run_t run;
    unsigned strand;
} find_t;

/* A seed that waits to be dealt to its query's list. */
typedef struct {
    size_t query;
    lst_match_t match;
} loose_seed_t;

/* Asks for the SMEMs over one position, among the strings that occur at least so often. */
typedef struct {
    size_t query;
    run_t within; /* a part of a run that they all lie in */
    uint32_t position;
    uint64_t min_count;
} reseed_t;

typedef VECTOR(reseed_t) reseeds_t;

/* Words in a row of a query, and where they occur in a collection; see collection/mems.c. */
typedef struct {
    uint64_t at, position; /* of the first, among the packed queries and in the index */
    uint32_t words, sequence;
} mem_part_t;

typedef VECTOR(mem_part_t) mem_parts_t;

enum { STRETCHES = 512 };

/* Another thread's part in a long query; see shares.h. */
typedef struct {
    lst_workspace_t *workspace;
    size_t places[STRETCHES]; /* of its matches in each stretch, among those of all */
} helper_t;

typedef struct seeder {
    match_lists_t seeds;
    match_lists_t smems, reseeded; /* of the earlier rounds */
    match_lists_t maximal[STRANDS];
    VECTOR(find_t) finds;
    VECTOR(loose_seed_t) loose;
    reseeds_t reseeds, left_over;
    pages_t reseeders;
    VECTOR(lst_match_t) spare; /* for sorting */
    survivors_t survivors;
    mem_parts_t parts;
    pages_t pieces; /* the SMEM search's own */
    unsigned threads;
    VECTOR(helper_t) helpers;
} seeder_t;

/* Gives a workspace its seeder, unless it has one. */
bool lsti_open_seeder(lst_workspace_t *workspace);

/* The length from which a random string is unlikely to occur, and that the index serves. */
static inline uint32_t rare_length(const lst_index_t *index)
{
    uint32_t length = 0;
    for (uint64_t left = index->stats.matchable * 8; left > 0; left /= index->alphabet.size)
        length++;
    return (uint32_t)max_u64(length, index->stats.min_length);
}

/* Empties the lists. Until lsti_close_lists, `starts` counts each query's matches. */
bool lsti_open_lists(match_lists_t *lists, size_t queries);
void lsti_close_lists(match_lists_t *lists);

/* Adds a match, which must not be for an earlier query than the one before. */
static inline bool add_match(match_lists_t *lists, size_t query, lst_match_t match)
{
    lists->starts.at[query + 1]++;
    return vector_push(&lists->matches, match);
}

/* Sorts each query's matches by start and end, and MEMs of one interval by place. */
bool lsti_sort_lists(seeder_t *seeder, match_lists_t *lists);
bool lsti_sort_matches(seeder_t *seeder, lst_match_t *matches, size_t count);

/* Turns the seeder's finds into unsorted lists. */
bool lsti_deal_finds(const seeder_t *seeder, const queries_t *queries, match_lists_t *lists);

/* Turns the seeder's loose seeds into sorted lists, and forgets them. */
bool lsti_deal_loose(seeder_t *seeder, size_t queries, match_lists_t *lists);

/* Intervals that wait until there are enough of them to look up. Those that occur often enough
 * become loose seeds. */
typedef struct {
    lst_workspace_t *workspace;
    strands_t strands;
    const match_lists_t *maximal; /* as for lsti_find_intervals */
    uint64_t min_count;
    match_lists_t *lists; /* or NULL; if the intervals come in order, they can go straight here */
    interval_t intervals[MOST_INTERVALS];
    size_t count;
} waiting_intervals_t;

bool lsti_look_up_waiting(waiting_intervals_t *waiting);

static inline bool add_interval(waiting_intervals_t *waiting, interval_t interval)
{
    waiting->intervals[waiting->count++] = interval;
    return waiting->count < MOST_INTERVALS || lsti_look_up_waiting(waiting);
}

/* Keeps those matches of sorted lists that lie within no other. */
void lsti_keep_outermost(match_lists_t *lists);

bool lsti_find_smems(lst_workspace_t *workspace, strands_t strands, uint32_t min_length,
                     match_lists_t *lists);

/* Fills the seeder's `maximal` lists with the SMEMs of each strand by itself. */
bool lsti_find_maximal(lst_workspace_t *workspace, strands_t strands, uint32_t min_length);

/* These two add loose seeds. The first answers the seeder's `reseeds`, and hands those that do not
 * suit it to the second, which takes any. */
bool lsti_reseed(lst_workspace_t *workspace, strands_t strands, uint32_t min_length);
bool lsti_bisect_reseeds(lst_workspace_t *workspace, strands_t strands, uint32_t min_length,
                         const reseeds_t *reseeds);

/* A mapper's later rounds, once the seeder has the `smems`. */
bool lsti_second_round(lst_workspace_t *workspace, strands_t strands,
                       const lst_seed_options_t *options, match_lists_t *lists);
bool lsti_third_round(lst_workspace_t *workspace, strands_t strands,
                      const lst_seed_options_t *options, match_lists_t *lists);

/* These fill the seeder's `seeds`, for options whose defaults are filled in. */
bool lsti_seed_frequent(lst_workspace_t *workspace, strands_t strands,
                        const lst_seed_options_t *options);
bool lsti_seed_mems(lst_workspace_t *workspace, strands_t strands,
                    const lst_seed_options_t *options);
bool lsti_seed_unique(lst_workspace_t *workspace, strands_t strands,
                      const lst_seed_options_t *options);
bool lsti_seed_kmers(lst_workspace_t *workspace, strands_t strands,
                     const lst_seed_options_t *options);
bool lsti_seed_longest(lst_workspace_t *workspace, strands_t strands);

#endif
