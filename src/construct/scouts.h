/* Overlapping the builder's cache misses.
 *
 * Each right-to-left step depends on the one before, so its misses cannot overlap. But where a step
 * goes depends almost only on the last dozen symbols. Scouts therefore start at the root a little
 * ahead of different slices of the next block, and follow the links that the real steps will
 * follow, in turn and changing nothing, while they prefetch. */
#ifndef LSTRIE_CONSTRUCT_SCOUTS_H
#define LSTRIE_CONSTRUCT_SCOUTS_H

#include "base/burst.h"
#include "construct/trie.h"

/* More scouts overlap more misses and longer slices waste less on the run-up, until a block touches
 * more pages than the TLB holds and the real steps have to wait for them again. */
enum { SCOUTS = 32, SCOUT_SLICE = 44, SCOUTED_BLOCK = SCOUTS * SCOUT_SLICE };

typedef struct {
    uint32_t position, stop; /* it reads the symbols before `position`, back to `stop` */
    node_id_t node;
    /* The real step will promote a node above `below`, the first link that it meets. The next one
     * starts from that new node, whose links are those of `copied`. Node 0 has none. */
    node_id_t below, copied;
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
        *scout = (scout_t){scout->position - 1, scout->stop, ROOT, NO_LINK, NO_LINK};
        return;
    }
    const inner_t *node = &trie->nodes[scout->node];
    link_t link = rlink(alphabet, trie, node, code - 1);
    node_id_t first = rlink(alphabet, trie, &trie->nodes[scout->copied], code - 1).target;
    first = (node_id_t)choose(first, first, link.target);
    want_if(!scout->below & (first != NO_LINK), burst, target_address(alphabet, trie, first));
    node_id_t below = (node_id_t)choose(scout->below, scout->below, first);
    scout->copied = (node_id_t)choose(link.hard & !(below & LEAF), below, NO_LINK);
    scout->below = (node_id_t)choose(link.hard, NO_LINK, below);
    scout->node = (node_id_t)choose(link.hard, link.target, node->parent);
    scout->position -= link.hard;
    want(burst, &trie->nodes[scout->node]);
}

/* Warms the cache for the steps from `end` back to `start`. `limit` is the shard's size. */
SPECIALISED void scout_block(alphabet_t alphabet, const trie_t *trie, uint32_t start, uint32_t end,
                             uint32_t limit)
{
    unsigned run_up = is_dna(alphabet) ? 14 : 6, count = 0;
    scout_t scouts[SCOUTS];
    for (uint32_t stop = start; stop < end; stop += SCOUT_SLICE) {
        uint32_t from = (uint32_t)min_u64(min_u64(stop + SCOUT_SLICE, end) + run_up, limit);
        scouts[count++] = (scout_t){from, stop, ROOT, NO_LINK, NO_LINK};
    }
    while (count > 0) {
        uintptr_t addresses[2 * SCOUTS + 1];
        burst_t burst = {addresses, 0};
        for (unsigned i = 0; i < count; i++) {
            move_scout(alphabet, trie, &scouts[i], &burst);
            if (UNLIKELY(scouts[i].position == scouts[i].stop))
                scouts[i] = scouts[--count];
        }
        fetch_at(&burst, 0);
    }
}

#endif
