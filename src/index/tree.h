/* The type-1 nodes below the jump table, as records in depth-first order, and their leaves.
 *
 * Leaves are ranked by their suffixes, a terminator first and ties by position, so each subtree is
 * a range of ranks. A leaf has no record. An inner node's is
 *
 *     | info | children, inner | tail | terminals | sums ... |   then its inner children's records
 *
 *     info       tail code: 5 bits | log2 of the width: 2 | whether there are terminals: 1
 *     children   a bit for the first symbol of each edge out; `inner` for those not to a leaf
 *     tail       the edge into the node after its first symbol: as many packed symbols as the code
 *                says, or a fast link: its length, and the position of the node's oldest leaf
 *     terminals  how many suffixes end at the node
 *     sums       for each inner child after the first: the leaves and the bytes of those before it
 *
 * Lengths, counts and sums all take the record's width in bytes.
 *
 * A sparse index leaves out the records of small subtrees, as a burst trie does; sparse/flanks.h
 * says how their leaves are told apart. Such a child counts as inner, and takes no bytes. */
#ifndef LSTRIE_INDEX_TREE_H
#define LSTRIE_INDEX_TREE_H

#include "index/format.h"

enum {
    TAIL_CODE = 0x1f,
    WIDTH_SHIFT = 5,
    HAS_TERMINALS = 0x80,
    /* Codes above a word's worth of symbols. All but the last start records that are no nodes, and
     * that can precede a bucket's root; bucket.h has them. */
    CODE_SHORT_SUFFIXES = 29, /* in a full index */
    CODE_CONTEXTS = 29,       /* in a sparse one */
    CODE_SHORTCUTS = 30,
    CODE_FAST_LINK = 31,
    /* A record with its share of the sums in its parent's. */
    MOST_NODE_BYTES = 1 + 6 + (8 + 5) + 8 + 2 * 8,
    /* child_of reads, and ignores, this much before a record. */
    TREE_LEAD = 16,
};

#define NO_NODE UINT64_MAX

typedef struct {
    const uint8_t *records, *leaves;
    uint64_t size, leaf_count;
    unsigned position_bits;
    unsigned leaf_bits;      /* a position, and in a sparse index its flanks */
    unsigned context_length; /* symbols in those, before the position */
    unsigned burst;          /* a subtree of at most so many leaves has no records */
} tree_t;

typedef struct {
    uint64_t node; /* the offset of its root's record, or NO_NODE if it has none */
    uint64_t first, count;
} subtree_t;

typedef struct {
    uint32_t children, inner;
    bool linked;
    uint64_t tail_length;
    uint64_t tail; /* its symbols, or if `linked` the oldest leaf's position */
    uint64_t terminals;
    unsigned width;
    uint64_t sums; /* their offset */
} node_t;

/* What a subtree takes up. */
typedef struct {
    uint64_t leaves, bytes;
} extent_t;

/* Whether each leaf carries the flanks of sparse/flanks.h. */
static inline bool has_contexts(const tree_t *tree)
{
    return tree->context_length > 0;
}

static inline bool holds_leaves(const tree_t *tree, uint64_t first, uint64_t count)
{
    return first <= tree->leaf_count && count <= tree->leaf_count - first;
}

static inline const uint8_t *leaf_address(const tree_t *tree, uint64_t rank)
{
    return tree->leaves + rank * tree->leaf_bits / 8;
}

/* Asks for a subtree's leaves, or for the first if it has records. */
static inline void prefetch_leaves(const tree_t *tree, subtree_t subtree)
{
    const uint8_t *first = leaf_address(tree, subtree.first);
    size_t size = min_u64(subtree.count, tree->burst) * tree->leaf_bits / 8 + sizeof(uint64_t);
    prefetch(first);
    prefetch(first + size / 2);
    prefetch(first + size);
}

static inline uint64_t leaf_position(const tree_t *tree, uint64_t rank)
{
    return low_bits(load_bits(tree->leaves, rank * tree->leaf_bits), tree->position_bits);
}

static inline unsigned position_bytes(const tree_t *tree)
{
    return (tree->position_bits + 7) / 8;
}

SPECIALISED unsigned symbol_set_bytes(alphabet_t alphabet)
{
    return (2 * alphabet.size + 7) / 8;
}

