/* What an lst_match_t hides: a range of leaves for each strand, or for a MEM its one place. In a
 * collection, the position of the strand's oldest occurrence stands for the first leaf. */
#ifndef LSTRIE_SEARCH_MATCH_H
#define LSTRIE_SEARCH_MATCH_H

#include "index/index.h"
#include "search/packed_queries.h"

/* A range is given by its count and its first leaf. In a sparse index, occurrences start `offset`
 * symbols before their leaves, and are `scattered` if leaves with another context lie between them:
 *
 *     | scattered | offset: 8 bits | rank: 40 bits | */
enum { OFFSET_BITS = 8 };

static inline uint64_t make_first(uint64_t rank, unsigned offset, bool scattered)
{
    return ((uint64_t)scattered << OFFSET_BITS | offset) << POSITION_BITS | rank;
}

static inline uint64_t rank_in(uint64_t first)
{
    return low_bits(first, POSITION_BITS);
}

static inline unsigned offset_in(uint64_t first)
{
    return (unsigned)low_bits(first >> POSITION_BITS, OFFSET_BITS);
}

static inline bool is_scattered(uint64_t first)
{
    return first >> (POSITION_BITS + OFFSET_BITS);
}

/* Where the first occurrence of a range starts. */
static inline uint64_t first_position(const tree_t *tree, uint64_t first)
{
    return leaf_position(tree, rank_in(first)) - offset_in(first);
}

/* Indexes of `opaque`. ONE_PLACE in place of the forward count marks the second kind. */
enum { FIRST_FORWARD, FORWARD_COUNT, FIRST_REVERSE };
enum { PLACE_POSITION = FIRST_FORWARD, PLACE_STRAND = FIRST_REVERSE };
#define ONE_PLACE UINT64_MAX

static inline lst_match_t empty_match(run_t interval)
{
    return (lst_match_t){.start = interval.start, .end = interval.end};
}

/* Gives a match its leaves on a strand on which it had none. */
static inline void add_leaves(lst_match_t *match, unsigned strand, uint64_t first, uint64_t count)
{
    match->count += count;
    match->opaque[strand == FORWARD ? FIRST_FORWARD : FIRST_REVERSE] = choose(count > 0, first, 0);
    match->opaque[FORWARD_COUNT] += strand == FORWARD ? count : 0;
}

static inline subtree_t leaves_of(const lst_match_t *match, unsigned strand)
{
    uint64_t forward = match->opaque[FORWARD_COUNT];
    return strand == FORWARD
               ? (subtree_t){NO_NODE, match->opaque[FIRST_FORWARD], forward}
               : (subtree_t){NO_NODE, match->opaque[FIRST_REVERSE], match->count - forward};
}

/* Where one of a match's occurrences on a strand starts. */
static inline uint64_t known_position(const lst_index_t *index, const lst_match_t *match,
                                      unsigned strand)
{
    uint64_t first = leaves_of(match, strand).first;
    return index->kind->has_forks ? first : first_position(&index->tree, first);
}

static inline lst_match_t match_at(run_t interval, uint64_t position, unsigned strand)
{
    return (lst_match_t){interval.start, interval.end, 1, {position, ONE_PLACE, strand}};
}

static inline bool is_one_place(const lst_match_t *match)
{
    return match->opaque[FORWARD_COUNT] == ONE_PLACE;
}

/* The matches of each query of a batch, one query after another. */
typedef struct {
    VECTOR(lst_match_t) matches;
    VECTOR(size_t) starts; /* of each query's, and the end of the last's */
} match_lists_t;

static inline lst_seeds_t list_of(const match_lists_t *lists, size_t query)
{
    size_t start = lists->starts.at[query];
    return (lst_seeds_t){lists->matches.at + start, lists->starts.at[query + 1] - start};
}

#endif
