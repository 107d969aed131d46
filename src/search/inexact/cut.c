#include "search/inexact/cut.h"

#include "base/bits.h"

/* About the logarithm of a set's size, and less where it allows no mismatch. */
static int64_t weight_of(uint32_t set)
{
    unsigned size = count_bits(set & ~STRICT);
    return (size > 1 ? 4 * (int)bit_width(size - 1) : 0) - (set & STRICT ? 1 : 0);
}

uint32_t lsti_lightest_start(const uint32_t *allowed, uint32_t from, uint32_t to, uint32_t length)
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

/* Exact without gaps. A gap symbol may come at any position: each of the alphabet if the text has
 * it, and as many if the key's end must be made up for it. About a quarter spell what others do.
 * Listing them also costs the ways that end at an empty set, so that counts as one symbol. */
static double count_variants(alphabet_t alphabet, sets_t sets, uint32_t start, uint32_t length,
                             unsigned allowance)
{
    double strings[MOST_PIECES + 1], variants = 0, ways = 1;
    for (unsigned mismatches = 0; mismatches <= allowance; mismatches++)
        strings[mismatches] = mismatches == 0;
    for (uint32_t i = 0; i < length; i++) {
        uint32_t set = sets.allowed[start + i];
        bool is_dead_end = sets.most_gaps > 0 && !(set & ~STRICT);
        count_strings_on(alphabet, set | is_dead_end, allowance, strings);
    }
    for (unsigned gaps = 0; gaps <= allowance && gaps <= sets.most_gaps; gaps++) {
        for (unsigned mismatches = 0; mismatches + gaps <= allowance; mismatches++)
            variants += strings[mismatches] * ways;
        ways *= 1.5 * alphabet.size * length / (gaps + 1);
    }
    return variants;
}

static double gain_of(alphabet_t alphabet, sets_t sets, const cut_t *cut, unsigned key)
{
    uint32_t start = cut->starts[key], length = cut->shape.length;
    return count_variants(alphabet, sets, start, length, cut->allowances[key] + 1U) -
           count_variants(alphabet, sets, start, length, cut->allowances[key]);
}

/* Gives each of `count` mismatches to the key that gains the fewest variants by it. */
static void allow_mismatches(alphabet_t alphabet, sets_t sets, unsigned count, cut_t *cut)
{
    double gains[MOST_PIECES] = {0};
    for (unsigned key = 0; key < cut->shape.count; key++)
        gains[key] = gain_of(alphabet, sets, cut, key);
    while (count-- > 0) {
        unsigned best = 0;
        for (unsigned key = 1; key < cut->shape.count; key++)
            best = gains[key] < gains[best] ? key : best;
        cut->allowances[best]++;
        cut->variants += gains[best];
        if (count > 0)
            gains[best] = gain_of(alphabet, sets, cut, best);
    }
}

/* Each key lies within an equal share of the pattern. */
static void place_keys(alphabet_t alphabet, sets_t sets, cut_t *cut)
{
    uint32_t count = cut->shape.count, length = cut->shape.length;
    for (uint64_t i = 0; i < count; i++) {
        cut->starts[i] = lsti_lightest_start(sets.allowed, (uint32_t)(sets.length * i / count),
                                             (uint32_t)(sets.length * (i + 1) / count), length);
        cut->variants += count_variants(alphabet, sets, cut->starts[i], length, 0);
    }
    cut->starts[count] = sets.length;
    if (count <= sets.most_mismatches)
        allow_mismatches(alphabet, sets, sets.most_mismatches + 1 - count, cut);
}

/* Of the positions that may mismatch, the last factor takes its own, and the others share the rest.
 * A factor ends with such a position. */
static void place_factors(sets_t sets, cut_t *cut)
{
    uint32_t loose = count_loose(sets), others = cut->shape.count - 1, end = 0;
    uint32_t shared = loose - (uint32_t)min_u64(max_u64(cut->shape.length, 1), loose);
    for (uint32_t factor = 0; factor < others; factor++) {
        for (uint32_t size = shared / others + (factor < shared % others); size > 0; end++)
            size -= !(sets.allowed[end] & STRICT);
        cut->starts[factor + 1] = end;
    }
    cut->starts[others + 1] = sets.length;
}

cut_t lsti_cut(alphabet_t alphabet, sets_t sets, cut_shape_t shape)
{
    cut_t cut = {.shape = shape};
    if (shape.has_factors)
        place_factors(sets, &cut);
    else
        place_keys(alphabet, sets, &cut);
    return cut;
}

/* They are made one symbol longer at a time. */
bool lsti_list_variants(alphabet_t alphabet, const uint32_t *allowed, uint32_t length,
                        unsigned allowance, variants_t *variants)
{
    uint32_t all = (1U << alphabet.size) - 1;
    variants->count = 0;
    if (!vector_push(variants, 0))
        return false;
    for (uint32_t i = 0; i < length; i++) {
        size_t count = variants->count;
        if (!vector_reserve(variants, count * (alphabet.size + 1)))
            return false;
        uint64_t *shorter = variants->at, *to = shorter + count;
        for (size_t j = 0; j < count; j++) {
            bool has_spare = shorter[j] >> VARIANT_BITS < allowance && !(allowed[i] & STRICT);
            for (uint32_t left = has_spare ? all : allowed[i] & all; left; left &= left - 1) {
                uint64_t symbol = (unsigned)__builtin_ctz(left);
                *to++ = shorter[j] + (symbol << i * alphabet.bits) +
                        ((uint64_t)(~allowed[i] >> symbol & 1) << VARIANT_BITS);
            }
        }
        variants->count = (size_t)(to - shorter) - count;
        memmove(shorter, shorter + count, vector_bytes(variants));
    }
    return true;
}
