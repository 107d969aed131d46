#include "search/inexact/pieces.h"

#include "base/bits.h"

/* About the logarithm of a set's size, and less where it allows no mismatch. */
static int64_t weight_of(uint32_t set)
{
    unsigned size = count_bits(set & ~STRICT);
    return (size > 1 ? 4 * (int)bit_width(size - 1) : 0) - (set & STRICT ? 1 : 0);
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

static double count_variants(alphabet_t alphabet, const uint32_t *allowed, uint32_t length,
                             unsigned allowance)
{
    double strings[TOO_MANY + 1] = {1}, variants = 0;
    for (uint32_t i = 0; i < length; i++)
        count_strings_on(alphabet, allowed[i], allowance, strings);
    for (unsigned mismatches = 0; mismatches <= allowance; mismatches++)
        variants += strings[mismatches];
    return variants;
}

/* Gives one more mismatch to the piece that gains the fewest variants by it. */
static void allow_mismatch(alphabet_t alphabet, sets_t sets, pieces_t *pieces)
{
    unsigned best = 0;
    double least = 0;
    for (unsigned i = 0; i < pieces->count; i++) {
        const uint32_t *allowed = sets.allowed + pieces->starts[i];
        double gain =
            count_variants(alphabet, allowed, pieces->length, pieces->allowances[i] + 1U) -
            count_variants(alphabet, allowed, pieces->length, pieces->allowances[i]);
        if (i == 0 || gain < least) {
            least = gain;
            best = i;
        }
    }
    pieces->allowances[best]++;
    pieces->variants += least;
}

pieces_t lsti_choose_pieces(alphabet_t alphabet, sets_t sets, unsigned count, uint32_t length)
{
    pieces_t pieces = {.count = count, .length = length};
    for (uint64_t i = 0; i < count; i++) {
        pieces.starts[i] = lightest_start(sets.allowed, (uint32_t)(sets.length * i / count),
                                          (uint32_t)(sets.length * (i + 1) / count), length);
        pieces.variants += count_variants(alphabet, sets.allowed + pieces.starts[i], length, 0);
    }
    for (unsigned given = count; given <= sets.most_mismatches; given++)
        allow_mismatch(alphabet, sets, &pieces);
    return pieces;
}
