/* Records in the order of a position, which is their first five bytes, with a coarse directory.
 *
 * A copy of a genome must cost next to nothing, so a directory has only one entry for 4,096
 * positions: the number of records before them. Within a block the records are bisected. */
#ifndef LSTRIE_INDEX_COLLECTION_SORTED_LIST_H
#define LSTRIE_INDEX_COLLECTION_SORTED_LIST_H

#include "index/format.h"

enum { NUMBER_BYTES = POSITION_BITS / 8, COARSE_BLOCK = 4096 };

typedef struct {
    const uint8_t *records, *directory;
    uint64_t count, blocks;
} sorted_list_t;

static inline uint64_t load_number(const uint8_t *bytes)
{
    return load_integer(bytes, NUMBER_BYTES);
}

static inline uint64_t blocks_for(uint64_t positions)
{
    return divide_up(positions, COARSE_BLOCK);
}

static inline uint64_t directory_at(const sorted_list_t *list, uint64_t block)
{
    return block < list->blocks
               ? min_u64(load_number(list->directory + block * NUMBER_BYTES), list->count)
               : list->count;
}

/* How many records, of `size` bytes each, have a position of at most `position`. */
static inline uint64_t count_up_to(const sorted_list_t *list, size_t size, uint64_t position)
{
    uint64_t low = directory_at(list, position / COARSE_BLOCK);
    uint64_t high = max_u64(directory_at(list, position / COARSE_BLOCK + 1), low);
    for (uint64_t left = high - low + 1; left > 1; left -= left / 2)
        low += choose(load_number(list->records + (low + left / 2 - 1) * size) <= position,
                      left / 2, 0);
    return low;
}

#endif
