/* Unpacking the reference for an alignment, four bases at a time where libbwa takes one. */
#include "kernels.h"

#include <stdlib.h>
#include <string.h>

/* The codes of the four bases in each packed byte, as the bytes of a word: in order, and those of
 * their reverse complement. */
#define FORWARDS(b) ((b) >> 6 | ((b) >> 4 & 3) << 8 | ((b) >> 2 & 3) << 16 | ((b)&3) << 24)
#define BACKWARDS(b) (__builtin_bswap32(FORWARDS(b)) ^ 0x03030303)
#define FOUR(f, b) f(b), f((b) + 1), f((b) + 2), f((b) + 3)
#define SIXTEEN(f, b) FOUR(f, b), FOUR(f, (b) + 4), FOUR(f, (b) + 8), FOUR(f, (b) + 12)
#define QUARTER(f, b)                                                                              \
    SIXTEEN(f, b), SIXTEEN(f, (b) + 16), SIXTEEN(f, (b) + 32), SIXTEEN(f, (b) + 48)
#define ALL(f) QUARTER(f, 0U), QUARTER(f, 64U), QUARTER(f, 128U), QUARTER(f, 192U)
static const uint32_t unpacked[2][256] = {{ALL(FORWARDS)}, {ALL(BACKWARDS)}};

/* Positions from `length` on are those of the reverse complement. A range has one strand. */
uint8_t *unpack_bases(int64_t length, const uint8_t *packed, int64_t start, int64_t end,
                      int64_t *count)
{
    if (start < 0 || start >= end || end > 2 * length || (start < length && end > length))
        return libbwa_unpack_bases(length, packed, start, end, count);
    bool reverse = start >= length;
    int64_t first = reverse ? 2 * length - 1 - start : start;
    size_t size = (size_t)(*count = end - start),
           skipped = (size_t)(reverse ? 3 - first % 4 : first % 4);
    uint8_t *codes = malloc(size + 2 * sizeof(uint32_t));
    if (!codes)
        return libbwa_unpack_bases(length, packed, start, end, count);
    const uint8_t *byte = packed + first / 4;
    const uint32_t *table = unpacked[reverse];
    uint32_t four = table[*byte] >> 8 * skipped;
    memcpy(codes, &four, sizeof four);
    for (size_t done = 4 - skipped; done < size; done += 4)
        memcpy(codes + done, &table[*(byte += reverse ? -1 : 1)], sizeof four);
    return codes;
}

/* The same, for as much of a range as lies in the sequence that holds `middle`. */
uint8_t *unpack_around(const bntseq_t *layout, const uint8_t *packed, int64_t *start,
                       int64_t middle, int64_t *end, int *number)
{
    if (*start > middle || middle >= *end)
        return libbwa_unpack_around(layout, packed, start, middle, end, number);
    int reverse;
    *number = bns_pos2rid(layout, bns_depos(layout, middle, &reverse));
    const bntann1_t *sequence = &layout->anns[*number];
    int64_t low = reverse ? 2 * layout->l_pac - sequence->offset - sequence->len : sequence->offset,
            count;
    *start = *start > low ? *start : low;
    *end = *end < low + sequence->len ? *end : low + sequence->len;
    return unpack_bases(layout->l_pac, packed, *start, *end, &count);
}
