/* Unpacking the reference for an alignment, four bases at a time where libbwa takes one. */
#include "kernels.h"

#include <stdlib.h>
#include <string.h>

/* The codes in a packed byte, the last first. */
static uint32_t unpack_backwards(uint8_t byte)
{
    uint32_t nibbles = (byte | (uint32_t)byte << 12) & 0x000f000f;
    return (nibbles | nibbles << 6) & 0x03030303;
}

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
    for (size_t done = 0, i = 0; done < size; done += 4 - skipped, skipped = 0, i++) {
        uint32_t four = reverse ? unpack_backwards((uint8_t) ~*(byte - i))
                                : __builtin_bswap32(unpack_backwards(byte[i]));
        four >>= 8 * skipped;
        memcpy(codes + done, &four, sizeof four);
    }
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
