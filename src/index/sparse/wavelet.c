#include "index/sparse/wavelet.h"

#include "base/processor.h"
#include "index/tape.h"

enum { COUNT_BYTES = 4, BLOCK_BITS = 128, BLOCK_BYTES = COUNT_BYTES + BLOCK_BITS / 8 };

static unsigned count_levels(const wavelet_t *wavelet, unsigned symbols)
{
    return symbols * (wavelet->alphabet.bits + 1);
}

/* A context's bit on a level is whether it has any of these bits. */
static inline uint64_t level_mask(const wavelet_t *wavelet, unsigned level)
{
    unsigned bits = wavelet->alphabet.bits;
    unsigned symbol =
        is_dna(wavelet->alphabet) ? level / (DNA.bits + 1) : level / (PROTEIN.bits + 1);
    unsigned below = (wavelet->context_length - 1 - symbol) * bits + 1,
             part = level - count_levels(wavelet, symbol);
    return part == 0 ? low_bits(UINT64_MAX, below) : UINT64_C(1) << (below + bits - part);
}

/* From the start of the record. A level has one block more than its bits fill. */
static uint64_t level_offset(const wavelet_t *wavelet, unsigned level)
{
    return 1 + count_levels(wavelet, wavelet->context_length) * COUNT_BYTES +
           level * (wavelet->count / BLOCK_BITS + 1) * BLOCK_BYTES;
}

uint64_t lsti_wavelet_bytes(const wavelet_t *wavelet)
{
    return level_offset(wavelet, count_levels(wavelet, wavelet->context_length));
}

/* Returns the number of zeros.  */
static uint32_t write_level(uint8_t *block, uint64_t mask, uint64_t *contexts, uint64_t *spare,
                            uint64_t count)
{
    uint32_t ones = 0;
    for (uint64_t start = 0; start <= count; start += 64) {
        uint64_t bits = 0;
        if (start % BLOCK_BITS == 0)
            block = (uint8_t *)memcpy(block, &ones, COUNT_BYTES) + COUNT_BYTES;
        for (uint64_t i = start; i < min_u64(start + 64, count); i++) {
            uint64_t context = contexts[i], bit = (context & mask) != 0;
            contexts[i - ones] = spare[ones] = context;
            ones += (uint32_t)bit;
            bits |= bit << i % 64;
        }
        block = append_integer(block, bits, 8);
    }
    memcpy(contexts + count - ones, spare, ones * sizeof *spare);
    return (uint32_t)count - ones;
}

bool lsti_write_wavelet(const wavelet_t *wavelet, uint64_t *contexts, uint64_t *spare,
                        bytes_t *records)
{
    uint8_t *record = extend_bytes(records, lsti_wavelet_bytes(wavelet));
    if (!record)
        return false;
    memset(record, 0, lsti_wavelet_bytes(wavelet));
    *record = CODE_CONTEXTS;
    for (unsigned level = 0; level < count_levels(wavelet, wavelet->context_length); level++) {
        uint32_t zeros = write_level(record + level_offset(wavelet, level),
                                     level_mask(wavelet, level), contexts, spare, wavelet->count);
        memcpy(record + 1 + level * COUNT_BYTES, &zeros, COUNT_BYTES);
    }
    return true;
}

/* One level, as a filter passes through it. */
typedef struct {
    const uint8_t *blocks;
    uint64_t count;
    uint64_t base; /* where the leaves with the filter's bit start on the next level */
    uint64_t flip; /* all ones if that bit is 0 */
} level_t;

SPECIALISED level_t level_of(const wavelet_t *wavelet, filter_t filter, unsigned level)
{
    bool bit = (filter.wanted | 1) & level_mask(wavelet, level);
    uint64_t zeros = load_integer(wavelet->record + 1 + level * COUNT_BYTES, COUNT_BYTES);
    return (level_t){wavelet->record + level_offset(wavelet, level), wavelet->count,
                     bit ? zeros : 0, bit ? 0 : UINT64_MAX};
}

static inline uint64_t passing_before_block(const level_t *level, uint64_t block)
{
    uint64_t ones = load_integer(level->blocks + block * BLOCK_BYTES, COUNT_BYTES);
    return choose(level->flip, block * BLOCK_BITS - ones, ones);
}

static inline uint64_t passing_bits(const level_t *level, uint64_t block, unsigned half)
{
    return load64(level->blocks + block * BLOCK_BYTES + COUNT_BYTES + 8 * half) ^ level->flip;
}

