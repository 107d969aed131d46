/* Listing hits in sorted order and in bounded memory.
 *
 * A search meets its hits in the leaves' order. When they are too many to hold, only the smallest
 * places are kept, and the search is run again for those that follow. */
#ifndef LSTRIE_SEARCH_LISTING_H
#define LSTRIE_SEARCH_LISTING_H

#include "base/vector.h"
#include "search/collection/matches.h"
#include "search/sink.h"

/* Starts zeroed but for its index. */
typedef struct {
    sink_t sink;
    const lst_index_t *index;
    VECTOR(uint64_t) places;
    size_t limit;       /* 0 until the first listing; tests may set a small one */
    uint64_t low, high; /* the places that this pass keeps */
    bool out_of_memory;
    /* The hits of this pass by their differences. Only the first `classes` counts are set. */
    uint64_t totals[MOST_DIFFERENCES + 1];
    unsigned classes;

    /* For the places that a cap keeps of a collection's match. */
    known_counts_t *counts;
    VECTOR(uint64_t) first_places;
    uint64_t steps;
} collector_t;

/* The most places that a listing holds at a time. */
size_t lsti_collector_limit(collector_t *collector);

/* A search that can be run again and again, and hands all its hits to a sink each time. */
typedef struct {
    lst_status_t (*run)(const void *context, sink_t *sink, lst_error_t *error);
    const void *context;
} hit_source_t;

typedef struct {
    size_t item;
    uint64_t max_hits;
    lst_listing_fn receive;
    void *context;
    uint64_t length;      /* of its pattern */
    bool has_own_lengths; /* its hits may have others */
} recipient_t;

/* The tally lasts until the next call. */
lst_status_t lsti_count_hits(collector_t *collector, hit_source_t source, tally_t *tally,
                             lst_error_t *error);

/* Lists the `max_hits` hits with the fewest differences. */
lst_status_t lsti_list_hits(collector_t *collector, hit_source_t source, recipient_t recipient,
                            lst_error_t *error);

/* lst_list_hits, with items numbered from `recipient.item`. */
lst_status_t lsti_list_matches(collector_t *collector, const lst_match_t *matches, size_t count,
                               recipient_t recipient, lst_error_t *error);

#endif
