#include "construct/sort/suffix_sort.h"

enum { LENGTH_BITS = 8, LEAVES_PER_BURST = 64, MOST_DIGIT_BITS = 11, FEW_LEAVES = 24 };

/* A number that sorts as a suffix's first word does:  | symbols, the first highest | how many |. */
SPECIALISED uint64_t sortable_word(alphabet_t alphabet, text_t text, uint64_t position)
{
    prefix_t prefix = text_prefix(alphabet, text, position, word_symbols(alphabet));
    if (is_dna(alphabet))
        return reverse_bases(prefix.word) | prefix.length;
    uint64_t word = prefix.length;
    for (unsigned i = 1; i <= prefix.length; i++, prefix.word >>= alphabet.bits)
        word |= low_bits(prefix.word, alphabet.bits) << (64 - i * alphabet.bits);
    return word;
}

SPECIALISED uint32_t shared_by_words(alphabet_t alphabet, uint64_t a, uint64_t b)
{
    unsigned equal = (unsigned)__builtin_clzll((a ^ b) | 1) / alphabet.bits;
    return (uint32_t)min_u64(equal, min_u64(low_bits(a, LENGTH_BITS), low_bits(b, LENGTH_BITS)));
}

static inline void sort_few(keyed_t *items, size_t count)
{
    for (size_t i = 1; i < count; i++) {
        keyed_t item = items[i];
        size_t hole = i;
        for (; hole > 0 && items[hole - 1].word > item.word; hole--)
            items[hole] = items[hole - 1];
        items[hole] = item;
    }
}

/* Deals items by the highest bits in which they differ, and again where a pile is large. Each level
 * uses up bits of the word, which bounds the recursion. Small piles are left to sort_few. */
static void deal_by_word(keyed_t *items, keyed_t *spare, size_t count) // NOLINT(misc-no-recursion)
{
    uint64_t differing = 0;
    for (size_t i = 1; i < count; i++)
        differing |= items[i].word ^ items[0].word;
    if (differing == 0)
        return;
    unsigned bits =
        (unsigned)min_u64(min_u64(bit_width(count) + 1, MOST_DIGIT_BITS), bit_width(differing));
    unsigned shift = bit_width(differing) - bits;
    uint32_t places[1 << MOST_DIGIT_BITS], largest = 0;
    memset(places, 0, sizeof *places << bits);
    for (size_t i = 0; i < count; i++)
        places[low_bits(items[i].word >> shift, bits)]++;
    for (uint32_t digit = 0, place = 0; digit < 1U << bits; digit++) {
        uint32_t size = places[digit];
        largest = size > largest ? size : largest;
        places[digit] = place;
        place += size;
    }
    for (size_t i = 0; i < count; i++)
        spare[places[low_bits(items[i].word >> shift, bits)]++] = items[i];
    memcpy(items, spare, count * sizeof *items);
    for (uint32_t digit = 0, start = 0; largest > FEW_LEAVES && digit < 1U << bits;
         start = places[digit++])
        if (places[digit] - start > FEW_LEAVES)
            deal_by_word(items + start, spare, places[digit] - start);
}

SPECIALISED void sort_by_word(alphabet_t alphabet, text_t text, keyed_t *items, leaf_t *leaves,
                              size_t count)
{
    for (size_t first = 0, asked = 0; first < count; first += LEAVES_PER_BURST) {
        for (; asked < min_u64(first + 2 * LEAVES_PER_BURST, count); asked++) {
            prefetch(code_address(alphabet, text, leaves[asked].position));
            prefetch(
                code_address(alphabet, text, leaves[asked].position + 2 * word_codes(alphabet)));
        }
        for (size_t i = first; i < min_u64(first + LEAVES_PER_BURST, count); i++)
            items[i] =
                (keyed_t){sortable_word(alphabet, text, leaves[i].position), leaves[i].position};
    }
    if (count > FEW_LEAVES)
        deal_by_word(items, items + count, count);
    sort_few(items, count);
    for (size_t i = 0; i < count; i++)
        leaves[i] = (leaf_t){items[i].position,
                             shared_by_words(alphabet, items[i - (i > 0)].word, items[i].word)};
}

bool lsti_sort_by_word(alphabet_t alphabet, text_t text, sort_scratch_t *scratch, leaf_t *leaves,
                       size_t count)
{
    size_t had = scratch->spare.capacity;
    if (!vector_reserve(&scratch->items, 2 * count) ||
        !vector_reserve(&scratch->spare, count + MERGE_OVERHANG))
        return false;
    if (scratch->spare.capacity > had) /* the overhang is read */
        memset(scratch->spare.at + had, 0, (scratch->spare.capacity - had) * sizeof *leaves);
    memset(leaves + count, 0, MERGE_OVERHANG * sizeof *leaves);
    if (is_dna(alphabet))
        sort_by_word(DNA, text, scratch->items.at, leaves, count);
    else
        sort_by_word(PROTEIN, text, scratch->items.at, leaves, count);
    scratch->steps += count;
    return true;
}

void lsti_sort_scratch_free(sort_scratch_t *scratch)
{
    vector_free(&scratch->spare);
    vector_free(&scratch->items);
}
