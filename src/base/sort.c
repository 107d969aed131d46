#include "base/sort.h"

enum {
    DIGIT_BITS = 10,
    RADIX_SORT_FROM = 256, /* below this, clearing the counters costs more than comparing */
};

static inline bool number_precedes(const void *a, const void *b, const void *low_bit)
{
    unsigned shift = *(const unsigned *)low_bit;
    return *(const uint64_t *)a >> shift < *(const uint64_t *)b >> shift;
}

static void distribute(const uint64_t *from, uint64_t *to, size_t count, unsigned shift)
{
    size_t places[1 << DIGIT_BITS] = {0};
    for (size_t i = 0; i < count; i++)
        places[low_bits(from[i] >> shift, DIGIT_BITS)]++;
    for (size_t digit = 0, place = 0; digit < 1 << DIGIT_BITS; digit++) {
        place += places[digit];
        places[digit] = place - places[digit];
    }
    for (size_t i = 0; i < count; i++)
        to[places[low_bits(from[i] >> shift, DIGIT_BITS)]++] = from[i];
}

void lsti_sort_numbers(uint64_t *numbers, uint64_t *spare, size_t count, unsigned low_bit)
{
    if (count < RADIX_SORT_FROM) {
        merge_sort(numbers, spare, count, sizeof *numbers, number_precedes, &low_bit);
        return;
    }
    uint64_t used = 0, *from = numbers, *to = spare;
    for (size_t i = 0; i < count; i++)
        used |= numbers[i];
    for (unsigned shift = low_bit; shift < bit_width(used); shift += DIGIT_BITS) {
        distribute(from, to, count, shift);
        uint64_t *filled = to;
        to = from;
        from = filled;
    }
    if (from != numbers)
        memcpy(numbers, from, count * sizeof *numbers);
}
