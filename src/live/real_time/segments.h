/* Arrays that grow without moving: each segment is twice the size of the one before it, so growing
 * costs one allocation and no copy. A pool is such an array whose items can be given back. */
#ifndef LSTRIE_LIVE_REAL_TIME_SEGMENTS_H
#define LSTRIE_LIVE_REAL_TIME_SEGMENTS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { FIRST_SEGMENT_BITS = 6, MOST_SEGMENTS = 33 - FIRST_SEGMENT_BITS, CACHE_LINE = 64 };

/* A zeroed one is empty. All calls on one array give the same item size. */
typedef struct {
    uint64_t capacity;
    char *segments[MOST_SEGMENTS]; /* as allocated; the items start at the next cache line */
} segments_t;

static inline void *segment_item(const segments_t *array, uint32_t index, size_t size)
{
    uint64_t shifted = (uint64_t)index + (1U << FIRST_SEGMENT_BITS);
    unsigned top = 63 - (unsigned)__builtin_clzll(shifted);
    char *segment = array->segments[top - FIRST_SEGMENT_BITS];
    return segment + -(uintptr_t)segment % CACHE_LINE + (shifted - (UINT64_C(1) << top)) * size;
}

/* Makes room for `count` items, which start undefined. False if memory runs out. */
bool lsti_segments_grow(segments_t *array, uint64_t count, size_t size);

static inline bool segments_reserve(segments_t *array, uint64_t count, size_t size)
{
    return count <= array->capacity || lsti_segments_grow(array, count, size);
}

void lsti_segments_free(segments_t *array);

/* Items are numbered from 1, so that 0 can mean none. Set `size` and zero the rest. */
typedef struct {
    size_t size;
    uint32_t highest;    /* of the numbers ever given out */
    uint32_t held;       /* items in use */
    uint32_t first_free; /* a list through the items' first four bytes */
    segments_t items;
} pool_t;

static inline void *pool_item(const pool_t *pool, uint32_t number)
{
    return segment_item(&pool->items, number, pool->size);
}

static inline bool pool_reserve(pool_t *pool, uint32_t more)
{
    return segments_reserve(&pool->items, (uint64_t)pool->held + more + 1, pool->size);
}

static inline uint64_t pool_bytes(const pool_t *pool)
{
    return pool->highest * pool->size;
}

/* The number of a zeroed item, for which there must be room. */
uint32_t lsti_pool_take(pool_t *pool);
void lsti_pool_give_back(pool_t *pool, uint32_t number);

#endif
