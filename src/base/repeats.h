/* Comparing many suffixes of a text with their neighbours in sorted order. Every suffix of a long
 * repeat meets its copy at the same distance, which would be quadratic if the repeat's end were not
 * remembered. */
#ifndef LSTRIE_BASE_REPEATS_H
#define LSTRIE_BASE_REPEATS_H

#include "base/pages.h"
#include "base/text.h"

enum { REPEAT_BLOCK = 512, REPEAT_CACHE_BITS = 17 };

/* How far two suffixes were found to agree, from the start of a block of the first on. */
typedef struct {
    uint64_t start, distance, end;
} repeat_t;

typedef struct {
    pages_t cache;
    uint64_t steps;
} repeats_t;

/* False if memory runs out. */
static inline bool open_repeats(repeats_t *repeats)
{
    return lsti_pages_reserve(&repeats->cache, sizeof(repeat_t) << REPEAT_CACHE_BITS);
}

static inline repeat_t *cached_repeat(const repeats_t *repeats, uint64_t start, uint64_t distance)
{
    return (repeat_t *)repeats->cache.at + hash_bits(start ^ distance << 24, REPEAT_CACHE_BITS);
}

/* Where the text from `start`, a block's first position, stops repeating `distance` further on. */
SPECIALISED uint64_t repeat_end(alphabet_t alphabet, repeats_t *repeats, text_t text,
                                uint64_t start, uint64_t distance)
{
    uint64_t block = start, end;
    for (;; block += REPEAT_BLOCK, repeats->steps++) {
        const repeat_t *known = cached_repeat(repeats, block, distance);
        end = known->start == block && known->distance == distance
                  ? known->end
                  : block + text_shared(alphabet, text, block, block + distance, REPEAT_BLOCK);
        if (end != block + REPEAT_BLOCK)
            break;
    }
    for (; start <= block; start += REPEAT_BLOCK)
        *cached_repeat(repeats, start, distance) = (repeat_t){start, distance, end};
    return end;
}

/* How many symbols two suffixes share, given that they share `known`. `a` is before `b`. */
SPECIALISED uint32_t shared_by(alphabet_t alphabet, repeats_t *repeats, text_t text, uint64_t a,
                               uint64_t b, uint32_t known)
{
    uint64_t from = a + known, block = round_up(from + REPEAT_BLOCK / 4, REPEAT_BLOCK);
    uint64_t end = from + text_shared(alphabet, text, from, b + known, block - from);
    repeats->steps += 1 + (end - from) / word_codes(alphabet);
    if (UNLIKELY(end == block))
        end = repeat_end(alphabet, repeats, text, block, b - a);
    return (uint32_t)(end - a);
}

#endif
