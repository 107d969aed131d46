#include "live/real_time/segments.h"

#include "base/pages.h"

#include <stdlib.h>
#include <string.h>

bool lsti_segments_grow(segments_t *array, uint64_t count, size_t size)
{
    while (array->capacity < count) {
        uint64_t items = array->capacity + (1U << FIRST_SEGMENT_BITS);
        int next = __builtin_ctzll(items) - FIRST_SEGMENT_BITS;
        if (next == MOST_SEGMENTS || !(array->segments[next] = malloc(items * size + CACHE_LINE)))
            return false;
        lsti_prefer_huge_pages(array->segments[next], items * size);
        array->capacity += items;
    }
    return true;
}

void lsti_segments_free(segments_t *array)
{
    for (size_t i = 0; i < MOST_SEGMENTS; i++)
        free(array->segments[i]);
    *array = (segments_t){0};
}

uint32_t lsti_pool_take(pool_t *pool)
{
    uint32_t number = pool->first_free ? pool->first_free : ++pool->highest;
    void *item = pool_item(pool, number);
    if (pool->first_free)
        memcpy(&pool->first_free, item, sizeof pool->first_free);
    memset(item, 0, pool->size);
    pool->held++;
    return number;
}

void lsti_pool_give_back(pool_t *pool, uint32_t number)
{
    memcpy(pool_item(pool, number), &pool->first_free, sizeof pool->first_free);
    pool->first_free = number;
    pool->held--;
}
