/* Overlapping the builder's cache misses.
 *
 * Each right-to-left step depends on the one before, so its misses cannot overlap. But where a step
 * goes depends almost only on the last dozen symbols. Scouts therefore start at the root a little
 * ahead of different slices of the next block, and follow the links that the real steps will
 * follow, in turn and changing nothing, while they prefetch.
 *
 * A block's nodes stay in the cache, but lie on more pages than the TLB holds. So each scout leaves
 * a trail of addresses, which are asked for once more just before the real steps take its slice. */
#ifndef LSTRIE_CONSTRUCT_GROW_LOOKAHEAD_H
#define LSTRIE_CONSTRUCT_GROW_LOOKAHEAD_H

#include "base/prefetch.h"
#include "construct/grow/reversed_links.h"

/* More scouts overlap more misses and longer slices waste less on the run-up, until a block's nodes
 * no longer stay in the cache. A symbol adds about three addresses to a trail. */
enum { SCOUTS = 32, SCOUT_SLICE = 64, SCOUTED_BLOCK = SCOUTS * SCOUT_SLICE, LONGEST_TRAIL = 328 };

typedef struct {
    burst_t of_slice[SCOUTS];
    uintptr_t addresses[SCOUTS][LONGEST_TRAIL];
} trails_t;

typedef struct {
    uint32_t position, stop; /* it reads the symbols before `position`, back to `stop` */
    node_id_t node;
    /* The real step will promote a node above `below`, the first link that it meets. The next one
     * starts from that new node, whose links are those of `copied`. Node 0 has none. */
    node_id_t below, copied;
    burst_t *trail;
} scout_t;

/* What a step reads of a link's target: the node, or for a leaf the symbol before it. */
SPECIALISED uintptr_t target_address(alphabet_t alphabet, const trie_t *trie, node_id_t target)
{
    const uint8_t *symbol = code_address(alphabet, trie->text, trie->start + (target & ~LEAF));
    return choose(target & LEAF, (uintptr_t)symbol,
                  (uintptr_t)trie->nodes + target * sizeof(inner_t));
}

/* One move: along a hard link to the next symbol, or else up to the parent. A real step climbs just
 * as far, first to add links and then to redirect them. */
SPECIALISED void move_scout(alphabet_t alphabet, const trie_t *trie, scout_t *scout, burst_t *burst)
{
    unsigned code = code_at(alphabet, trie->text, trie->start + scout->position - 1);
    if (UNLIKELY(code == GAP)) {
        *scout = (scout_t){scout->position - 1, scout->stop, ROOT, NO_LINK, NO_LINK, scout->trail};
        return;
    }
    const inner_t *node = &trie->nodes[scout->node];
    link_t link = rlink(alphabet, trie, node, code - 1);
    node_id_t first = rlink(alphabet, trie, &trie->nodes[scout->copied], code - 1).target;
    first = (node_id_t)choose(first, first, link.target);
    bool promotes = !scout->below & (first != NO_LINK) & !(link.hard & (first == link.target));
    uintptr_t promoted = target_address(alphabet, trie, first);
    node_id_t below = (node_id_t)choose(scout->below, scout->below, first);
    scout->copied = (node_id_t)choose(link.hard & !(below & LEAF), below, NO_LINK);
    scout->below = (node_id_t)choose(link.hard, NO_LINK, below);
    scout->node = (node_id_t)choose(link.hard, link.target, node->parent);
    scout->position -= link.hard;

    const inner_t *next = &trie->nodes[scout->node];
    burst_t trail = *scout->trail;
    want_if(promotes, burst, promoted);
    want_if(promotes, &trail, promoted);
    want(burst, next);
    want(&trail, next);
    scout->trail->count = trail.count;
}

/* Warms the cache for the steps from `end` back to `start`. `limit` is the shard's size. */
SPECIALISED void scout_block(alphabet_t alphabet, const trie_t *trie, uint32_t start, uint32_t end,
                             uint32_t limit, trails_t *trails)
{
    unsigned run_up = is_dna(alphabet) ? 14 : 6, count = 0;
    scout_t scouts[SCOUTS];
    for (uint32_t stop = start; stop < end; stop += SCOUT_SLICE, count++) {
        uint32_t from = (uint32_t)min_u64(min_u64(stop + SCOUT_SLICE, end) + run_up, limit);
        trails->of_slice[count] = (burst_t){trails->addresses[count], 0};
        scouts[count] = (scout_t){from, stop, ROOT, NO_LINK, NO_LINK, &trails->of_slice[count]};
    }
    while (count > 0) {
        uintptr_t addresses[2 * SCOUTS + 1];
        burst_t burst = {addresses, 0};
        for (scout_t *scout = scouts; scout < scouts + count; scout++) {
            move_scout(alphabet, trie, scout, &burst);
            if (UNLIKELY(scout->position == scout->stop || scout->trail->count + 2 > LONGEST_TRAIL))
                *scout = scouts[--count];
        }
        fetch_at(&burst, 0);
    }
}

#endif
