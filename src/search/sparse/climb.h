/* The longest match among leaves with the right context, where FastSearch went past them all or
 * ended at a node. It belongs to the deepest node on the path that has such a leaf. */
#ifndef LSTRIE_SEARCH_SPARSE_CLIMB_H
#define LSTRIE_SEARCH_SPARSE_CLIMB_H

#include "search/fast_search.h"

/* What a probe has left behind at its anchor. */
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

/* How deep the deepest node of a probe's path matches. */
static inline uint64_t node_depth(const probe_t *probe)
{
    return probe->matched - (probe->subtree.count <= BURST_LEAVES);
}

/* `best` is that of the subtree without records at which the probe stopped, if it did. */
static inline bool may_do_better(const probe_t *probe, const anchored_t *anchored, best_t best)
{
    return (probe->subtree.count > 0) & (node_depth(probe) >= anchored->goal) &
           ((best.count == 0) | (best.offset < anchored->offsets.first));
}

/* Returns a match at a larger offset than `best` has, if there is one, and otherwise `best`. */
best_t lsti_climb(search_t *search, const probe_t *probe, const anchored_t *anchored, best_t best);

#endif
