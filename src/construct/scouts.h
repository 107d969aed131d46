/* Overlapping the builder's cache misses.
 *
 * Each right-to-left step depends on the one before, so its misses cannot overlap. But where a step
 * goes depends almost only on the last dozen symbols. Scouts therefore start at the root a little
 * ahead of different slices of the next block, and follow the links that the real steps will
 * follow, in turn and changing nothing, while they prefetch. */
#ifndef LSTRIE_CONSTRUCT_SCOUTS_H
#define LSTRIE_CONSTRUCT_SCOUTS_H

#include "construct/trie.h"

/* More scouts overlap more misses and longer slices waste less on the run-up, until a block's nodes
 * no longer fit in the second-level cache. */
enum { SCOUTS = 32, SCOUT_SLICE = 96, SCOUTED_BLOCK = SCOUTS * SCOUT_SLICE };

typedef struct {
    uint32_t position, stop; /* it reads the symbols before `position`, back to `stop` */
    node_id_t node;
    node_id_t below; /* what the real step would promote a type-2 node above, if that is known */
} scout_t;

/* What a step reads of a link's target: the node, or for a leaf the symbol before it. */
SPECIALISED void prefetch_target(alphabet_t alphabet, const trie_t *trie, node_id_t target)
{
    uintptr_t symbol =
        (uintptr_t)code_address(alphabet, trie->text, trie->start + (target & ~LEAF));
    uintptr_t node = (uintptr_t)trie->nodes + target * sizeof(inner_t);
    prefetch(
        (const void *)choose(target & LEAF, symbol, node)); // NOLINT(performance-no-int-to-ptr)
}

/* One move: along a hard link to the next symbol, or else up to the parent. A real step climbs just
 * as far, first to add links and then to redirect them. */
SPECIALISED void move_scout(alphabet_t alphabet, const trie_t *trie, scout_t *scout)
{
    unsigned code = code_at(alphabet, trie->text, trie->start + scout->position - 1);
    if (UNLIKELY(code == GAP)) {
        *scout = (scout_t){scout->position - 1, scout->stop, ROOT, NO_LINK};
        return;
    }
    const inner_t *node = &trie->nodes[scout->node];
    link_t link = rlink(alphabet, trie, node, code - 1);
    scout->node = (node_id_t)choose(link.hard, link.target, node->parent);
    scout->position -= link.hard;
    prefetch(&trie->nodes[scout->node]);
    prefetch_target(alphabet, trie, link.target);
}

/* Warms the cache for the steps from `end` back to `start`. `limit` is the shard's size. */
SPECIALISED void scout_block(alphabet_t alphabet, const trie_t *trie, uint32_t start, uint32_t end,
                             uint32_t limit)
{
    unsigned run_up = is_dna(alphabet) ? 14 : 6, count = 0;
    scout_t scouts[SCOUTS];
    for (uint32_t stop = start; stop < end; stop += SCOUT_SLICE) {
        uint32_t from = (uint32_t)min_u64(min_u64(stop + SCOUT_SLICE, end) + run_up, limit);
        scouts[count++] = (scout_t){from, stop, ROOT, NO_LINK};
    }
    while (count > 0)
        for (unsigned i = 0; i < count; i++) {
            move_scout(alphabet, trie, &scouts[i]);
            if (UNLIKELY(scouts[i].position == scouts[i].stop))
                scouts[i] = scouts[--count];
        }
}

#endif
