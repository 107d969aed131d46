/* Stable sorts in memory that the caller supplies; qsort is not stable, and allocates. */
#ifndef LSTRIE_BASE_SORT_H
#define LSTRIE_BASE_SORT_H

#include "base/bits.h"

/* Whether `a` must come before `b`. */
typedef bool (*precedes_fn)(const void *a, const void *b, const void *context);

enum { INSERTION_SORT_LIMIT = 16 };

SPECIALISED void insertion_sort(uint8_t *items, uint8_t *held, size_t count, size_t size,
                                precedes_fn precedes, const void *context)
{
    for (size_t i = 1; i < count; i++) {
        size_t hole = i;
        memcpy(held, items + i * size, size);
        for (; hole > 0 && precedes(held, items + (hole - 1) * size, context); hole--)
            memcpy(items + hole * size, items + (hole - 1) * size, size);
        memcpy(items + hole * size, held, size);
    }
}

/* Merges the sorted items [0, middle) and [middle, count). */
SPECIALISED void merge_halves(uint8_t *items, uint8_t *spare, size_t middle, size_t count,
                              size_t size, precedes_fn precedes, const void *context)
{
    const uint8_t *left = memcpy(spare, items, middle * size), *left_end = left + middle * size;
    const uint8_t *right = items + middle * size, *right_end = items + count * size;
    for (; left < left_end; items += size) {
        bool from_right = right < right_end && precedes(right, left, context);
        memcpy(items, from_right ? right : left, size);
        right += from_right ? size : 0;
        left += from_right ? 0 : size;
    }
}

/* Sorts `count` items of `size` bytes. `spare` has room for as many. */
SPECIALISED void merge_sort(void *items, void *spare, size_t count, size_t size,
                            precedes_fn precedes, const void *context)
{
    uint8_t *bytes = items;
    for (size_t i = 0; i < count; i += INSERTION_SORT_LIMIT)
        insertion_sort(bytes + i * size, spare, min_u64(count - i, INSERTION_SORT_LIMIT), size,
                       precedes, context);
    for (size_t half = INSERTION_SORT_LIMIT; half < count; half *= 2)
        for (size_t i = 0; i + half < count; i += 2 * half)
            merge_halves(bytes + i * size, spare, half, min_u64(count - i, 2 * half), size,
                         precedes, context);
}

/* Sorts numbers by their bits from `low_bit` up. `spare` has room for as many. */
void lsti_sort_numbers(uint64_t *numbers, uint64_t *spare, size_t count, unsigned low_bit);

#endif
