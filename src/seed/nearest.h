/* Choosing, among the leaves under a string, those that may match a query furthest.
 *
 * If they are few, all are taken that their flanks do not rule out. If not, the query is followed
 * to the end of its path. Leaves are sorted, so the further one lies from that place, the sooner it
 * parts from the query. The n longest matches are therefore among the n nearest leaves on either
 * side; in a sparse index, among the nearest of those that have enough of the context:
 *
 *     leaves     . . a . B . A . | . A a . . B . . B      | the end of the path
 *     n = 2          ^   ^   ^       ^ ^     ^            A, B have all the context, a has some */
#ifndef LSTRIE_SEED_NEAREST_H
#define LSTRIE_SEED_NEAREST_H

#include "search/fast_search.h"
#include "search/sparse/filter.h"

enum {
    /* So many places of the text take about as long to read as a second descent does. */
    FEW_LEAVES = 24,
    MOST_SIFTED = 128, /* and so many flanks */
    MOST_WANTED = 16,
    MOST_CHOSEN = 160,
};

/* The ranks of the chosen leaves. */
typedef struct {
    uint64_t ranks[MOST_CHOSEN];
    unsigned count;
} chosen_t;

/* What a leaf must have. In a full index there is no context, and both offsets are 0. */
typedef struct {
    uint64_t context;
    offsets_t
        offsets; /* a match starts this many symbols before the anchor, or fewer, down to `last` */
    uint32_t length; /* from its start on */
    uint32_t reach;  /* from the anchor on, wherever it starts */
} demand_t;

static inline uint32_t depth_needed(const demand_t *demand, unsigned offset)
{
    return (uint32_t)max_u64(demand->length - offset, demand->reach);
}

/* The leaves of a subtree without records whose flanks allow a match, as a bit each. */
SPECIALISED uint32_t sift_burst(alphabet_t alphabet, const search_t *search,
                                const descent_t *descent, const demand_t *demand)
{
    const tree_t *tree = &search->index->tree;
    uint64_t next = word_at(alphabet, search->patterns, descent->pattern + descent->matched);
    uint32_t least = depth_needed(demand, demand->offsets.first);
    uint32_t passing =
        sift_flanks(alphabet, tree, descent->subtree, demand->context, demand->offsets.last, next,
                    least - min_u64(descent->matched, least));
    for (uint32_t left = passing; left; left &= left - 1) {
        uint64_t flanks = leaf_flanks(tree, descent->subtree.first + (unsigned)__builtin_ctz(left));
        unsigned offset =
            (unsigned)min_u64(shared_context(alphabet, tree, flanks >> NEXT_BITS, demand->context),
                              demand->offsets.first);
        unsigned agreeing = shared_symbols(alphabet, flanks, next);
        bool fails = (unsigned)(agreeing < next_length(alphabet)) &
                     (descent->matched + agreeing < depth_needed(demand, offset));
        passing ^= left & -left & -(uint32_t)fails;
    }
    return passing;
}

static inline void choose_bits(chosen_t *chosen, uint64_t first, uint32_t leaves)
{
    for (; leaves; leaves &= leaves - 1)
        chosen->ranks[chosen->count++] = first + (unsigned)__builtin_ctz(leaves);
}

/* Chooses all that may match of the leaves at which a descent has ended. False if they are many. */
SPECIALISED bool choose_all(alphabet_t alphabet, const search_t *search, const descent_t *descent,
                            const demand_t *demand, chosen_t *chosen)
{
    const tree_t *tree = &search->index->tree;
    subtree_t leaves = descent->subtree;
    chosen->count = 0;
    if (has_contexts(tree) && leaves.count <= BURST_LEAVES) {
        choose_bits(chosen, leaves.first, sift_burst(alphabet, search, descent, demand));
        return true;
    }
    if (!descent_succeeded(descent))
        return true;
    if (leaves.count > (has_contexts(tree) ? MOST_SIFTED : FEW_LEAVES))
        return false;
    for (uint64_t done = 0; done < leaves.count && chosen->count <= FEW_LEAVES; done += 32) {
        subtree_t part = {NO_NODE, leaves.first + done, min_u64(leaves.count - done, 32)};
        choose_bits(chosen, part.first,
                    has_contexts(tree) ? sift_flanks(alphabet, tree, part, demand->context,
                                                     demand->offsets.last, 0, 0)
                                       : (uint32_t)low_bits(UINT64_MAX, part.count));
    }
    return chosen->count <= FEW_LEAVES;
}

/* Chooses leaves of `all` that include the `wanted` longest matches from each of the starts. The
 * descent has followed the query as far as it can. False if there is no room for them. */
bool lsti_choose_nearest(search_t *search, const descent_t *descent, subtree_t all,
                         const demand_t *demand, unsigned wanted, chosen_t *chosen);

#endif