/* Where on the next level the passing leaves from `place` on start. */
SPECIALISED uint64_t go_down(const level_t *level, uint64_t place)
{
    place = min_u64(place, level->count);
    uint64_t block = place / BLOCK_BITS;
    unsigned half = place / 64 % 2;
    return level->base + passing_before_block(level, block) +
           (unsigned)__builtin_popcountll(choose(half, passing_bits(level, block, 0), 0)) +
           (unsigned)__builtin_popcountll(low_bits(passing_bits(level, block, half), place % 64));
}

/* Where a leaf of the next level lies on this one, within a range. The search for its block
 * gallops away from a guess. */
SPECIALISED uint64_t go_up(const level_t *level, uint64_t place, span_t range, uint64_t guess)
{
    uint64_t number = place - level->base;
    uint64_t block = min_u64(range.start, level->count) / BLOCK_BITS;
    uint64_t end = max_u64(min_u64(range.end, level->count) / BLOCK_BITS, block) + 1;
    guess = min_u64(max_u64(guess / BLOCK_BITS, block), end - 1);
    if (passing_before_block(level, guess) <= number) {
        uint64_t step = 1;
        for (block = guess;
             block + step < end && passing_before_block(level, block + step) <= number; step *= 2)
            block += step;
        end = min_u64(end, block + step);
    } else {
        uint64_t step = 1;
        for (end = guess; end > block + step && passing_before_block(level, end - step) > number;
             step *= 2)
            end -= step;
        block = max_u64(block, end - min_u64(step, end));
    }
    for (uint64_t left = end - block; left > 1; left -= left / 2)
        block += choose(passing_before_block(level, block + left / 2) <= number, left / 2, 0);
    number -= passing_before_block(level, block);
    uint64_t in_first = (unsigned)__builtin_popcountll(passing_bits(level, block, 0));
    unsigned half = number >= in_first;
    return block * BLOCK_BITS + 64 * half +
           select_bit(passing_bits(level, block, half), number - choose(half, in_first, 0));
}

SPECIALISED uint64_t count_passing(const wavelet_t *wavelet, filter_t filter, uint64_t first,
                                   uint64_t end)
{
    uint64_t low = first - wavelet->first, high = end - wavelet->first;
    for (unsigned number = 0; number < count_levels(wavelet, filter.length) && low < high;
         number++) {
        level_t level = level_of(wavelet, filter, number);
        low = go_down(&level, low);
        high = go_down(&level, high);
    }
    return min_u64(high - low, end - first);
}

SPECIALISED uint64_t select_passing(const wavelet_t *wavelet, filter_t filter, uint64_t first,
                                    uint64_t end, uint64_t number)
{
    level_t levels[2 * WORD_BITS];
    span_t ranges[2 * WORD_BITS + 1];
    unsigned count = count_levels(wavelet, filter.length);
    ranges[0] = (span_t){first - wavelet->first, end - wavelet->first};
    for (unsigned i = 0; i < count; i++) {
        levels[i] = level_of(wavelet, filter, i);
        ranges[i + 1] =
            (span_t){go_down(&levels[i], ranges[i].start), go_down(&levels[i], ranges[i].end)};
    }
    uint64_t place = ranges[count].start + number;
    while (count-- > 0) {
        span_t upper = ranges[count], lower = ranges[count + 1];
        /* The leaf is most often close to one end of the range. */
        uint64_t guess = place - lower.start < lower.end - place
                             ? upper.start + (place - lower.start)
                             : upper.end - (lower.end - place);
        place = upper.end - upper.start == lower.end - lower.start
                    ? guess
                    : go_up(&levels[count], place, upper, guess);
    }
    return wavelet->first + min_u64(place, wavelet->count - 1);
}

FOR_NEWER_PROCESSORS static uint64_t count_newer(const wavelet_t *wavelet, filter_t filter,
                                                 uint64_t first, uint64_t end)
{
    return count_passing(wavelet, filter, first, end);
}

FOR_NEWER_PROCESSORS static uint64_t select_newer(const wavelet_t *wavelet, filter_t filter,
                                                  uint64_t first, uint64_t end, uint64_t number)
{
    return select_passing(wavelet, filter, first, end, number);
}

uint64_t lsti_wavelet_count(const wavelet_t *wavelet, filter_t filter, uint64_t first, uint64_t end)
{
    return has_newer_processor() ? count_newer(wavelet, filter, first, end)
                                 : count_passing(wavelet, filter, first, end);
}

uint64_t lsti_wavelet_select(const wavelet_t *wavelet, filter_t filter, uint64_t first,
                             uint64_t end, uint64_t number)
{
    return has_newer_processor() ? select_newer(wavelet, filter, first, end, number)
                                 : select_passing(wavelet, filter, first, end, number);
}
