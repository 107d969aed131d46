#include "seed/nearest.h"

/* How many of the chosen leaves have each length of context, and the least that is still wanted. */
typedef struct {
    uint8_t at_least[WORD_BITS / 2];
    unsigned least;
} harvest_t;

typedef struct {
    const tree_t *tree;
    const demand_t *demand;
    unsigned wanted;
    sieve_t sieve;
    chosen_t *chosen;
} picker_t;

static bool is_satisfied(const picker_t *picker, const harvest_t *harvest)
{
    return harvest->least > picker->demand->offsets.first || picker->chosen->count == MOST_CHOSEN;
}

static void pick(picker_t *picker, harvest_t *harvest, uint64_t rank)
{
    const demand_t *demand = picker->demand;
    unsigned offset = demand->offsets.first;
    if (offset > 0)
        offset = (unsigned)min_u64(
            offset, shared_context(picker->sieve.index->alphabet, picker->tree,
                                   leaf_context(picker->tree, rank), demand->context));
    picker->chosen->ranks[picker->chosen->count++] = rank;
    for (unsigned length = demand->offsets.last; length <= offset; length++)
        harvest->at_least[length]++;
    while (harvest->least <= demand->offsets.first &&
           harvest->at_least[harvest->least] >= picker->wanted)
        harvest->least++;
}

/* Picks from the leaves in [first, end), from the first on or from the last back. */
static void pick_from(picker_t *picker, harvest_t *harvest, uint64_t first, uint64_t end,
                      bool backwards)
{
    sieve_t *sieve = &picker->sieve;
    while (first < end && !is_satisfied(picker, harvest)) {
        uint64_t rank = backwards ? end - 1 : first;
        if (harvest->least > 0) {
            sieve->filter = make_filter(sieve->index->alphabet, picker->tree,
                                        picker->demand->context, harvest->least);
            rank = backwards ? lsti_last_passing(sieve, first, end)
                             : lsti_next_passing(sieve, first, end, 0);
        }
        if (rank == NO_LEAF)
            return;
        pick(picker, harvest, rank);
        *(backwards ? &end : &first) = rank + !backwards;
    }
}

/* The leaves under a node at which the descent ended all match equally far, so any will do. Those
 * of a subtree without records do not, and all are taken. Both kinds beat any leaf outside. */
bool lsti_choose_nearest(search_t *search, const descent_t *descent, subtree_t all,
                         const demand_t *demand, unsigned wanted, chosen_t *chosen)
{
    const lst_index_t *index = search->index;
    subtree_t inner = descent->subtree;
    uint64_t inner_end = inner.first + inner.count, end = all.first + all.count;
    chosen->count = 0;
    if (inner.first < all.first || inner_end > end) /* only in a damaged index */
        return true;
    picker_t picker = {&index->tree, demand, wanted, {.index = index}, chosen};
    harvest_t harvest = {.least = demand->offsets.last};
    if (has_contexts(&index->tree) && inner.count <= BURST_LEAVES)
        for (uint32_t left = sift_flanks(index->alphabet, &index->tree, inner, demand->context,
                                         demand->offsets.last, 0, 0);
             left; left &= left - 1)
            pick(&picker, &harvest, inner.first + (unsigned)__builtin_ctz(left));
    else
        pick_from(&picker, &harvest, inner.first, inner_end, false);
    harvest_t before = harvest;
    pick_from(&picker, &before, all.first, inner.first, true);
    pick_from(&picker, &harvest, inner_end, end, false);
    search->steps += picker.sieve.steps;
    return chosen->count < MOST_CHOSEN;
}
