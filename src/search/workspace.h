/* A thread's scratch memory: the state of each engine, side by side. Only the public calls see all
 * of it. Nothing in it shrinks, so a warmed-up one allocates nothing. */
#ifndef LSTRIE_SEARCH_WORKSPACE_H
#define LSTRIE_SEARCH_WORKSPACE_H

#include "search/inexact/branch.h"
#include "search/inexact/lookups.h"
#include "search/listing.h"
#include "search/scan/scanned.h"

/* Where a primer binds. */
typedef struct {
    uint64_t sequence, start;
    uint32_t length, mismatches;
} primer_site_t;

typedef VECTOR(primer_site_t) site_list_t;

struct lst_workspace {
    finder_t finder;
    periods_t periods;
    planner_t planner;
    pattern_t pattern; /* the inexact one in hand */
    branching_t branching;
    lookups_t lookups;
    band_t *band; /* made on first use */
    scanned_t runs, origins;
    ranking_t ranking;
    collector_t collector;
    site_list_t sites[2 * STRANDS]; /* of each primer of a pair, on each strand */
    pages_t word_starts;            /* a bit for each position of a word index, made on first use */
    struct seeder *seeder; /* made on first use by src/seed, which also says how to free it */
    void (*free_seeder)(struct seeder *);
};

static inline const lst_index_t *index_in(const lst_workspace_t *workspace)
{
    return workspace->finder.search.index;
}

/* Moves a workspace to another index of its alphabet. A scan keeps its tables. */
void lsti_aim_workspace(lst_workspace_t *workspace, const lst_index_t *index);

/* Leaves a word index the forward strand, and refuses a request for the other alone. */
lst_status_t lsti_narrow_strands(const lst_index_t *index, strands_t *strands, lst_error_t *error);

/* For a call that gives matches, which the index must be able to. */
lst_status_t lsti_choose_strands(const lst_workspace_t *workspace, uint64_t strand,
                                 strands_t *strands, lst_error_t *error);

/* Fails if a search met damage, or ran out of memory, since the last call. */
lst_status_t lsti_report_trouble(lst_workspace_t *workspace, lst_error_t *error);

#endif
