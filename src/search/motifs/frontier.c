#include "search/motifs/frontier.h"

typedef uint64_t word_pair_t __attribute__((vector_size(16), aligned(8), may_alias));

/* The places of `from` that `mask` lets go `distance` on are added to those of `to` that `stays`
 * keeps. The bitmaps may be the same. The result is zero if no place is set that did not stay. */
typedef struct {
    uint64_t *to;
    const uint64_t *from, *mask, *stays;
    size_t distance;
} bitmap_move_t;

/* This one runs over whole windows. The mask marks where a move arrives. */
static uint64_t move_backwards(bitmap_move_t move, size_t words)
{
    size_t skipped = move.distance / BITMAP_WORD, i = 0;
    unsigned shift = move.distance % BITMAP_WORD;
    word_pair_t gained = {0};
    for (; i + skipped + 2 < words; i += 2) {
        word_pair_t low = *(const word_pair_t *)(move.from + i + skipped);
        word_pair_t high = *(const word_pair_t *)(move.from + i + skipped + 1);
        word_pair_t moved =
            (low >> shift | high << 1 << (63 - shift)) & *(const word_pair_t *)(move.mask + i);
        word_pair_t kept = *(word_pair_t *)(move.to + i) & *(const word_pair_t *)(move.stays + i);
        gained |= moved & ~kept;
        *(word_pair_t *)(move.to + i) = moved | kept;
    }
    for (; i < words; i++) {
        uint64_t low = i + skipped < words ? move.from[i + skipped] : 0;
        uint64_t high = i + skipped + 1 < words ? move.from[i + skipped + 1] : 0;
        uint64_t moved = (low >> shift | high << 1 << (63 - shift)) & move.mask[i];
        uint64_t kept = move.to[i] & move.stays[i];
        gained[0] |= moved & ~kept;
        move.to[i] = moved | kept;
    }
    return gained[0] | gained[1];
}

/* Here it marks where a move leaves. */
static uint64_t move_forwards(bitmap_move_t move, size_t words)
{
    size_t skipped = move.distance / BITMAP_WORD;
    unsigned shift = move.distance % BITMAP_WORD;
    uint64_t gained = 0;
    for (size_t i = words; i-- > 0;) {
        uint64_t high = i >= skipped ? move.from[i - skipped] & move.mask[i - skipped] : 0;
        uint64_t low = i > skipped ? move.from[i - skipped - 1] & move.mask[i - skipped - 1] : 0;
        uint64_t moved = high << shift | low >> 1 >> (63 - shift);
        uint64_t kept = move.to[i] & move.stays[i];
        gained |= moved & ~kept;
        move.to[i] = moved | kept;
    }
    return gained;
}

static uint64_t move_places(const frontier_t *frontier, bitmap_move_t move)
{
    return frontier->goes_backwards ? move_backwards(move, frontier->words)
                                    : move_forwards(move, frontier->words);
}

/* Moves every level. Unless `mismatching` is NULL, a place may also take one of those symbols, and
 * rise by a level. False if no level has gained a place. */
static bool move_levels(const frontier_t *frontier, const terrain_t *terrain, bitmap_move_t move,
                        const uint64_t *mismatching)
{
    uint64_t gained = 0;
    for (unsigned level = frontier->most_mismatches + 1; level-- > 0;) {
        move.from = move.to = frontier->levels + level * frontier->stride;
        gained |= move_places(frontier, move);
        if (mismatching && level > 0)
            gained |= move_places(frontier, (bitmap_move_t){move.to, move.to - frontier->stride,
                                                            mismatching, terrain->everywhere, 1});
    }
    return gained != 0;
}

/* An element that may mismatch goes symbol by symbol, until that reaches nothing new. */
static bool pass_stepwise(const frontier_t *frontier, const element_t *element,
                          const terrain_t *terrain)
{
    bitmap_move_t move = {.mask = terrain->fitting, .stays = terrain->nowhere, .distance = 1};
    for (uint32_t count = 0; count < element->least; count++)
        if (!move_levels(frontier, terrain, move, terrain->matchable))
            return false;
    move.stays = terrain->everywhere;
    for (uint32_t count = element->least;
         count < element->most && move_levels(frontier, terrain, move, terrain->matchable);)
        count++;
    return true;
}

/* Optional jumps of 1, 2, ... 2^j symbols give every count below 2^(j+1), and the bits of what the
 * range has beyond that give the rest. The mask of a jump marks the runs of its length. */
static bool pass_in_jumps(const frontier_t *frontier, const element_t *element,
                          const terrain_t *terrain)
{
    uint32_t range = element->most - element->least;
    uint32_t ladder = (uint32_t)low_bits(UINT64_MAX, bit_width(range + 1) - 1);
    bitmap_move_t move = {.mask = terrain->fitting};
    for (move.distance = 1;; move.distance *= 2) {
        move.stays = terrain->nowhere;
        if (element->least & move.distance && !move_levels(frontier, terrain, move, NULL))
            return false;
        move.stays = terrain->everywhere;
        if (ladder & move.distance)
            move_levels(frontier, terrain, move, NULL);
        if ((range - ladder) & move.distance)
            move_levels(frontier, terrain, move, NULL);
        if (2 * move.distance > (element->least | ladder))
            return true;
        move_backwards((bitmap_move_t){frontier->scratch, move.mask, move.mask, terrain->nowhere,
                                       move.distance},
                       frontier->words);
        move.mask = frontier->scratch;
    }
}

bool lsti_pass_element(const frontier_t *frontier, const element_t *element,
                       const terrain_t *terrain)
{
    if (element->anchor) {
        bitmap_move_t move = {.mask = terrain->fitting, .stays = terrain->anchored, .distance = 1};
        move_levels(frontier, terrain, move, terrain->matchable);
        return true;
    }
    return terrain->matchable ? pass_stepwise(frontier, element, terrain)
                              : pass_in_jumps(frontier, element, terrain);
}
