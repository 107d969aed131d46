/* The jump table: it stands for the top `depth` symbols of the trie, and takes them in one step to
 * a bucket, the subtree of the suffixes that start with them.
 *
 * A bucket's key is those symbols read as a number, so keys are in the leaves' order. A suffix
 * shorter than `depth` is padded with the first symbol and comes first in that bucket. One cache
 * line holds the bounds of 16 buckets:
 *
 *     | first rank: 6 bytes | first offset: 6 | wide: 1 | 17 times (rank: 11 bits | offset: 13) |
 *
 * Where the bounds do not fit, `wide` is 1 and the first field numbers 17 whole extents in the wide
 * section. */
#ifndef LSTRIE_INDEX_JUMP_H
#define LSTRIE_INDEX_JUMP_H

#include "index/tree.h"

enum {
    LINE_BYTES = 64,
    LINE_BUCKETS = 16,
    LINE_WIDE_FLAG = 12,
    LINE_BOUNDS = 13,
    BOUND_BYTES = 3,
    BOUND_RANK_BITS = 11,
    BOUND_OFFSET_BITS = 13,
};

typedef struct {
    extent_t bounds[LINE_BUCKETS + 1];
} wide_line_t;

typedef struct {
    const uint8_t *lines;
    const wide_line_t *wide_lines;
    uint64_t wide_count;
    unsigned depth;
} jump_t;

/* Keeps the table within about 10 GB. */
static inline unsigned deepest_jump(alphabet_t alphabet)
{
    return is_dna(alphabet) ? 15 : 7;
}

/* How many strings of `length` symbols there are. */
static inline uint64_t count_keys(alphabet_t alphabet, unsigned length)
{
    uint64_t keys = 1;
    while (length-- > 0)
        keys *= alphabet.size;
    return keys;
}

/* The key of the first `depth` symbols of a word, of which there is at least one. */
SPECIALISED uint64_t key_of(alphabet_t alphabet, uint64_t word, unsigned depth)
{
    if (is_dna(alphabet))
        return reverse_bases(word) >> (64 - 2 * depth);
    uint64_t key = 0;
    for (; depth > 0; depth--, word >>= alphabet.bits)
        key = key * alphabet.size + low_bits(word, alphabet.bits);
    return key;
}

static inline const uint8_t *line_of(const jump_t *jump, uint64_t key)
{
    return jump->lines + key / LINE_BUCKETS * LINE_BYTES;
}

static inline bool is_wide(const jump_t *jump, uint64_t key)
{
    return line_of(jump, key)[LINE_WIDE_FLAG];
}

/* Where the bounds of a bucket lie if its line is wide. It may be no address at all. */
static inline uintptr_t wide_address(const jump_t *jump, uint64_t key)
{
    return (uintptr_t)jump->wide_lines + load_integer(line_of(jump, key), 6) * sizeof(wide_line_t) +
           key % LINE_BUCKETS * sizeof(extent_t);
}

/* The bucket's `node` is NO_NODE if it has no records. */
static inline subtree_t read_bucket(const jump_t *jump, uint64_t key)
{
    const uint8_t *line = line_of(jump, key);
    uint64_t slot = key % LINE_BUCKETS, rank = load_integer(line, 6);
    extent_t from = {0}, to = {0};
    if (!is_wide(jump, key)) {
        /* Both bounds in one load, which starts early so as to stay within the line. */
        uint64_t pair = load64(line + LINE_BOUNDS - 2 + slot * BOUND_BYTES) >> 16;
        uint64_t offset = load_integer(line + 6, 6), next = pair >> 8 * BOUND_BYTES;
        from = (extent_t){rank + low_bits(pair, BOUND_RANK_BITS),
                          offset + low_bits(pair >> BOUND_RANK_BITS, BOUND_OFFSET_BITS)};
        to = (extent_t){rank + low_bits(next, BOUND_RANK_BITS), offset + (next >> BOUND_RANK_BITS)};
    } else if (rank < jump->wide_count) {
        from = jump->wide_lines[rank].bounds[slot];
        to = jump->wide_lines[rank].bounds[slot + 1];
    }
    return (subtree_t){choose(to.bytes > from.bytes, from.bytes, NO_NODE), from.leaves,
                       to.leaves - from.leaves};
}

/* Returns false if the bounds do not fit: the line then refers to wide line `wide_number`. */
static inline bool write_line(uint8_t line[LINE_BYTES + 8], const wide_line_t *whole,
                              uint64_t wide_number)
{
    extent_t first = whole->bounds[0], last = whole->bounds[LINE_BUCKETS];
    memset(line, 0, LINE_BYTES);
    if ((last.leaves - first.leaves) >> BOUND_RANK_BITS ||
        (last.bytes - first.bytes) >> BOUND_OFFSET_BITS) {
        store64(line, wide_number);
        line[LINE_WIDE_FLAG] = 1;
        return false;
    }
    append_integer(append_integer(line, first.leaves, 6), first.bytes, 6);
    for (unsigned slot = 0; slot <= LINE_BUCKETS; slot++) {
        extent_t bound = whole->bounds[slot];
        store64(line + LINE_BOUNDS + slot * BOUND_BYTES,
                (bound.leaves - first.leaves) | (bound.bytes - first.bytes) << BOUND_RANK_BITS);
    }
    return true;
}

#endif
