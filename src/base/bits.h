/* Little-endian integers of any width, and symbols packed into words.
 *
 * Every load and store here touches eight bytes, so a buffer needs that much slack. */
#ifndef LSTRIE_BASE_BITS_H
#define LSTRIE_BASE_BITS_H

#include "base/alphabet.h"

#include <string.h>

#define UNLIKELY(condition) __builtin_expect(!!(condition), 0)

/* Bits that one unaligned load delivers, wherever in a byte they start. */
enum { WORD_BITS = 56 };

static inline uint64_t min_u64(uint64_t a, uint64_t b)
{
    return a < b ? a : b;
}

static inline uint64_t max_u64(uint64_t a, uint64_t b)
{
    return a > b ? a : b;
}

/* `condition ? a : b` for conditions that no processor could predict. */
static inline uint64_t choose(bool condition, uint64_t a, uint64_t b)
{
#ifdef __x86_64__ /* compilers turn every portable spelling into a branch or into six instructions \
                   */
    __asm__("test %2, %2; cmovne %1, %0" : "+r"(b) : "r"(a), "r"(condition) : "cc");
    return b;
#else
    return b ^ ((a ^ b) & -(uint64_t)condition);
#endif
}

static inline uint64_t divide_up(uint64_t value, uint64_t divisor)
{
    return (value + divisor - 1) / divisor;
}

static inline uint64_t round_up(uint64_t value, uint64_t multiple)
{
    return divide_up(value, multiple) * multiple;
}

/* How many bits it takes to write `value`; at least 1. */
static inline unsigned bit_width(uint64_t value)
{
    return 64 - (unsigned)__builtin_clzll(value | 1);
}

static inline uint64_t low_bits(uint64_t value, uint64_t count)
{
    return value & ((UINT64_C(1) << count) - 1);
}

/* A hash of 1 to 63 bits. One multiplication would not do: the positions of a string in repetitive
 * text can be spaced so that they all fall together, as in a Fibonacci string. */
static inline uint64_t hash_bits(uint64_t value, unsigned bits)
{
    value *= UINT64_C(0xbf58476d1ce4e5b9);
    return (value ^ value >> 29) * UINT64_C(0x94d049bb133111eb) >> (64 - bits);
}

/* Without the empty statement, GCC takes a function that only prefetches to have no effect, and
 * removes the calls to it. */
static inline void prefetch(const void *address)
{
    __builtin_prefetch(address);
    __asm__ volatile("");
}

static inline uint64_t load64(const uint8_t *bytes)
{
    uint64_t value;
    memcpy(&value, bytes, sizeof value);
    return value;
}

static inline void store64(uint8_t *bytes, uint64_t value)
{
    memcpy(bytes, &value, sizeof value);
}

/* An integer of 1 to 8 bytes. */
static inline uint64_t load_integer(const uint8_t *bytes, unsigned width)
{
    return load64(bytes) & (UINT64_MAX >> (64 - 8 * width));
}

/* These two write an integer after or before `at`, and return the new edge of what is written.
 * `prepend_integer` also takes a width of 0. */
static inline uint8_t *append_integer(uint8_t *at, uint64_t value, unsigned width)
{
    store64(at, value);
    return at + width;
}

static inline uint8_t *prepend_integer(uint8_t *at, uint64_t value, unsigned width)
{
    store64(at - 8, value << ((64 - 8 * width) % 64));
    return at - width;
}

/* At least WORD_BITS bits from bit number `bit` on. */
static inline uint64_t load_bits(const uint8_t *bytes, uint64_t bit)
{
    return load64(bytes + bit / 8) >> bit % 8;
}

/* A word holds this many symbols, the first in its lowest bits: 28 bases or 11 residues. */
SPECIALISED unsigned word_symbols(alphabet_t alphabet)
{
    return WORD_BITS / alphabet.bits;
}

SPECIALISED uint64_t word_at(alphabet_t alphabet, const uint8_t *packed, uint64_t offset)
{
    return load_bits(packed, offset * alphabet.bits);
}

SPECIALISED unsigned symbol_at(alphabet_t alphabet, const uint8_t *packed, uint64_t offset)
{
    return (unsigned)low_bits(word_at(alphabet, packed, offset), alphabet.bits);
}

/* How many leading symbols two words share, at most a word's worth. */
SPECIALISED unsigned shared_symbols(alphabet_t alphabet, uint64_t a, uint64_t b)
{
    uint64_t stop = UINT64_C(1) << (word_symbols(alphabet) * alphabet.bits);
    return (unsigned)__builtin_ctzll((a ^ b) | stop) / alphabet.bits;
}

