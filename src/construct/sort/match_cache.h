/* Where long matches end, so that each is compared once and not again for every anchor in it.
 *
 * Related genomes share stretches of thousands of symbols, and all the anchors of one stretch meet
 * their copies at the same distance. A comparison that gets as far as a checkpoint of the text
 * looks up how far the match at that distance goes on. */
#ifndef LSTRIE_CONSTRUCT_SORT_MATCH_CACHE_H
#define LSTRIE_CONSTRUCT_SORT_MATCH_CACHE_H

#include "base/bits.h"

#include <stdatomic.h>

enum { CHECKPOINT_SPACING = 256, CACHED_LENGTH_BITS = 24, SHIFT_BITS = 24 };

/* An entry is  | distance | length from the checkpoint |, in one word, so threads need no lock. Its
 * slot is the checkpoint's number plus a shift that the distance chooses. At one distance no two
 * checkpoints have the same slot, and so the entry need not name its checkpoint. */
typedef struct {
    atomic_uint_fast64_t *slots; /* twice as many as checkpoints, and zeroed at first */
    uint64_t checkpoints;
} match_cache_t;

/* A comparison may aim at a checkpoint past the text's end. */
static inline uint64_t count_checkpoints(uint64_t positions)
{
    return positions / CHECKPOINT_SPACING + 3;
}

static inline uint64_t match_cache_bytes(uint64_t positions)
{
    return 2 * count_checkpoints(positions) * sizeof(atomic_uint_fast64_t);
}

static inline atomic_uint_fast64_t *slot_of_match(match_cache_t cache, uint64_t checkpoint,
                                                  uint64_t distance)
{
    uint64_t shift = hash_bits(distance, SHIFT_BITS) * cache.checkpoints >> SHIFT_BITS;
    return cache.slots + checkpoint / CHECKPOINT_SPACING + shift;
}

static inline bool recall_match(const atomic_uint_fast64_t *slot, uint64_t distance,
                                uint32_t *length)
{
    uint64_t entry = atomic_load_explicit(slot, memory_order_relaxed);
    *length = (uint32_t)low_bits(entry, CACHED_LENGTH_BITS);
    return entry >> CACHED_LENGTH_BITS == distance;
}

static inline void remember_match(atomic_uint_fast64_t *slot, uint64_t distance, uint32_t length)
{
    if (length >> CACHED_LENGTH_BITS == 0 && distance >> (64 - CACHED_LENGTH_BITS) == 0)
        atomic_store_explicit(slot, distance << CACHED_LENGTH_BITS | length, memory_order_relaxed);
}

#endif
