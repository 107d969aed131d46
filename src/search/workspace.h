/* A thread's scratch memory. Nothing in it shrinks, so a warmed-up one allocates nothing. */
#ifndef LSTRIE_SEARCH_WORKSPACE_H
#define LSTRIE_SEARCH_WORKSPACE_H

#include "search/fast_search.h"
#include "search/inexact/branch.h"
#include "search/inexact/lookups.h"
#include "search/listing.h"
#include "search/match.h"
#include "search/periods.h"
#include "search/scan/scanned.h"
#include "search/sparse/anchored.h"

#include <lstrie/search.h>

/* As many intervals as make one call of FastSearch. */
enum { MOST_INTERVALS = MOST_PROBES / STRANDS };

typedef enum { WAY_CHEAPEST, WAY_BRANCH, WAY_SCAN } way_t;

typedef VECTOR(lst_hit_t) hit_list_t;

struct lst_workspace {
    search_t search;
    queries_t queries;
    probe_t probes[MOST_PROBES];
    collector_t collector;
    way_t way;         /* to an inexact pattern in a full index; tests may choose */
    pattern_t pattern; /* the inexact one in hand */
    branching_t branching;
    VECTOR(uint8_t) junction;
    hit_list_t sites[2 * STRANDS]; /* of each primer of a pair, on each strand */
    lookups_t lookups;
    scanned_t scanned;
    periods_t periods;
    pages_t word_starts;   /* a bit for each position of a word index, made on first use */
    struct seeder *seeder; /* made on first use by src/seed, which also says how to free it */
    void (*free_seeder)(struct seeder *);
};

/* Runs the first `count` of the workspace's probes, on either kind of index. */
static inline void run_probes(lst_workspace_t *workspace, size_t count)
{
    if (is_sparse(&workspace->search.index->tree))
        lsti_search_anchored(&workspace->search, workspace->probes, count);
    else
        lsti_fast_search_all(&workspace->search, workspace->probes, count);
}

/* Hands the collector a place where the workspace's pattern matches, if the request selects it. */
static inline void offer_place(lst_workspace_t *workspace, uint64_t place)
{
    const request_t *request = workspace->pattern.request;
    if (!is_selective(request) ||
        lsti_selects(request, workspace->search.index, place, workspace->pattern.length))
        collect_place(&workspace->collector, place);
}

/* lst_search_batch; or if `totals` is given, a count of `classes` numbers for each pattern. */
typedef struct {
    uint64_t *totals;
    unsigned classes; /* 1, or one for each number of mismatches */
    lst_listing_fn receive;
    void *context;
} answers_t;

lst_status_t lsti_answer(lst_workspace_t *workspace, const lst_query_t *patterns, size_t count,
                         const request_t *request, answers_t answers, lst_error_t *error);

typedef struct {
    size_t query;
    run_t run; /* it must lie within one of the query's runs */
} interval_t;

/* Leaves a word index the forward strand, and refuses a request for the other alone. */
lst_status_t lsti_narrow_strands(const lst_index_t *index, strands_t *strands, lst_error_t *error);

/* Makes a request select the starts of words, for hits that do not come from the leaves. */
lst_status_t lsti_select_words(lst_workspace_t *workspace, request_t *request, lst_error_t *error);

/* For a search of the trie, which the index must have. */
lst_status_t lsti_choose_strands(const lst_workspace_t *workspace, uint64_t strand,
                                 strands_t *strands, lst_error_t *error);

/* Makes `queries` the batch that probes and intervals refer to. */
lst_status_t lsti_begin_batch(lst_workspace_t *workspace, const lst_query_t *queries, size_t count,
                              lst_error_t *error);

/* Fails if a search met damage, or ran out of memory, since the last call. */
lst_status_t lsti_report_trouble(lst_workspace_t *workspace, lst_error_t *error);

/* Long intervals are not compared again if their maximal matches on each strand are known. */
enum { LONG_INTERVAL = 256 };

/* Finds the occurrences of up to MOST_INTERVALS intervals. `maximal` is NULL, or for each strand
 * holds every maximal match of at least LONG_INTERVAL symbols. */
void lsti_find_intervals(lst_workspace_t *workspace, const interval_t *intervals, size_t count,
                         strands_t strands, const match_lists_t *maximal, lst_match_t *matches);

#endif
