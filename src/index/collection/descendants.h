/* All occurrences of a match, from its oldest. They are that one, each position whose link leads to
 * it with enough symbols, and theirs in turn: a tree, in which every occurrence is found once. */
#ifndef LSTRIE_INDEX_COLLECTION_DESCENDANTS_H
#define LSTRIE_INDEX_COLLECTION_DESCENDANTS_H

#include "index/collection/collection.h"

#define NO_LINK UINT64_MAX

/* Asks for the links that have a source from `first` to `last`, and whose match from there goes up
 * to `end` or further. */
typedef struct {
    uint64_t first, last, end;
} sources_t;

static inline attachment_run_t link_by_source(const collection_t *collection, uint64_t number)
{
    return exchange_ends(read_link(collection->by_source.records + number * LINK_BYTES));
}

/* No link before this one, in the order of sources, has a source at `position` or after it. */
static inline uint64_t first_link_from(const collection_t *collection, uint64_t position)
{
    return directory_at(&collection->by_source, position / COARSE_BLOCK);
}

/* How many links from `number` on their summaries rule out. */
static inline uint64_t links_to_skip(const collection_t *collection, uint64_t number,
                                     sources_t wanted)
{
    uint64_t skipped = 0;
    for (unsigned level = 0, bits = GROUP_BITS;
         low_bits(number, bits) == 0 && number >> bits < collection->by_source.count >> bits;
         level++, bits += GROUP_BITS) {
        const uint8_t *summary = collection->summaries[level] + (number >> bits) * SUMMARY_BYTES;
        if (load_number(summary) > wanted.first &&
            load_number(summary + NUMBER_BYTES) >= wanted.end)
            break;
        skipped = UINT64_C(1) << bits;
    }
    return skipped;
}

/* The first of the wanted links from `number` on, or NO_LINK. */
static inline uint64_t next_link(const collection_t *collection, uint64_t number, sources_t wanted)
{
    while (number < collection->by_source.count) {
        attachment_run_t link = link_by_source(collection, number);
        if (link.source > wanted.last)
            break;
        if ((link.source + link.count > wanted.first) & (link.source + link.reach >= wanted.end))
            return number;
        number += number % GROUP ? 1 : max_u64(links_to_skip(collection, number, wanted), 1);
    }
    return NO_LINK;
}

/* The tree may be as deep as the data, so only the nearest links above an occurrence are
 * remembered. The others are looked up again. */
enum { REMEMBERED_DEPTH = 32 };

typedef struct {
    const collection_t *collection;
    uint64_t position, length; /* of the occurrence in hand */
    uint64_t depth, held;
    uint64_t above[REMEMBERED_DEPTH]; /* a ring, by depth, of which the last `held` are valid */
} descendants_t;

static inline void start_descendants(descendants_t *all, const collection_t *collection,
                                     uint64_t oldest, uint64_t length)
{
    all->collection = collection;
    all->position = oldest;
    all->length = length;
    all->depth = all->held = 0;
}

/* Moves `position` on by `most` occurrences, depth first, and returns how many it passed. If those
 * are fewer, there are no more, and it must not be called again. */
uint64_t lsti_pass_descendants(descendants_t *all, uint64_t most);

/* Counts them all. In a damaged index that may come to the number of positions, or more. */
uint64_t lsti_count_occurrences(const collection_t *collection, uint64_t oldest, uint64_t length);

#endif
