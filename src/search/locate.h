/* From a match's leaves to sequences and coordinates. */
#ifndef LSTRIE_SEARCH_LOCATE_H
#define LSTRIE_SEARCH_LOCATE_H

#include "index/collection/descendants.h"
#include "search/match.h"
#include "search/sink.h"
#include "search/sparse/filter.h"

/* Leaves are asked for in bursts, of this many matches. */
enum { MATCHES_PER_BURST = 128 };

static inline size_t end_of_burst(size_t match, size_t count)
{
    return min_u64(round_up(match + 1, MATCHES_PER_BURST), count);
}

static inline void prefetch_occurrence(const tree_t *tree, const lst_match_t *match,
                                       uint64_t number)
{
    uint64_t forward = match->opaque[FORWARD_COUNT];
    uint64_t first = choose(number < forward, match->opaque[FIRST_FORWARD] + number,
                            match->opaque[FIRST_REVERSE] + number - forward);
    prefetch(leaf_address(tree, min_u64(rank_in(first), tree->leaf_count)));
}

static inline bool holds_range(const lst_index_t *index, subtree_t range)
{
    const tree_t *tree = &index->tree;
    if (index->kind->has_forks)
        return range.first < index->header.positions && range.count < index->header.positions;
    return holds_leaves(tree, rank_in(range.first), range.count) &&
           offset_in(range.first) <= tree->context_length &&
           (!is_scattered(range.first) || has_contexts(tree));
}

/* A match comes from the caller, and may be another index's or none at all. */
static inline lst_status_t check_match(const lst_index_t *index, const lst_match_t *match,
                                       lst_error_t *error)
{
    subtree_t forward = leaves_of(match, FORWARD), reverse = leaves_of(match, REVERSE);
    bool sound = is_one_place(match) ? match->count == 1
                                     : holds_range(index, forward) && holds_range(index, reverse);
    if (UNLIKELY(!sound))
        return FAIL(error, LST_ERR_ARGUMENT, "a match was not found in %s", index->name);
    return LST_OK;
}

/* Goes through the occurrences of a match by their numbers. In a collection those follow its
 * links, and are not lst_locate's; lsti_first_places has that order. */
typedef struct {
    const lst_index_t *index;
    const lst_match_t *match;
    /* Among scattered leaves: the last that was reached, from which a later one is found. */
    unsigned strand;
    uint64_t number, rank;
    union {
        sieve_t sieve;
        descendants_t descendants; /* the same in a collection */
    };
} occurrences_t;

static inline void start_occurrences(occurrences_t *occurrences, const lst_index_t *index,
                                     const lst_match_t *match)
{
    occurrences->index = index;
    occurrences->match = match;
    occurrences->strand = STRANDS;
}

/* The rank of occurrence `number` of a scattered range, or NO_LEAF if the index is damaged. */
static inline uint64_t scattered_rank(occurrences_t *occurrences, unsigned strand, uint64_t first,
                                      uint64_t number)
{
    const lst_index_t *index = occurrences->index;
    if (occurrences->strand != strand) {
        occurrences->sieve =
            make_sieve(index, leaf_context(&index->tree, rank_in(first)), offset_in(first));
        occurrences->strand = strand;
        occurrences->number = 0;
        occurrences->rank = rank_in(first);
    }
    if (number > occurrences->number && occurrences->rank != NO_LEAF)
        occurrences->rank =
            lsti_next_passing(&occurrences->sieve, occurrences->rank + 1, index->tree.leaf_count,
                              number - occurrences->number - 1);
    occurrences->number = number;
    return occurrences->rank;
}

/* The position of a collection's occurrence, or one beyond all if the index is damaged. */
uint64_t lsti_descendant_at(occurrences_t *occurrences, unsigned strand, uint64_t number);

/* The place of an occurrence. Its number must not be less than the one before. */
static inline uint64_t place_of(occurrences_t *occurrences, uint64_t number)
{
    const lst_match_t *match = occurrences->match;
    if (is_one_place(match))
        return make_place(match->opaque[PLACE_POSITION], match->opaque[PLACE_STRAND] != FORWARD, 0);
    unsigned strand = number >= match->opaque[FORWARD_COUNT];
    uint64_t first = choose(strand, match->opaque[FIRST_REVERSE], match->opaque[FIRST_FORWARD]);
    number -= choose(strand, match->opaque[FORWARD_COUNT], 0);
    if (UNLIKELY(occurrences->index->kind->has_forks))
        return make_place(lsti_descendant_at(occurrences, strand, number), strand, 0);
    uint64_t rank = rank_in(first) + number;
    if (UNLIKELY(is_scattered(first)) &&
        (rank = scattered_rank(occurrences, strand, first, number)) == NO_LEAF)
        return make_place(occurrences->index->header.positions, strand, 0);
    return make_place(leaf_position(&occurrences->index->tree, rank) - offset_in(first), strand, 0);
}

static inline lst_status_t hit_in_sequence(const lst_index_t *index, uint64_t sequence,
                                           uint64_t place, lst_hit_t *hit, lst_error_t *error)
{
    uint64_t position = position_at(place);
    span_t span = sequence_span(index, sequence);
    if (UNLIKELY(position < span.start || position >= span.end))
        return FAIL_DAMAGED(error, index, "a leaf lies outside the sequences");
    *hit = (lst_hit_t){sequence, position - span.start, LST_STRAND_FORWARD + strand_at(place),
                       differences_at(place)};
    return LST_OK;
}

static inline lst_status_t hit_at(const lst_index_t *index, uint64_t place, lst_hit_t *hit,
                                  lst_error_t *error)
{
    return hit_in_sequence(index, sequence_at(index, position_at(place)), place, hit, error);
}

#endif
