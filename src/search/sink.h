/* Where a search hands its hits, in no order, and a hit as one number. */
#ifndef LSTRIE_SEARCH_SINK_H
#define LSTRIE_SEARCH_SINK_H

#include "base/bits.h"
#include "base/vector.h"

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
    int32_t surplus; /* by how much `length` exceeds the pattern's; it may be negative */
} hit_group_t;

/* It is the first member of whatever receives the hits. */
typedef struct sink {
    void (*take)(struct sink *sink, const hit_group_t *hits);
    bool counts_only; /* none need be listed */
} sink_t;

/* A place sorts as hits are listed:  | position: 40 bits | strand | surplus: 17 | differences: 6 |
 */
enum {
    PLACE_SURPLUS_SHIFT = 6,
    SURPLUS_BITS = 17,
    PLACE_STRAND_SHIFT = PLACE_SURPLUS_SHIFT + SURPLUS_BITS,
    PLACE_POSITION_SHIFT = PLACE_STRAND_SHIFT + 1
};

static inline uint64_t make_place(uint64_t position, unsigned strand, unsigned differences)
{
    return position << PLACE_POSITION_SHIFT | strand << PLACE_STRAND_SHIFT | differences;
}

static inline uint64_t place_in(const hit_group_t *hits, size_t number)
{
    return make_place(hits->positions[number] - hits->lead, hits->strand, hits->differences) |
           low_bits((uint64_t)hits->surplus, SURPLUS_BITS) << PLACE_SURPLUS_SHIFT;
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
    return (unsigned)low_bits(place, PLACE_SURPLUS_SHIFT);
}

static inline int32_t surplus_at(uint64_t place)
{
    const int32_t sign = 1 << (SURPLUS_BITS - 1);
    return ((int32_t)low_bits(place >> PLACE_SURPLUS_SHIFT, SURPLUS_BITS) ^ sign) - sign;
}

/* Lists one hit, which another call counts. */
static inline void take_place(sink_t *sink, size_t item, uint64_t place)
{
    sink->take(sink, &(hit_group_t){item, strand_at(place), differences_at(place),
                                    .positions = &(uint64_t){position_at(place)}, .listed = 1,
                                    .surplus = surplus_at(place)});
}

static inline uint64_t length_in(const lst_listing_t *listing, size_t hit)
{
    return listing->lengths ? listing->lengths[hit] : listing->length;
}

/* A pattern's hits, counted by their differences: 0, 1, ... up to one less than `classes`. */
typedef struct {
    uint64_t *by_differences;
    unsigned classes;
} tally_t;

/* The tallies of a batch, one after another. A zeroed one is empty. */
typedef struct {
    VECTOR(uint64_t) counts;
    unsigned classes;
} tallies_t;

/* False if memory runs out. */
static inline bool clear_tallies(tallies_t *tallies, size_t patterns, unsigned most_differences)
{
    tallies->classes = most_differences + 1;
    if (!vector_resize(&tallies->counts, patterns * tallies->classes + 1))
        return false;
    memset(tallies->counts.at, 0, vector_bytes(&tallies->counts));
    return true;
}

static inline tally_t tally_of(const tallies_t *tallies, size_t pattern)
{
    return (tally_t){tallies->counts.at + pattern * tallies->classes, tallies->classes};
}

static inline uint64_t total_of(tally_t tally)
{
    uint64_t total = 0;
    for (unsigned differences = 0; differences < tally.classes; differences++)
        total += tally.by_differences[differences];
    return total;
}

static inline uint32_t fewest_of(tally_t tally)
{
    for (uint32_t fewest = 0; fewest < tally.classes; fewest++)
        if (tally.by_differences[fewest] > 0)
            return fewest;
    return 0;
}

/* The `most` hits with the fewest differences, or all of them if that is 0. They are counted in
 * `counts`, which has room for every class. */
static inline tally_t best_of(tally_t tally, uint64_t most, uint64_t *counts)
{
    uint64_t room = most > 0 ? most : UINT64_MAX;
    for (unsigned differences = 0; differences < tally.classes; differences++)
        room -= counts[differences] = min_u64(tally.by_differences[differences], room);
    return (tally_t){counts, tally.classes};
}

/* Takes one hit out of a tally. False if it has none with so many differences. */
static inline bool take_from(tally_t tally, unsigned differences)
{
    if (differences >= tally.classes || tally.by_differences[differences] == 0)
        return false;
    tally.by_differences[differences]--;
    return true;
}

#endif
