/* Where a search hands its hits, in no order, and a hit as one number. */
#ifndef LSTRIE_SEARCH_SINK_H
#define LSTRIE_SEARCH_SINK_H

#include "base/bits.h"

#include <lstrie/search.h>

enum { MOST_DIFFERENCES = LST_MAX_MISMATCHES };

/* Hits of one pattern of a batch that differ in nothing but their position. */
typedef struct {
    size_t item;
    unsigned strand, differences;
    uint64_t length; /* in the target */
    uint64_t total;  /* to be counted */
    /* Those to be listed start `lead` symbols before these. Hits that no listing could want are
     * only counted, and a source may also list hits in one call and count them in another. */
    const uint64_t *positions;
    size_t listed;
    uint64_t lead;
} hit_group_t;

/* It is the first member of whatever receives the hits. */
typedef struct sink {
    void (*take)(struct sink *sink, const hit_group_t *hits);
    bool counts_only; /* none need be listed */
} sink_t;

/* A place sorts as hits are listed:  | position: 40 bits | strand | differences: 6 |.  The bits
 * above are free, for a hit whose length is not its pattern's. */
enum { PLACE_STRAND_SHIFT = 6, PLACE_POSITION_SHIFT = PLACE_STRAND_SHIFT + 1 };

static inline uint64_t make_place(uint64_t position, unsigned strand, unsigned differences)
{
    return position << PLACE_POSITION_SHIFT | strand << PLACE_STRAND_SHIFT | differences;
}

static inline uint64_t place_in(const hit_group_t *hits, size_t number)
{
    return make_place(hits->positions[number] - hits->lead, hits->strand, hits->differences);
}

static inline uint64_t position_at(uint64_t place)
{
    return place >> PLACE_POSITION_SHIFT;
}

static inline unsigned strand_at(uint64_t place)
{
    return place >> PLACE_STRAND_SHIFT & 1;
}

static inline unsigned differences_at(uint64_t place)
{
    return (unsigned)low_bits(place, PLACE_STRAND_SHIFT);
}

/* Lists one hit, which another call counts. */
static inline void take_place(sink_t *sink, size_t item, uint64_t place)
{
    sink->take(sink, &(hit_group_t){item, strand_at(place), differences_at(place),
                                    .positions = &(uint64_t){position_at(place)}, .listed = 1});
}

/* A pattern's hits, counted. */
typedef struct {
    uint64_t by_differences[MOST_DIFFERENCES + 1];
} tally_t;

static inline uint64_t total_of(const tally_t *tally)
{
    uint64_t total = 0;
    for (unsigned differences = 0; differences <= MOST_DIFFERENCES; differences++)
        total += tally->by_differences[differences];
    return total;
}

static inline uint32_t fewest_of(const tally_t *tally)
{
    uint32_t fewest = 0;
    while (fewest < MOST_DIFFERENCES && tally->by_differences[fewest] == 0)
        fewest++;
    return tally->by_differences[fewest] > 0 ? fewest : 0;
}

/* The `most` hits with the fewest differences, or all of them if that is 0. */
static inline tally_t best_of(const tally_t *tally, uint64_t most)
{
    tally_t best = *tally;
    for (uint64_t differences = 0, room = most; most > 0 && differences <= MOST_DIFFERENCES;
         differences++)
        room -= best.by_differences[differences] = min_u64(best.by_differences[differences], room);
    return best;
}

#endif
