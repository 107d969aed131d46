/* The hits that --max-hits keeps of an exact pattern that was scanned for. A full index would keep
 * its first leaves, so these too must be the first by strand and then by the text from their start.
 *
 *     hits of ACG in    ACGT ACGA ACGC ACGA...
 *     their order        4    1/2  3    1/2      the two ACGA by what follows them
 *
 * Without a trie, texts are compared for as long as they agree. A sparse index compares only L
 * symbols: the hits that tie with the last one kept are the occurrences of those L symbols, and the
 * trie has them in the right order. A collection orders them by position alone. */
#ifndef LSTRIE_SEARCH_SCAN_FIRST_HITS_H
#define LSTRIE_SEARCH_SCAN_FIRST_HITS_H

#include "search/finder.h"
#include "search/periods.h"
#include "search/sink.h"

/* Starts zeroed but for `finder` and `periods`. The index has a flat tape, or forks. */
typedef struct {
    sink_t sink;
    finder_t *finder;
    periods_t *periods;
    uint64_t wanted, total;
    VECTOR(uint64_t) best; /* places; the first `wanted` are sorted once `has_worst` is set */
    bool has_worst;
    VECTOR(uint64_t) spare;
    /* The latest long comparison: from `start` up to `end`, the text is the same `distance` on. */
    struct {
        uint64_t start, end, distance;
    } repeat;
} ranking_t;

/* Makes `ranking->sink` keep the first `wanted` of the hits that it is given. */
lst_status_t lsti_begin_ranking(ranking_t *ranking, uint64_t wanted, lst_error_t *error);
lst_status_t lsti_end_ranking(ranking_t *ranking, lst_error_t *error);

/* Afterwards: lists those, and counts all. */
void lsti_replay_ranking(const ranking_t *ranking, sink_t *sink);

/* Of `count` rising positions, moves the `wanted` whose texts come first to the front. The others
 * are lost. It may come between the calls above. */
void lsti_put_first(ranking_t *ranking, uint64_t *positions, size_t count, size_t wanted);

void lsti_ranking_free(ranking_t *ranking);

#endif
