/* The symbols that a sparse index keeps beside each leaf, so that most leaves are ruled out without
 * a visit to the text. From the lowest bit up, a leaf is
 *
 *     | position | next symbols: 10 bits | context: W - 1 symbols and a bit |
 *
 * The next symbols follow the string at which the leaf's subtree lost its records; those past a gap
 * are zero. The context is the symbols before the anchor, the nearest highest, with a 1 just below
 * them. Where a run begins among them there are fewer, and the 1 lies higher. */
#ifndef LSTRIE_INDEX_SPARSE_FLANKS_H
#define LSTRIE_INDEX_SPARSE_FLANKS_H

#include "index/sparse/anchors.h"
#include "index/tree.h"

enum {
    NEXT_BITS = 10,
    /* The most leaves of a subtree without records. More make the tree smaller and the descent
     * shorter, and leave more near-identical leaves to be compared with the text. */
    BURST_LEAVES = 16,
};

SPECIALISED unsigned next_length(alphabet_t alphabet)
{
    return NEXT_BITS / alphabet.bits;
}

/* The shape of the leaves of an index of so many positions. `rule` is zeroed for a full one. */
static inline tree_t empty_tree(alphabet_t alphabet, uint64_t positions, const anchor_rule_t *rule)
{
    unsigned bits = bit_width(positions), length = rule->places - 1;
    if (rule->length == 0)
        return (tree_t){.position_bits = bits, .leaf_bits = bits, .burst = 1};
    return (tree_t){.position_bits = bits,
                    .leaf_bits = bits + NEXT_BITS + length * alphabet.bits + 1,
                    .context_length = length,
                    .burst = BURST_LEAVES};
}

static inline unsigned flank_bits(const tree_t *tree)
{
    return tree->leaf_bits - tree->position_bits;
}

static inline uint64_t leaf_flanks(const tree_t *tree, uint64_t rank)
{
    return low_bits(load_bits(tree->leaves, rank * tree->leaf_bits + tree->position_bits),
                    flank_bits(tree));
}

static inline uint64_t leaf_context(const tree_t *tree, uint64_t rank)
{
    return leaf_flanks(tree, rank) >> NEXT_BITS;
}

SPECIALISED uint64_t context_in_text(alphabet_t alphabet, const tree_t *tree, text_t text,
                                     uint64_t position)
{
    unsigned length = (unsigned)min_u64(tree->context_length, position);
    prefix_t before = text_prefix(alphabet, text, position - length, length);
    while (UNLIKELY(before.length < length)) {
        length -= before.length + 1;
        before = text_prefix(alphabet, text, position - length, length);
    }
    return (before.word << 1 | 1) << (tree->context_length - length) * alphabet.bits;
}

/* `depth` is that of the string up to the leaf's subtree. */
SPECIALISED uint64_t flanks_in_text(alphabet_t alphabet, const tree_t *tree, text_t text,
                                    uint64_t position, uint64_t depth)
{
    return context_in_text(alphabet, tree, text, position) << NEXT_BITS |
           text_prefix(alphabet, text, position + depth, next_length(alphabet)).word;
}

/* The context that a leaf would have at `anchor` of a packed query. */
SPECIALISED uint64_t context_in_query(alphabet_t alphabet, const tree_t *tree,
                                      const uint8_t *packed, uint64_t anchor)
{
    unsigned length = tree->context_length;
    return low_bits(word_at(alphabet, packed, anchor - length), length * alphabet.bits) << 1;
}

/* A number whose highest bit lies where a leaf's context ends or differs from the wanted one. */
static inline uint64_t context_difference(uint64_t context, uint64_t wanted)
{
    return (context ^ wanted) | (context & -context);
}

/* How many symbols before the anchor agree. */
SPECIALISED unsigned shared_context(alphabet_t alphabet, const tree_t *tree, uint64_t context,
                                    uint64_t wanted)
{
    unsigned highest = bit_width(context_difference(context, wanted)) - 1;
    return (tree->context_length * alphabet.bits - highest) / alphabet.bits;
}

/* Of up to 32 leaves, a bit for each whose flanks may agree with the nearest `before` symbols of a
 * wanted context, and with the first `after` of a word that follows. Near a gap some that do not
 * agree pass too. */
SPECIALISED uint32_t sift_flanks(alphabet_t alphabet, const tree_t *tree, subtree_t leaves,
                                 uint64_t context, unsigned before, uint64_t next, uint64_t after)
{
    uint64_t mask = low_bits(UINT64_MAX, before * alphabet.bits)
                        << (flank_bits(tree) - before * alphabet.bits) |
                    low_bits(UINT64_MAX, min_u64(after, next_length(alphabet)) * alphabet.bits);
    uint64_t wanted = context << NEXT_BITS | low_bits(next, NEXT_BITS);
    uint64_t bit = leaves.first * tree->leaf_bits + tree->position_bits;
    uint32_t passing = 0;
    for (unsigned leaf = 0; leaf < leaves.count; leaf++, bit += tree->leaf_bits)
        passing |= (uint32_t)(((load_bits(tree->leaves, bit) ^ wanted) & mask) == 0) << leaf;
    return passing;
}

/* Picks the leaves whose context agrees with a wanted one on its nearest `length` symbols. Read as
 * numbers, those contexts lie in one range: the wanted symbols, and below them anything but zeros.
 */
typedef struct {
    uint64_t wanted;
    unsigned length;
    uint64_t lowest, count;
} filter_t;

SPECIALISED filter_t make_filter(alphabet_t alphabet, const tree_t *tree, uint64_t wanted,
                                 unsigned length)
{
    uint64_t ignored = low_bits(UINT64_MAX, (tree->context_length - length) * alphabet.bits + 1);
    return (filter_t){wanted, length, (wanted & ~ignored) + 1, ignored};
}

/* Goes through the contexts of leaves that follow one another. */
typedef struct {
    const uint8_t *leaves;
    uint64_t bit, step, mask;
} context_reader_t;

static inline context_reader_t read_contexts(const tree_t *tree, uint64_t rank)
{
    return (context_reader_t){tree->leaves,
                              rank * tree->leaf_bits + tree->position_bits + NEXT_BITS,
                              tree->leaf_bits, low_bits(UINT64_MAX, flank_bits(tree) - NEXT_BITS)};
}

static inline bool fits(const context_reader_t *reader, filter_t filter)
{
    return (load_bits(reader->leaves, reader->bit) & reader->mask) - filter.lowest < filter.count;
}

#endif
