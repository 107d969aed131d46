#include "search/inexact/pieces.h"

#include "base/bits.h"

/* About the logarithm of a set's size. A piece with an empty set never matches, and costs nothing.
 */
static int64_t weight_of(uint32_t set)
{
    return set == 0 ? -MANY_VARIANTS : set & (set - 1) ? (int)bit_width(count_bits(set) - 1) : 0;
}

static uint32_t lightest_start(const uint32_t *allowed, uint32_t from, uint32_t to, uint32_t length)
{
    int64_t weight = 0, least = 0;
    uint32_t best = from;
    for (uint32_t start = from + 1; start + length <= to; start++) {
        weight += weight_of(allowed[start + length - 1]) - weight_of(allowed[start - 1]);
        if (weight < least) {
            least = weight;
            best = start;
        }
    }
    return best;
}

pieces_t lsti_choose_pieces(const uint32_t *allowed, uint32_t pattern_length, unsigned count,
                            uint32_t length)
{
    pieces_t pieces = {.count = count, .length = length};
    for (uint64_t i = 0; i < count; i++) {
        pieces.starts[i] = lightest_start(allowed, (uint32_t)(pattern_length * i / count),
                                          (uint32_t)(pattern_length * (i + 1) / count), length);
        uint64_t variants = 1;
        for (uint32_t at = 0; at < length; at++)
            variants =
                min_u64(variants * count_bits(allowed[pieces.starts[i] + at]), MANY_VARIANTS);
        pieces.variants += variants;
    }
    return pieces;
}

bool lsti_first_variant(const uint32_t *allowed, uint32_t length, uint8_t *symbols)
{
    for (uint32_t i = 0; i < length; i++) {
        if (allowed[i] == 0)
            return false;
        symbols[i] = (uint8_t)__builtin_ctz(allowed[i]);
    }
    return true;
}

bool lsti_next_variant(const uint32_t *allowed, uint32_t length, uint8_t *symbols)
{
    for (uint32_t i = 0; i < length; i++) {
        uint32_t later = allowed[i] & ~1U << symbols[i];
        symbols[i] = (uint8_t)__builtin_ctz(later ? later : allowed[i]);
        if (later)
            return true;
    }
    return false;
}
