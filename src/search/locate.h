/* From a match's leaves to sequences and coordinates. */
#ifndef LSTRIE_SEARCH_LOCATE_H
#define LSTRIE_SEARCH_LOCATE_H

#include "index/index.h"
#include "search/match.h"

/* Leaves are asked for in bursts, of this many matches. */
enum { MATCHES_PER_BURST = 128 };

static inline size_t end_of_burst(size_t match, size_t count)
{
    return min_u64(round_up(match + 1, MATCHES_PER_BURST), count);
}

static inline void prefetch_occurrence(const tree_t *tree, const lst_match_t *match,
                                       uint64_t number)
{
    prefetch(leaf_address(tree, min_u64(rank_of(match, number), tree->leaf_count)));
}

/* A match comes from the caller, and may be another index's or none at all. */
static inline lst_status_t check_match(const lst_index_t *index, const lst_match_t *match,
                                       lst_error_t *error)
{
    subtree_t forward = leaves_of(match, FORWARD), reverse = leaves_of(match, REVERSE);
    bool sound = is_one_place(match) ? match->count == 1
                                     : holds_leaves(&index->tree, forward.first, forward.count) &&
                                           holds_leaves(&index->tree, reverse.first, reverse.count);
    if (UNLIKELY(!sound))
        return FAIL(error, LST_ERR_ARGUMENT, "a match was not found in %s", index->name);
    return LST_OK;
}

static inline lst_status_t hit_at(const lst_index_t *index, uint64_t place, lst_hit_t *hit,
                                  lst_error_t *error)
{
    uint64_t position = place >> PLACE_POSITION_SHIFT, sequence = sequence_at(index, position);
    span_t span = sequence_span(index, sequence);
    if (UNLIKELY(position < span.start || position >= span.end))
        return FAIL_DAMAGED(error, index, "a leaf lies outside the sequences");
    *hit =
        (lst_hit_t){sequence, position - span.start,
                    LST_STRAND_FORWARD + (place >> PLACE_STRAND_SHIFT & 1), mismatches_at(place)};
    return LST_OK;
}

#endif
