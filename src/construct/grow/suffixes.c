/* The right-to-left construction (Hendrian et al., section 4), one sequence after another. */
#include "base/processor.h"
#include "base/status.h"
#include "construct/grow/lookahead.h"
#include "construct/shard.h"

enum {
    /* A smaller trie stays in the cache, and lookaheads would only repeat the work. */
    LOOKAHEAD_FROM_NODES = 1 << 17,
    BLOCKS_PER_REPORT = 64,
};

/* A new type-1 node at `depth`, on the edge into `below`. The strings that can precede it are those
 * that precede `below`, and each now makes a type-2 node. */
SPECIALISED node_id_t new_node_above(alphabet_t alphabet, trie_t *trie, node_id_t below,
                                     uint32_t depth)
{
    node_id_t id = trie->node_count++;
    inner_t *node = &trie->nodes[id];
    node->depth = depth;
    if (below & LEAF) {
        node->oldest = below & ~LEAF;
        unsigned code = code_before(alphabet, trie->text, trie->start + node->oldest);
        if (code != GAP)
            set_rlink(alphabet, trie, node, code - 1, (link_t){below - 1, false});
    } else {
        node->oldest = trie->nodes[below].oldest;
        copy_rlinks(alphabet, trie, node, &trie->nodes[below]);
        trie->nodes[below].parent = id;
    }
    return id;
}

/* Makes the type-2 node rlink(from, symbol) a type-1 node. The type-2 nodes above it on the same
 * edge now lead to it, and the first ancestor with another link leads to its parent. */
SPECIALISED node_id_t promote(alphabet_t alphabet, trie_t *trie, inner_t *from, unsigned symbol,
                              node_id_t below, uint64_t *steps)
{
    node_id_t promoted = new_node_above(alphabet, trie, below, from->depth + 1), target;
    set_rlink(alphabet, trie, from, symbol, (link_t){promoted, true});
    for (inner_t *node = &trie->nodes[from->parent];
         (target = rlink(alphabet, trie, node, symbol).target) == below;
         node = &trie->nodes[node->parent], ++*steps)
        set_rlink(alphabet, trie, node, symbol, (link_t){promoted, false});
    trie->nodes[promoted].parent = target;
    return promoted;
}

/* Prepends `symbol`, which makes `leaf`, and returns the node that the leaf hangs under. `last` is
 * the parent of the leaf made before. Every node climbed past gains a type-2 node. */
SPECIALISED node_id_t insertion_point(alphabet_t alphabet, trie_t *trie, node_id_t last,
                                      unsigned symbol, node_id_t leaf, uint64_t *steps)
{
    inner_t *node = &trie->nodes[last];
    link_t link;
    for (; (link = rlink(alphabet, trie, node, symbol)).target == NO_LINK; ++*steps) {
        set_rlink(alphabet, trie, node, symbol, (link_t){leaf, false});
        node = &trie->nodes[node->parent];
    }
    return link.hard ? link.target : promote(alphabet, trie, node, symbol, link.target, steps);
}

/* How far growing has come. `last` is the parent of the newest leaf. */
typedef struct {
    uint32_t position;
    node_id_t last;
    uint64_t leaves, steps;
} front_t;

SPECIALISED void grow_back_to(alphabet_t alphabet, trie_t *trie, front_t *front, uint32_t stop,
                              attachment_t *attachments)
{
    while (front->position > stop) {
        uint32_t position = --front->position;
        unsigned code = code_at(alphabet, trie->text, trie->start + position);
        if (UNLIKELY(code == GAP)) {
            front->last = ROOT; /* the parent of the next run's terminator */
            continue;
        }
        front->last =
            insertion_point(alphabet, trie, front->last, code - 1, LEAF | position, &front->steps);
        const inner_t *parent = &trie->nodes[front->last];
        attachments[position] = (attachment_t){parent->depth, parent->oldest};
        front->leaves++;
    }
}

SPECIALISED lst_status_t grow(alphabet_t alphabet, trie_t trie, visited_t *visited, shard_t *shard,
                              attachment_t *attachments, meter_t *meter, lst_error_t *error)
{
    for (unsigned symbol = 0; symbol < alphabet.size; symbol++)
        set_rlink(alphabet, &trie, &trie.nodes[ABOVE_ROOT], symbol, (link_t){ROOT, true});
    trie.nodes[ROOT].parent = ABOVE_ROOT;

    uint32_t size = (uint32_t)(shard->end - shard->start);
    front_t front = {.position = size, .last = ROOT};

    for (uint64_t block = 1, reported = 0; front.position > 0; block++) {
        uint32_t start = front.position - (uint32_t)min_u64(front.position, LOOKAHEAD_BLOCK);
        if (trie.node_count >= LOOKAHEAD_FROM_NODES)
            look_ahead(alphabet, &trie, start, front.position, size, visited);
        for (uint32_t slice = (uint32_t)divide_up(front.position - start, LOOKAHEAD_SLICE);
             slice-- > 0;) {
            fetch_at(&visited->of_slice[slice], 0);
            grow_back_to(alphabet, &trie, &front, start + slice * LOOKAHEAD_SLICE, attachments);
        }
        if (block % BLOCKS_PER_REPORT == 0 || start == 0) {
            TRY(lsti_meter_advance(meter, front.leaves - reported, error));
            reported = front.leaves;
        }
    }
    shard->steps = front.leaves + front.steps;
    return LST_OK;
}

static uint64_t node_bytes(uint64_t leaves)
{
    return (ROOT + 1 + leaves) * sizeof(inner_t);
}

uint64_t lsti_trie_bytes(alphabet_t alphabet, uint64_t leaves)
{
    return node_bytes(leaves) + most_rows(alphabet, leaves) * sizeof(link_row_t);
}

/* Random DNA has 0.62 inner nodes a base, and random protein about half as many. */
uint64_t lsti_likely_trie_bytes(alphabet_t alphabet, uint64_t leaves)
{
    return node_bytes(leaves / 10 * (is_dna(alphabet) ? 6 : 3));
}

FOR_NEWER_PROCESSORS static lst_status_t grow_dna_newer(trie_t trie, visited_t *visited,
                                                        shard_t *shard, attachment_t *attachments,
                                                        meter_t *meter, lst_error_t *error)
{
    return grow(DNA, trie, visited, shard, attachments, meter, error);
}

lst_status_t lsti_grow_trie(const sequence_table_t *sequences, shard_t *shard, void *memory,
                            attachment_t *attachments, meter_t *meter, lst_error_t *error)
{
    trie_t trie = {
        .nodes = memory,
        .rows = (link_row_t *)((uint8_t *)memory + node_bytes(shard->leaves)),
        .node_count = ROOT + 1,
        .text = text_of(sequences),
        .start = shard->start,
    };
    visited_t *visited = calloc(1, sizeof *visited);
    if (!visited)
        return FAIL_MEMORY(error);
    lst_status_t status;
    if (!is_dna(sequences->alphabet))
        status = grow(PROTEIN, trie, visited, shard, attachments, meter, error);
    else if (has_newer_processor())
        status = grow_dna_newer(trie, visited, shard, attachments, meter, error);
    else
        status = grow(DNA, trie, visited, shard, attachments, meter, error);
    free(visited);
    return status;
}
