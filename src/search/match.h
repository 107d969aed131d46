/* What an lst_match_t hides: a range of leaves for each strand, or for a MEM its one place. */
#ifndef LSTRIE_SEARCH_MATCH_H
#define LSTRIE_SEARCH_MATCH_H

#include "index/tree.h"
#include "search/packed_queries.h"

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

static inline lst_match_t match_at(run_t interval, uint64_t position, unsigned strand)
{
    return (lst_match_t){interval.start, interval.end, 1, {position, ONE_PLACE, strand}};
}

static inline bool is_one_place(const lst_match_t *match)
{
    return match->opaque[FORWARD_COUNT] == ONE_PLACE;
}

/* An occurrence as a number that sorts as hits are listed:  | position | strand | mismatches: 2 |
 */
enum { PLACE_STRAND_SHIFT = 2, PLACE_POSITION_SHIFT = 3 };

static inline uint64_t make_place(uint64_t position, unsigned strand, unsigned mismatches)
{
    return position << PLACE_POSITION_SHIFT | strand << PLACE_STRAND_SHIFT | mismatches;
}

static inline unsigned mismatches_at(uint64_t place)
{
    return (unsigned)low_bits(place, PLACE_STRAND_SHIFT);
}

/* The rank of occurrence `number` of a match of the first kind. */
static inline uint64_t rank_of(const lst_match_t *match, uint64_t number)
{
    uint64_t forward = match->opaque[FORWARD_COUNT];
    return choose(number < forward, match->opaque[FIRST_FORWARD] + number,
                  match->opaque[FIRST_REVERSE] + number - forward);
}

static inline uint64_t place_of(const tree_t *tree, const lst_match_t *match, uint64_t number)
{
    if (is_one_place(match))
        return make_place(match->opaque[PLACE_POSITION], match->opaque[PLACE_STRAND] != FORWARD, 0);
    return make_place(leaf_position(tree, rank_of(match, number)),
                      number >= match->opaque[FORWARD_COUNT], 0);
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
