/* Overlapping the builder's cache misses.
 *
 * Each right-to-left step depends on the one before, so its misses cannot overlap. But where a step
 * goes depends almost only on the last dozen symbols. Lookaheads therefore start at the root a
 * little ahead of different slices of the next block, and follow the links that the real steps will
 * follow, in turn and changing nothing, while they prefetch.
 *
 * A block's nodes stay in the cache, but lie on more pages than the TLB holds. So each lookahead
 * leaves a list of addresses, which are asked for once more just before the real steps take its
 * slice. */
#ifndef LSTRIE_CONSTRUCT_GROW_LOOKAHEAD_H
#define LSTRIE_CONSTRUCT_GROW_LOOKAHEAD_H

#include "base/processor.h"
#include "construct/grow/reversed_links.h"

/* More lookaheads overlap more misses and longer slices waste less on the run-up, until a block's
 * nodes no longer stay in the cache. A symbol adds about three addresses to a list. */
enum {
    LOOKAHEADS = 32,
    LOOKAHEAD_SLICE = 64,
    LOOKAHEAD_BLOCK = LOOKAHEADS * LOOKAHEAD_SLICE,
    MOST_VISITED = 328
};

typedef struct {
    burst_t of_slice[LOOKAHEADS];
    uintptr_t addresses[LOOKAHEADS][MOST_VISITED];
} visited_t;

typedef struct {
    uint32_t position, stop; /* it reads the symbols before `position`, back to `stop` */
    node_id_t node;
    /* The real step will promote a node above `below`, the first link that it meets. The next one
     * starts from that new node, whose links are those of `copied`. Node 0 has none. */
    node_id_t below, copied;
    burst_t *path;
} lookahead_t;

/* What a step reads of a link's target: the node, or for a leaf the symbol before it. */
SPECIALISED uintptr_t target_address(alphabet_t alphabet, const trie_t *trie, node_id_t target)
{
    const uint8_t *symbol = code_address(alphabet, trie->text, trie->start + (target & ~LEAF));
    return choose(target & LEAF, (uintptr_t)symbol,
                  (uintptr_t)trie->nodes + target * sizeof(inner_t));
}

/* One move: along a hard link to the next symbol, or else up to the parent. A real step climbs just
 * as far, first to add links and then to redirect them. */
SPECIALISED void move_lookahead(alphabet_t alphabet, const trie_t *trie, lookahead_t *lookahead,
                                burst_t *burst)
{
    unsigned code = code_at(alphabet, trie->text, trie->start + lookahead->position - 1);
    if (UNLIKELY(code == GAP)) {
        *lookahead = (lookahead_t){lookahead->position - 1, lookahead->stop, ROOT, NO_LINK, NO_LINK,
                                   lookahead->path};
        return;
    }
    const inner_t *node = &trie->nodes[lookahead->node];
    link_t link = rlink(alphabet, trie, node, code - 1);
    node_id_t first = rlink(alphabet, trie, &trie->nodes[lookahead->copied], code - 1).target;
    first = (node_id_t)choose(first, first, link.target);
    bool promotes = !lookahead->below & (first != NO_LINK) & !(link.hard & (first == link.target));
    uintptr_t promoted = target_address(alphabet, trie, first);
    node_id_t below = (node_id_t)choose(lookahead->below, lookahead->below, first);
    lookahead->copied = (node_id_t)choose(link.hard & !(below & LEAF), below, NO_LINK);
    lookahead->below = (node_id_t)choose(link.hard, NO_LINK, below);
    lookahead->node = (node_id_t)choose(link.hard, link.target, node->parent);
    lookahead->position -= link.hard;

    const inner_t *next = &trie->nodes[lookahead->node];
    burst_t path = *lookahead->path;
    want_if(promotes, burst, promoted);
    want_if(promotes, &path, promoted);
    want(burst, next);
    want(&path, next);
    lookahead->path->count = path.count;
}

/* Warms the cache for the steps from `end` back to `start`. `limit` is the shard's size. */
SPECIALISED void look_ahead(alphabet_t alphabet, const trie_t *trie, uint32_t start, uint32_t end,
                            uint32_t limit, visited_t *visited)
{
    unsigned run_up = is_dna(alphabet) ? 14 : 6, count = 0;
    lookahead_t lookaheads[LOOKAHEADS];
    for (uint32_t stop = start; stop < end; stop += LOOKAHEAD_SLICE, count++) {
        uint32_t from = (uint32_t)min_u64(min_u64(stop + LOOKAHEAD_SLICE, end) + run_up, limit);
        visited->of_slice[count] = (burst_t){visited->addresses[count], 0};
        lookaheads[count] =
            (lookahead_t){from, stop, ROOT, NO_LINK, NO_LINK, &visited->of_slice[count]};
    }
    while (count > 0) {
        uintptr_t addresses[2 * LOOKAHEADS + 1];
        burst_t burst = {addresses, 0};
        for (lookahead_t *lookahead = lookaheads; lookahead < lookaheads + count; lookahead++) {
            move_lookahead(alphabet, trie, lookahead, &burst);
            if (UNLIKELY(lookahead->position == lookahead->stop ||
                         lookahead->path->count + 2 > MOST_VISITED))
                *lookahead = lookaheads[--count];
        }
        fetch_at(&burst, 0);
    }
}

#endif
