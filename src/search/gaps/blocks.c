#include "search/gaps/blocks.h"

enum {
    MOST_DIAGONALS = 96, /* among more, most blocks would match by chance */
    PACKED_BYTES = (MOST_DIAGONALS + WORD_BITS) * 5 / 8 + 2 * sizeof(uint64_t),
};

/* How many blocks of a pattern's word match at none of `width` offsets. A position that allows
 * several symbols passes for a match. */
SPECIALISED unsigned count_missed(alphabet_t alphabet, const word_filter_t *filter,
                                  const uint8_t *packed, uint64_t offset, uint64_t width)
{
    const unsigned bits = block_symbols(alphabet) * alphabet.bits;
    const uint64_t lowest =
        low_bits(UINT64_MAX, WORD_BITS / bits * bits) / low_bits(UINT64_MAX, bits);
    const uint64_t highest = lowest << (bits - 1), lower = highest - lowest;
    const uint64_t care =
        (filter->care >> (alphabet.bits - 1)) * low_bits(UINT64_MAX, alphabet.bits);
    uint64_t missed = highest;
    for (uint64_t end = offset + width; offset < end; offset++) {
        uint64_t difference = (word_at(alphabet, packed, offset) ^ filter->word) & care;
        missed &= ((difference & lower) + lower) | difference;
    }
    return count_bits(missed);
}

SPECIALISED bool may_align(alphabet_t alphabet, const tape_t *tape, sets_t sets, uint64_t position,
                           uint64_t width)
{
    if (!has_enough_blocks(alphabet, sets))
        return true;
    unsigned missed = 0;
    for (uint64_t done = 0; done < sets.length; done += word_symbols(alphabet)) {
        uint8_t spelled[PACKED_BYTES];
        uint64_t length = min_u64(sets.length - done, word_symbols(alphabet)) + width - 1;
        uint64_t offset = plain_offset(tape, position + done, length);
        if (offset == NOT_PLAIN && !lsti_tape_symbols(alphabet, tape, position + done, length,
                                                      memset(spelled, 0, sizeof spelled)))
            return true;
        const word_filter_t *filter = &sets.words[done / word_symbols(alphabet)].filter;
        missed += offset == NOT_PLAIN
                      ? count_missed(alphabet, filter, spelled, 0, width)
                      : count_missed(alphabet, filter, tape->symbols, offset, width);
        if (missed > sets.most_mismatches)
            return false;
    }
    return true;
}

bool lsti_may_align(const text_view_t *text, sets_t sets, int64_t low, int64_t high)
{
    const tape_t *tape = &text->index->tape;
    if (is_circle(text) || low < 0 || high - low > MOST_DIAGONALS)
        return true;
    return is_dna(text->index->alphabet)
               ? may_align(DNA, tape, sets, (uint64_t)low, (uint64_t)(high - low))
               : may_align(PROTEIN, tape, sets, (uint64_t)low, (uint64_t)(high - low));
}
