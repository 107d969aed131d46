#include "base/text.h"

#include "base/processor.h"

/* The compiler's portable vectors. */
typedef uint64_t words_t __attribute__((vector_size(32)));

enum { PREFETCH_BYTES = 256 };

/* Passes whole blocks of equal codes without a gap, and leaves the rest to text_shared. The blocks
 * of `a` start on a byte, and those of `b` are shifted to. */
SPECIALISED uint64_t shared_far(alphabet_t alphabet, text_t text, uint64_t a, uint64_t b,
                                uint64_t limit)
{
    const uint64_t bits = code_bits(alphabet), ones = UINT64_MAX / ((1U << bits) - 1);
    uint64_t length = a * bits % 8 / bits, shift = (b + length) * bits % 8;
    if (length > 0 && text_shared(alphabet, text, a, b, min_u64(limit, 1)) == 0)
        return 0;
    const uint8_t *first = code_address(alphabet, text, a + length),
                  *second = code_address(alphabet, text, b + length);
    for (size_t ahead = 64; ahead < PREFETCH_BYTES; ahead += 64) {
        prefetch(first + ahead);
        prefetch(second + ahead);
    }
    for (; length < limit; length += sizeof(words_t) * 8 / bits, first += sizeof(words_t),
                           second += sizeof(words_t)) {
        words_t codes, low, high;
        memcpy(&codes, first, sizeof codes);
        memcpy(&low, second, sizeof low);
        memcpy(&high, second + 1, sizeof high);
        prefetch(first + PREFETCH_BYTES);
        prefetch(second + PREFETCH_BYTES);
        words_t stops = (codes ^ (low >> shift | high << (8 - shift))) |
                        ((codes - ones) & ~codes & ones << (bits - 1));
        if (stops[0] | stops[1] | stops[2] | stops[3])
            return length + text_shared(alphabet, text, a + length, b + length, limit - length);
    }
    return limit;
}

FOR_NEWER_PROCESSORS static uint64_t shared_dna_newer(text_t text, uint64_t a, uint64_t b,
                                                      uint64_t limit)
{
    return shared_far(DNA, text, a, b, limit);
}

uint64_t lsti_text_shared_far(alphabet_t alphabet, text_t text, uint64_t a, uint64_t b,
                              uint64_t limit)
{
    if (!is_dna(alphabet))
        return shared_far(PROTEIN, text, a, b, limit);
    return has_newer_processor() ? shared_dna_newer(text, a, b, limit)
                                 : shared_far(DNA, text, a, b, limit);
}