/* `offset` must lie inside the tree. */
SPECIALISED node_t read_node(alphabet_t alphabet, const tree_t *tree, uint64_t offset)
{
    const uint8_t *at = tree->records + offset;
    unsigned info = *at++;
    uint64_t sets = load64(at);
    at += symbol_set_bytes(alphabet);
    node_t node = {
        .children = (uint32_t)low_bits(sets, alphabet.size),
        .inner = (uint32_t)low_bits(sets >> alphabet.size, alphabet.size),
        .tail_length = info & TAIL_CODE,
        .width = 1U << (info >> WIDTH_SHIFT & 3),
    };
    if (UNLIKELY(node.tail_length > word_symbols(alphabet))) {
        node.linked = true;
        node.tail_length = (uint32_t)load_integer(at, node.width);
        node.tail = load_integer(at + node.width, position_bytes(tree));
        at += node.width + position_bytes(tree);
    } else {
        node.tail = load64(at);
        at += (node.tail_length * alphabet.bits + 7) / 8;
    }
    if (UNLIKELY(info & HAS_TERMINALS)) {
        node.terminals = load_integer(at, node.width);
        at += node.width;
    }
    node.sums = (uint64_t)(at - tree->records);
    return node;
}

/* Writes a record so that it ends at `at`, and returns its start. `inner` describes the node's
 * inner children from the last to the first, and `total` is their sum. */
SPECIALISED uint8_t *write_node(alphabet_t alphabet, const tree_t *tree, uint8_t *at,
                                const node_t *node, const extent_t *inner, extent_t total)
{
    unsigned count = count_symbols(alphabet, node->inner);
    uint64_t largest = node->terminals | node->tail_length;
    if (count > 1)
        largest |= (total.leaves - inner->leaves) | (total.bytes - inner->bytes);
    unsigned log_width = (unsigned)((largest > 0xff) + (largest > 0xffff) + (largest > 0xffffffff));
    unsigned width = 1U << log_width, info = log_width << WIDTH_SHIFT;

    for (; count > 1; count--, inner++) {
        at = prepend_integer(at, total.bytes -= inner->bytes, width);
        at = prepend_integer(at, total.leaves -= inner->leaves, width);
    }
    if (UNLIKELY(node->terminals)) {
        at = prepend_integer(at, node->terminals, width);
        info |= HAS_TERMINALS;
    }
    if (UNLIKELY(node->linked)) {
        at = prepend_integer(at, node->tail, position_bytes(tree));
        at = prepend_integer(at, node->tail_length, width);
        info |= CODE_FAST_LINK;
    } else {
        at = prepend_integer(at, node->tail, (unsigned)(node->tail_length * alphabet.bits + 7) / 8);
        info |= (unsigned)node->tail_length;
    }
    uint64_t sets = node->children | (uint64_t)node->inner << alphabet.size;
    return prepend_integer(at, sets << 8 | info, 1 + symbol_set_bytes(alphabet));
}

static inline bool has_child(const node_t *node, unsigned symbol)
{
    return node->children >> symbol & 1;
}

/* The subtree under the edge that starts with `symbol`. It has no branches, as which child a search
 * takes cannot be predicted. */
SPECIALISED subtree_t child_of(alphabet_t alphabet, const tree_t *tree, const node_t *node,
                               subtree_t parent, unsigned symbol)
{
    uint32_t before = (1U << symbol) - 1, lone = node->children & ~node->inner;
    unsigned all = count_symbols(alphabet, node->inner);
    unsigned rank = count_symbols(alphabet, node->inner & before);
    unsigned width = node->width;
    uint64_t all_leaves = parent.count - node->terminals - count_symbols(alphabet, lone);

    const uint8_t *next_sum = tree->records + node->sums + 2 * width * rank;
    const uint8_t *sum = next_sum - 2 * (size_t)width;
    uint64_t leaves = choose(rank == all, all_leaves, choose(rank, load_integer(sum, width), 0));
    uint64_t bytes = choose(rank, load_integer(sum + width, width), 0);
    uint64_t leaves_after = choose(rank + 1 == all, all_leaves, load_integer(next_sum, width));

    bool is_inner = node->inner >> symbol & 1;
    return (subtree_t){
        .node = choose(is_inner, node->sums + 2 * width * (all - 1) + bytes, NO_NODE),
        .first = parent.first + node->terminals + count_symbols(alphabet, lone & before) + leaves,
        .count = choose(is_inner, leaves_after - leaves, 1),
    };
}

/* Completes what child_of gives, for a tree that may be sparse. */
static inline subtree_t pruned(const tree_t *tree, subtree_t subtree)
{
    subtree.node = choose(subtree.count > tree->burst, subtree.node, NO_NODE);
    return subtree;
}

#endif