/* The length of the common prefix of two packed strings, at most `limit`. */
SPECIALISED uint64_t common_prefix(alphabet_t alphabet, const uint8_t *a, uint64_t a_offset,
                                   const uint8_t *b, uint64_t b_offset, uint64_t limit)
{
    uint64_t length = 0;
    unsigned shared;
    do {
        shared = shared_symbols(alphabet, word_at(alphabet, a, a_offset + length),
                                word_at(alphabet, b, b_offset + length));
        length += shared;
    } while (shared == word_symbols(alphabet) && length < limit);
    return min_u64(length, limit);
}

/* The 32 bases of `word` in the opposite order. */
static inline uint64_t reverse_bases(uint64_t word)
{
    const uint64_t nibbles = UINT64_C(0x0f0f0f0f0f0f0f0f), pairs = UINT64_C(0x3333333333333333);
    word = __builtin_bswap64(word);
    word = (word & nibbles) << 4 | (word >> 4 & nibbles);
    return (word & pairs) << 2 | (word >> 2 & pairs);
}

static inline void reverse_bytes(uint8_t *bytes, uint64_t length)
{
    uint8_t *left = bytes, *right = bytes + length;
    for (; right - left >= 16; left += 8, right -= 8) {
        uint64_t held = load64(left);
        store64(left, __builtin_bswap64(load64(right - 8)));
        store64(right - 8, __builtin_bswap64(held));
    }
    for (; right - left >= 2; left++, right--) {
        uint8_t held = *left;
        *left = right[-1];
        right[-1] = held;
    }
}

/* The ones in each byte of a word, and in all bytes below it. */
static inline uint64_t sum_bytes(uint64_t word)
{
    word -= word >> 1 & UINT64_C(0x5555555555555555);
    word = (word & UINT64_C(0x3333333333333333)) + (word >> 2 & UINT64_C(0x3333333333333333));
    return ((word + (word >> 4)) & UINT64_C(0x0f0f0f0f0f0f0f0f)) * UINT64_C(0x0101010101010101);
}

static inline unsigned count_bits(uint64_t word)
{
    return (unsigned)(sum_bytes(word) >> 56);
}

/* The place of one number `number`, counted from 0 at the lowest. Any place if there are fewer. */
static inline unsigned select_bit(uint64_t word, uint64_t number)
{
    const uint64_t ones = UINT64_C(0x0101010101010101), highs = ones << 7;
    uint64_t sums = sum_bytes(word);
    number %= 64;
    unsigned byte = (unsigned)(((((number * ones) | highs) - sums) & highs) / 128 * ones >> 56) % 8;
    uint64_t rest = word >> 8 * byte;
    for (number -= (sums << 8 >> 8 * byte) & 0xff; number > 0 && rest; number--)
        rest &= rest - 1;
    return 8 * byte + (unsigned)__builtin_ctzll(rest | 0x80);
}

/* The size of a set of symbols, held as a bit each. A portable build has no popcount instruction,
 * so for DNA the answers to all 16 sets are written out as the digits of one number. */
SPECIALISED unsigned count_symbols(alphabet_t alphabet, uint32_t set)
{
    if (is_dna(alphabet))
        return (unsigned)(UINT64_C(0x4332322132212110) >> (4 * set)) & 7;
    set -= set >> 1 & 0x55555555;
    set = (set & 0x33333333) + (set >> 2 & 0x33333333);
    return ((set + (set >> 4)) & 0x0f0f0f0f) * 0x01010101 >> 24;
}

enum { WHOLE_BYTES = 8 }; /* so many symbols fill whole bytes in either alphabet */

/* Packs `count` codes, rounded up to WHOLE_BYTES, as symbols. GAP becomes the first symbol. */
SPECIALISED void pack_codes(alphabet_t alphabet, const uint8_t *codes, uint64_t count,
                            uint8_t *packed)
{
    const uint64_t ones = UINT64_C(0x0101010101010101), highs = ones << 7;
    for (uint64_t done = 0; done < count; done += WHOLE_BYTES, packed += alphabet.bits) {
        uint64_t word = load64(codes + done);
        word -= (((word | highs) - ones) & highs) >> 7;
        word = (word & UINT64_C(0x00ff00ff00ff00ff)) | (word >> 8 & UINT64_C(0x00ff00ff00ff00ff))
                                                           << alphabet.bits;
        word = (word & UINT64_C(0x0000ffff0000ffff)) | (word >> 16 & UINT64_C(0x0000ffff0000ffff))
                                                           << 2 * alphabet.bits;
        store64(packed, (uint32_t)word | word >> 32 << 4 * alphabet.bits);
    }
}

#endif
