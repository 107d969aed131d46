/* Exact occurrences in a trie of any kind: of intervals of queries, and so of whole patterns. */
#ifndef LSTRIE_SEARCH_FINDER_H
#define LSTRIE_SEARCH_FINDER_H

#include "search/collection/matches.h"
#include "search/match.h"
#include "search/sparse/anchored.h"

/* As many intervals as make one call of FastSearch. */
enum { MOST_INTERVALS = MOST_DESCENTS / STRANDS };

typedef struct {
    search_t search;
    queries_t queries;
    descent_t descents[MOST_DESCENTS];
    known_counts_t *counts; /* for a collection */
} finder_t;

/* Makes `queries` the batch that descents and intervals refer to. */
lst_status_t lsti_begin_batch(finder_t *finder, const lst_query_t *queries, size_t count,
                              lst_error_t *error);

/* Runs the first `count` of the finder's descents. In a collection, they must need all they have.
 */
static inline void run_descents(finder_t *finder, size_t count)
{
    if (finder->search.index->kind->has_forks)
        lsti_search_collection(&finder->search, finder->counts, finder->descents, count);
    else if (finder->search.index->kind->has_anchors)
        lsti_search_anchored(&finder->search, finder->descents, count);
    else
        lsti_fast_search_all(&finder->search, finder->descents, count);
}

typedef struct {
    size_t query;
    run_t run;       /* it must lie within one of the query's runs */
    unsigned absent; /* a bit for each strand on which it is known not to occur */
} interval_t;

/* Long intervals are not compared again if their maximal matches on each strand are known. */
enum { LONG_INTERVAL = 256 };

/* Finds the occurrences of up to MOST_INTERVALS intervals. `maximal` is NULL, or for each strand
 * holds every maximal match of at least LONG_INTERVAL symbols. */
void lsti_find_intervals(finder_t *finder, const interval_t *intervals, size_t count,
                         strands_t strands, const match_lists_t *maximal, lst_match_t *matches);

/* Finds any number of whole patterns, which replace the batch. */
lst_status_t lsti_find_patterns(finder_t *finder, const lst_query_t *patterns, size_t count,
                                strands_t strands, lst_match_t *matches, lst_error_t *error);

#endif
