/* The longest match among leaves with the right context. FastSearch knows nothing of contexts, and
 * may go down to leaves that all have the wrong one. The match then ends at the deepest ancestor
 * that has a leaf with the right one. For the query GAT|TACAGG, with the anchor at the bar:
 *
 *     TAC --+-- AGG   leaves with the contexts CCT and TTT    FastSearch ends here, 6 deep
 *           '-- CAT   a leaf with the context GAT
 *
 * The answer is that last leaf, and the node TAC: a match of 3 + 3 symbols. */
#ifndef LSTRIE_SEARCH_SPARSE_ANCESTOR_H
#define LSTRIE_SEARCH_SPARSE_ANCESTOR_H

#include "search/fast_search.h"

/* What a descent has left behind at its anchor. */
typedef struct {
    uint64_t wanted;   /* the context */
    uint32_t goal;     /* the symbols that must match from the anchor on */
    offsets_t offsets; /* of the starts that it may take */
} anchored_t;

/* Leaves that match `offset` symbols before the anchor, and `matched` from it on. */
typedef struct {
    uint64_t rank, count;
    uint32_t matched;
    unsigned offset;
    bool scattered;
} best_t;

/* A match must also hold the whole window that it starts with. */
static inline uint64_t needed_at(const lst_index_t *index, const anchored_t *anchored,
                                 unsigned offset)
{
    return max_u64(anchored->goal, index->rule.length - offset);
}

/* How deep the deepest node of a descent's path matches. */
static inline uint64_t node_depth(const descent_t *descent)
{
    return descent->matched - (descent->subtree.count <= BURST_LEAVES);
}

/* `best` is that of the subtree without records at which the descent stopped, if it did. */
static inline bool may_do_better(const descent_t *descent, const anchored_t *anchored, best_t best)
{
    return (descent->subtree.count > 0) & (node_depth(descent) >= anchored->goal) &
           ((best.count == 0) | (best.offset < anchored->offsets.first));
}

/* Returns a match at a larger offset than `best` has, if there is one, and otherwise `best`. */
best_t lsti_best_ancestor(search_t *search, const descent_t *descent, const anchored_t *anchored,
                          best_t best);

#endif
