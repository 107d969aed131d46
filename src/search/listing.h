/* Listing hits in sorted order and in bounded memory.
 *
 * A search meets its hits in the leaves' order. When they are too many to hold, only the smallest
 * places are kept, and the search is run again for those that follow. */
#ifndef LSTRIE_SEARCH_LISTING_H
#define LSTRIE_SEARCH_LISTING_H

#include "search/match.h"

#include <lstrie/search.h>

typedef struct {
    uint64_t by_mismatches[LST_MAX_MISMATCHES + 1];
} tally_t;

static inline uint64_t total_of(const tally_t *tally)
{
    uint64_t total = 0;
    for (unsigned mismatches = 0; mismatches <= LST_MAX_MISMATCHES; mismatches++)
        total += tally->by_mismatches[mismatches];
    return total;
}

/* The `most` hits with the fewest mismatches, or all of them if that is 0. */
tally_t lsti_best_of(const tally_t *tally, uint64_t most);

static inline uint32_t fewest_of(const tally_t *tally)
{
    uint32_t fewest = 0;
    while (fewest < LST_MAX_MISMATCHES && tally->by_mismatches[fewest] == 0)
        fewest++;
    return tally->by_mismatches[fewest] > 0 ? fewest : 0;
}

typedef struct {
    VECTOR(uint64_t) places;
    size_t limit;       /* 0 until the first listing; tests may set a small one */
    uint64_t low, high; /* the places that this pass keeps */
    bool out_of_memory;
    bool counts_only;
    tally_t totals; /* of this pass */
} collector_t;

/* The most places that a listing holds at a time. */
size_t lsti_collector_limit(lst_workspace_t *workspace);

/* Makes room for one more place, by growing or by lowering `high`. */
bool lsti_collector_make_room(collector_t *collector);

static inline void keep_place(collector_t *collector, uint64_t place)
{
    if (place < collector->low || place >= collector->high)
        return;
    bool full =
        collector->places.count == min_u64(collector->limit, collector->places.capacity / 2);
    if (!UNLIKELY(full) || (lsti_collector_make_room(collector) && place < collector->high))
        collector->places.at[collector->places.count++] = place;
}

static inline void collect_place(collector_t *collector, uint64_t place)
{
    collector->totals.by_mismatches[mismatches_at(place)]++;
    if (!collector->counts_only)
        keep_place(collector, place);
}

void lsti_collect_leaves(collector_t *collector, const tree_t *tree, subtree_t leaves,
                         unsigned strand, unsigned mismatches);

/* Runs a search that hands all its hits to the workspace's collector. */
typedef lst_status_t (*gather_fn)(lst_workspace_t *workspace, const void *source,
                                  lst_error_t *error);

typedef struct {
    size_t item;
    uint64_t max_hits;
    lst_listing_fn receive;
    void *context;
    uint64_t length; /* of its hits */
} recipient_t;

lst_status_t lsti_count_gathered(lst_workspace_t *workspace, gather_fn gather, const void *source,
                                 tally_t *tally, lst_error_t *error);

/* Lists the `max_hits` hits with the fewest mismatches. `unlisted` more exist, which `gather`
 * leaves out. */
lst_status_t lsti_list_gathered(lst_workspace_t *workspace, gather_fn gather, const void *source,
                                uint64_t unlisted, recipient_t recipient, lst_error_t *error);

/* lst_list_hits, with items numbered from `recipient.item`. */
lst_status_t lsti_list_matches(lst_workspace_t *workspace, const lst_match_t *matches, size_t count,
                               recipient_t recipient, lst_error_t *error);

#endif
