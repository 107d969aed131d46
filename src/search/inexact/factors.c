#include "search/inexact/factors.h"

#include "index/index.h"

/* Nanoseconds for a bucket of the jump table, a node, a place on the tape, and the fast links to
 * it. */
static const double BUCKET_COST = 25, NODE_COST = 35, CANDIDATE_COST = 25, LINKS_COST = 100;

/* No search is followed further for its cost, and no last factor need be longer than the others by
 * more. */
enum { FAR_ENOUGH = 32 };

/* Of the `loose` positions that may mismatch, the last factor takes `last`, and the others share
 * the rest. A factor ends with such a position. */
static factors_t cut(sets_t sets, uint32_t loose, uint32_t last)
{
    factors_t factors = {.searches = 1};
    uint32_t most = sets.most_mismatches, end = 0;
    for (uint32_t factor = 0; factor < most; factor++) {
        uint32_t size = (loose - last) / most + (factor < (loose - last) % most);
        factors.searches |= (uint32_t)(size > 0) << (factor + 1);
        for (; size > 0; end++)
            size -= !(sets.allowed[end] & STRICT);
        factors.starts[factor + 1] = end;
    }
    factors.starts[most + 1] = sets.length;
    return factors;
}

static double cost_of_search(const lst_index_t *index, sets_t sets, const factors_t *factors,
                             unsigned first)
{
    double strings[TOO_MANY] = {1}, occurrences = (double)index->stats.leaves, cost = 0, all = 0;
    uint32_t start = factors->starts[first],
             length = (uint32_t)min_u64(sets.length - start, FAR_ENOUGH);
    for (uint32_t depth = 1, factor = first; depth <= length; depth++) {
        while (start + depth > factors->starts[factor + 1])
            factor++;
        count_strings_on(index->alphabet, sets.allowed[start + depth - 1], factor - first, strings);
        occurrences /= rarity_of_symbol(index->alphabet);
        all = 0;
        for (unsigned mismatches = 0; mismatches <= factor - first; mismatches++)
            all += strings[mismatches];
        if (depth == min_u64(index->jump.depth, length))
            cost += all * BUCKET_COST;
        if (depth >= index->jump.depth)
            cost += all * (occurrences < 1 ? occurrences : 1) * NODE_COST;
    }
    double linked = 1 - (double)index->stats.tape_symbols / (double)(index->stats.matchable + 1);
    return cost + (start > 0 ? all * occurrences * (CANDIDATE_COST + linked * LINKS_COST) : 0);
}

static double cost_of(const lst_index_t *index, sets_t sets, factors_t factors)
{
    double cost = 0;
    for (uint32_t searches = factors.searches; searches; searches &= searches - 1)
        cost += cost_of_search(index, sets, &factors, (unsigned)__builtin_ctz(searches));
    return cost;
}

factors_t lsti_cut_factors(cutter_t *cutter, const lst_index_t *index, sets_t sets)
{
    uint64_t shape = sets.most_mismatches + 1;
    uint32_t loose = 0;
    for (uint32_t i = 0; i < sets.length; i++) {
        loose += !(sets.allowed[i] & STRICT);
        shape = shape * UINT64_C(0x100000001b3) + count_bits(sets.allowed[i]) +
                (sets.allowed[i] & STRICT);
    }
    __typeof__(&cutter->remembered[0]) best =
        &cutter->remembered[hash_bits(shape, 32) % REMEMBERED_CUTS];
    if (best->shape != shape) {
        best->shape = shape;
        best->cost = cost_of(index, sets, cut(sets, loose, best->last = loose));
        /* In a word index only the whole pattern starts a suffix. */
        uint32_t even =
            holds_words(index) ? loose : (uint32_t)divide_up(loose, sets.most_mismatches + 1);
        for (uint32_t last = even; last < loose && last < even + FAR_ENOUGH; last++) {
            double cost = cost_of(index, sets, cut(sets, loose, last));
            if (cost < best->cost) {
                best->cost = cost;
                best->last = last;
            }
        }
    }
    uint32_t last = cutter->fixed_last ? cutter->fixed_last : best->last;
    factors_t factors = cut(sets, loose, (uint32_t)min_u64(max_u64(last, 1), loose));
    factors.cost = best->cost;
    return factors;
}
