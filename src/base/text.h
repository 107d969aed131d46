/* The sequences as codes, by position. A build and a check hold them so; an index does not. */
#ifndef LSTRIE_BASE_TEXT_H
#define LSTRIE_BASE_TEXT_H

#include "base/bits.h"

/* Words are loaded from up to this many bytes past the last position. */
enum { TEXT_SLACK = 64 };

/* Four bits for a base and eight for a residue. Gaps are zero, and so is all that follows. */
typedef struct {
    const uint8_t *codes;
} text_t;

SPECIALISED unsigned code_bits(alphabet_t alphabet)
{
    return is_dna(alphabet) ? 4 : 8;
}

SPECIALISED uint64_t text_bytes(alphabet_t alphabet, uint64_t positions)
{
    return positions * code_bits(alphabet) / 8 + TEXT_SLACK;
}

/* Codes that one load delivers. */
SPECIALISED unsigned word_codes(alphabet_t alphabet)
{
    return is_dna(alphabet) ? 15 : 8;
}

SPECIALISED const uint8_t *code_address(alphabet_t alphabet, text_t text, uint64_t position)
{
    return text.codes + position * code_bits(alphabet) / 8;
}

SPECIALISED unsigned code_at(alphabet_t alphabet, text_t text, uint64_t position)
{
    unsigned byte = *code_address(alphabet, text, position);
    return is_dna(alphabet) ? byte >> position % 2 * 4 & 0xf : byte;
}

SPECIALISED unsigned code_before(alphabet_t alphabet, text_t text, uint64_t position)
{
    return position > 0 ? code_at(alphabet, text, position - 1) : GAP;
}

/* A code as a set of symbols, which for a gap is empty. */
static inline uint32_t symbol_set(unsigned code)
{
    return 1U << code >> 1;
}

SPECIALISED uint64_t codes_at(alphabet_t alphabet, text_t text, uint64_t position)
{
    return load_bits(text.codes, position * code_bits(alphabet));
}

/* How many codes of a word come before the first gap or the first with a bit in `stops`. */
SPECIALISED unsigned codes_until(alphabet_t alphabet, uint64_t codes, uint64_t stops)
{
    uint64_t ones = UINT64_MAX / ((1U << code_bits(alphabet)) - 1);
    stops |= (codes - ones) & ~codes & ones << (code_bits(alphabet) - 1);
    unsigned count = stops ? (unsigned)__builtin_ctzll(stops) / code_bits(alphabet) : 64;
    return (unsigned)min_u64(count, word_codes(alphabet));
}

/* How many of up to `limit` symbols are the same at two positions, before either meets a gap. */
SPECIALISED uint64_t text_shared(alphabet_t alphabet, text_t text, uint64_t a, uint64_t b,
                                 uint64_t limit)
{
    uint64_t length = 0;
    unsigned shared;
    do {
        uint64_t codes = codes_at(alphabet, text, a + length);
        shared = codes_until(alphabet, codes, codes ^ codes_at(alphabet, text, b + length));
        length += shared;
    } while (shared == word_codes(alphabet) && length < limit);
    return min_u64(length, limit);
}

/* text_shared for suffixes that have agreed for some words, and so are likely to go on. */
uint64_t lsti_text_shared_far(alphabet_t alphabet, text_t text, uint64_t a, uint64_t b,
                              uint64_t limit);

/* text_shared for any suffixes. */
SPECIALISED uint64_t text_shared_far(alphabet_t alphabet, text_t text, uint64_t a, uint64_t b,
                                     uint64_t limit)
{
    uint64_t near = 2 * word_codes(alphabet),
             shared = text_shared(alphabet, text, a, b, min_u64(limit, near));
    return shared < near
               ? shared
               : near + lsti_text_shared_far(alphabet, text, a + near, b + near, limit - near);
}

/* How many of up to `limit` symbols there are before the next gap. */
SPECIALISED uint64_t run_length(alphabet_t alphabet, text_t text, uint64_t position, uint64_t limit)
{
    return text_shared(alphabet, text, position, position, limit);
}

/* Turns the codes of 16 bases into their symbols, packed. */
static inline uint64_t squeeze_bases(uint64_t codes)
{
    const uint64_t threes = UINT64_C(0x3333333333333333);
    uint64_t word = (codes + threes) & threes;
    word = (word | word >> 2) & UINT64_C(0x0f0f0f0f0f0f0f0f);
    word = (word | word >> 4) & UINT64_C(0x00ff00ff00ff00ff);
    word = (word | word >> 8) & UINT64_C(0x0000ffff0000ffff);
    return (uint32_t)(word | word >> 16);
}

/* Up to a word's worth of symbols, packed. None may be a gap. */
SPECIALISED uint64_t text_word(alphabet_t alphabet, text_t text, uint64_t position, uint64_t count)
{
    uint64_t word = 0;
    if (is_dna(alphabet)) {
        unsigned first = word_codes(DNA);
        word = squeeze_bases(codes_at(DNA, text, position));
        if (count > first)
            word = low_bits(word, 2 * first) | squeeze_bases(codes_at(DNA, text, position + first))
                                                   << 2 * first;
        return low_bits(word, 2 * count);
    }
    while (count-- > 0)
        word = word << alphabet.bits | (code_at(alphabet, text, position + count) - 1);
    return word;
}

/* The symbols before the next gap, but at most `limit`, which a word must hold. */
typedef struct {
    uint64_t word;
    unsigned length;
} prefix_t;

SPECIALISED prefix_t text_prefix(alphabet_t alphabet, text_t text, uint64_t position,
                                 unsigned limit)
{
    unsigned length = (unsigned)run_length(alphabet, text, position, limit);
    return (prefix_t){text_word(alphabet, text, position, length), length};
}

#endif
