#include "index/tape.h"

/* Each lane of `2 * half` bits starts with `2 * used` that count. Moves the upper `used` of them to
 * the start of its upper half. */
SPECIALISED uint64_t split_lanes(uint64_t word, unsigned half, unsigned used)
{
    uint64_t lane_starts = UINT64_MAX / (UINT64_MAX >> (64 - 2 * half));
    uint64_t lower = lane_starts * low_bits(UINT64_MAX, used);
    return (word & lower) | (word >> used & lower) << half;
}

/* The codes of a word's first eight symbols, a byte each. */
SPECIALISED uint64_t spread_codes(alphabet_t alphabet, uint64_t word)
{
    word = split_lanes(word, 32, 4 * alphabet.bits);
    word = split_lanes(word, 16, 2 * alphabet.bits);
    return split_lanes(word, 8, alphabet.bits) + UINT64_C(0x0101010101010101);
}

SPECIALISED void unpack(alphabet_t alphabet, const uint8_t *symbols, stretch_t stretch,
                        uint8_t *codes)
{
    uint64_t done = 0;
    for (; done + 8 <= stretch.length; done += 8)
        store64(codes + done,
                spread_codes(alphabet, word_at(alphabet, symbols, stretch.offset + done)));
    uint64_t rest = spread_codes(alphabet, word_at(alphabet, symbols, stretch.offset + done));
    for (; done < stretch.length; rest >>= 8)
        codes[done++] = (uint8_t)rest;
}

void lsti_tape_codes(alphabet_t alphabet, const tape_t *tape, uint64_t position, uint64_t length,
                     uint8_t *codes)
{
    decompactor_t reader;
    start_decompacting(&reader, tape, position, length);
    for (uint64_t done = 0; done < length;) {
        stretch_t stretch = fast_decompact(&reader);
        if (stretch.gap)
            memset(codes + done, GAP, stretch.length);
        else if (is_dna(alphabet))
            unpack(DNA, tape->symbols, stretch, codes + done);
        else
            unpack(PROTEIN, tape->symbols, stretch, codes + done);
        done += stretch.length;
    }
}

SPECIALISED uint64_t match_stretches(alphabet_t alphabet, const tape_t *tape, uint64_t position,
                                     const uint8_t *pattern, uint64_t offset, uint64_t limit,
                                     uint64_t *steps)
{
    decompactor_t reader;
    start_decompacting(&reader, tape, position, limit);
    uint64_t matched = 0;
    while (matched < limit) {
        stretch_t stretch = fast_decompact(&reader);
        if (stretch.gap)
            break;
        uint64_t equal = common_prefix(alphabet, tape->symbols, stretch.offset, pattern,
                                       offset + matched, stretch.length);
        matched += equal;
        *steps += 1 + equal / word_symbols(alphabet);
        if (equal < stretch.length)
            break;
    }
    *steps += reader.links_followed;
    return matched;
}

uint64_t lsti_match_stretches(alphabet_t alphabet, const tape_t *tape, uint64_t position,
                              const uint8_t *pattern, uint64_t offset, uint64_t limit,
                              uint64_t *steps)
{
    return is_dna(alphabet)
               ? match_stretches(DNA, tape, position, pattern, offset, limit, steps)
               : match_stretches(PROTEIN, tape, position, pattern, offset, limit, steps);
}

bool lsti_tape_word(alphabet_t alphabet, const tape_t *tape, uint64_t position, unsigned count,
                    uint64_t *word)
{
    decompactor_t reader;
    start_decompacting(&reader, tape, position, count);
    *word = 0;
    for (uint64_t done = 0; done < count;) {
        stretch_t stretch = fast_decompact(&reader);
        if (stretch.gap)
            return false;
        *word = low_bits(*word, done * alphabet.bits) |
                word_at(alphabet, tape->symbols, stretch.offset) << done * alphabet.bits;
        done += stretch.length;
    }
    return true;
}

bool lsti_tape_symbols(alphabet_t alphabet, const tape_t *tape, uint64_t position, uint64_t length,
                       uint8_t *packed)
{
    decompactor_t reader;
    start_decompacting(&reader, tape, position, length);
    *packed = 0;
    for (uint64_t done = 0; done < length;) {
        stretch_t stretch = fast_decompact(&reader);
        if (stretch.gap)
            return false;
        for (uint64_t i = 0; i < stretch.length; i += word_symbols(alphabet)) {
            uint64_t bit = (done + i) * alphabet.bits;
            store64(packed + bit / 8, low_bits(packed[bit / 8], bit % 8) |
                                          word_at(alphabet, tape->symbols, stretch.offset + i)
                                              << bit % 8);
        }
        done += stretch.length;
    }
    return true;
}
