/* The trie while it grows: its inner type-1 nodes and their reversed links.
 *
 * rlink(W, a) leads to the type-1 node at or below aW. It is hard if that node is aW itself, and
 * otherwise soft: aW is then a type-2 node, and the link is all that is kept of it. A leaf needs no
 * record, because its only link is to the leaf before it. */
#ifndef LSTRIE_CONSTRUCT_GROW_REVERSED_LINKS_H
#define LSTRIE_CONSTRUCT_GROW_REVERSED_LINKS_H

#include "base/text.h"

#include <assert.h>

/* An inner node's number, or LEAF with the leaf's position in the shard. */
typedef uint32_t node_id_t;

#define LEAF UINT32_C(0x80000000)

enum {
    NO_LINK = 0,
    ABOVE_ROOT = 1, /* has a hard link to the root for every symbol, which ends every climb */
    ROOT = 2,
    INLINE_LINKS = 4,
};

/* For DNA, `links` and the bits of `flags`, set for hard links, go by symbol.
 * A protein node rarely has more than four links. They take the slots in turn, and `flags` is
 *     | hard: a bit a slot | codes: 5 bits a slot | ... | SPILLED |
 * A fifth moves them all to a row of 22: links[0] then numbers the row, and links[1] has the hard
 * bits by symbol. */
typedef struct {
    node_id_t links[INLINE_LINKS];
    node_id_t parent;
    uint32_t depth;
    uint32_t oldest; /* the position of its oldest leaf */
    uint32_t flags;
} inner_t;

static_assert(sizeof(inner_t) == 32, "two nodes fill a cache line");

#define SPILLED UINT32_C(0x80000000)

typedef struct {
    node_id_t links[MAX_ALPHABET];
} link_row_t;

typedef struct {
    inner_t *nodes;
    link_row_t *rows;
    uint32_t node_count, row_count;
    text_t text;
    uint64_t start; /* the shard's first position in the text */
} trie_t;

typedef struct {
    node_id_t target;
    bool hard;
} link_t;

/* Inner nodes have at most two links for each symbol, and a row takes five. ABOVE_ROOT has one. */
static inline uint64_t most_rows(alphabet_t alphabet, uint64_t symbols)
{
    return is_dna(alphabet) ? 0 : 2 * symbols / (INLINE_LINKS + 1) + 2;
}

static inline unsigned code_in_slot(const inner_t *node, unsigned slot)
{
    return node->flags >> (INLINE_LINKS + PROTEIN.bits * slot) & 0x1f;
}

/* The first slot that holds `code`, where GAP marks a free one, or else INLINE_LINKS. */
static inline unsigned slot_of(const inner_t *node, unsigned code)
{
    unsigned found = 1U << INLINE_LINKS;
    for (unsigned slot = 0; slot < INLINE_LINKS; slot++)
        found |= (unsigned)(code_in_slot(node, slot) == code) << slot;
    return (unsigned)__builtin_ctz(found);
}

SPECIALISED link_t rlink(alphabet_t alphabet, const trie_t *trie, const inner_t *node,
                         unsigned symbol)
{
    if (!is_dna(alphabet) && node->flags & SPILLED)
        return (link_t){trie->rows[node->links[0]].links[symbol], node->links[1] >> symbol & 1};
    unsigned slot = is_dna(alphabet) ? symbol : slot_of(node, symbol + 1);
    if (!is_dna(alphabet) && slot == INLINE_LINKS)
        return (link_t){NO_LINK, false};
    return (link_t){node->links[slot], node->flags >> slot & 1};
}

static inline void spill(trie_t *trie, inner_t *node)
{
    uint32_t hard = 0;
    for (unsigned slot = 0; slot < INLINE_LINKS; slot++) {
        unsigned symbol = code_in_slot(node, slot) - 1;
        trie->rows[trie->row_count].links[symbol % MAX_ALPHABET] = node->links[slot];
        hard |= (node->flags >> slot & 1) << symbol % MAX_ALPHABET;
    }
    node->links[0] = trie->row_count++;
    node->links[1] = hard;
    node->flags = SPILLED;
}

/* A link that is hard already is never set again. */
SPECIALISED void set_rlink(alphabet_t alphabet, trie_t *trie, inner_t *node, unsigned symbol,
                           link_t link)
{
    unsigned slot = symbol;
    if (!is_dna(alphabet) && !(node->flags & SPILLED)) {
        slot = (unsigned)min_u64(slot_of(node, symbol + 1), slot_of(node, GAP));
        if (slot == INLINE_LINKS)
            spill(trie, node);
        else
            node->flags |= (symbol + 1) << (INLINE_LINKS + PROTEIN.bits * slot);
    }
    if (!is_dna(alphabet) && node->flags & SPILLED) {
        trie->rows[node->links[0]].links[symbol] = link.target;
        node->links[1] |= (uint32_t)link.hard << symbol;
    } else {
        node->links[slot] = link.target;
        node->flags |= (uint32_t)link.hard << slot;
    }
}

/* Gives a new node the links of another, all soft. */
SPECIALISED void copy_rlinks(alphabet_t alphabet, trie_t *trie, inner_t *node, const inner_t *from)
{
    if (!is_dna(alphabet) && from->flags & SPILLED) {
        trie->rows[trie->row_count] = trie->rows[from->links[0]];
        node->links[0] = trie->row_count++;
        node->flags = SPILLED;
    } else {
        memcpy(node->links, from->links, sizeof node->links);
        node->flags = from->flags >> INLINE_LINKS << INLINE_LINKS;
    }
}

#endif
