#include "search/periods.h"

enum { BLOCK = 64, CACHE_BITS = 17, LONG_BLOCK = 4096 };

/* The period of the window of `size` at `start`, or where a `size` period stops after `start`. */
typedef enum { PERIOD = 1, END } fact_t;

typedef struct {
    uint64_t id, start, size, value;
} measured_t;

static measured_t *find_known(const periods_t *periods, measured_t wanted)
{
    uint64_t key = wanted.start / BLOCK ^ wanted.size << 32 ^ wanted.id << 48;
    return (measured_t *)periods->cache.at + hash_bits(key, CACHE_BITS);
}

static measured_t question(fact_t fact, const side_t *side, uint64_t start, uint64_t size)
{
    return (measured_t){side->id << 2 | fact, start, size, 0};
}

static bool recall(const periods_t *periods, measured_t *wanted)
{
    const measured_t *known = find_known(periods, *wanted);
    wanted->value = known->value;
    return memcmp(known, wanted, sizeof *known) == 0;
}

static void fetch_tape(const side_t *side, uint64_t start, size_t count, uint32_t *values)
{
    const lst_index_t *index = side->source;
    uint8_t codes[BLOCK];
    lsti_tape_codes(index->alphabet, &index->tape, start, count, codes);
    for (size_t i = 0; i < count; i++)
        values[i] = codes[i];
}

side_t lsti_side_of_tape(const lst_index_t *index)
{
    return (side_t){fetch_tape, index, 0, index->header.positions, index->alphabet};
}

static void fetch_symbols(const side_t *side, uint64_t start, size_t count, uint32_t *values)
{
    for (size_t i = 0; i < count; i++)
        values[i] = symbol_at(side->alphabet, side->source, start + i);
}

side_t lsti_side_of_symbols(periods_t *periods, alphabet_t alphabet, const uint8_t *packed,
                            uint64_t length)
{
    return (side_t){fetch_symbols, packed, new_side_id(periods), length, alphabet};
}

/* The shortest period, by the borders of Morris and Pratt; 0 unless the window holds it twice. */
static uint64_t period_of(periods_t *periods, const side_t *side, uint64_t start, uint64_t size)
{
    measured_t period = question(PERIOD, side, start, size);
    if (recall(periods, &period))
        return period.value;
    periods->out_of_memory |= !vector_reserve(&periods->window, 2 * size);
    if (periods->out_of_memory)
        return 0;
    uint32_t *values = periods->window.at, *borders = values + size, border = 0;
    for (uint64_t done = 0; done < size; done += BLOCK, periods->steps++)
        side->fetch(side, start + done, BLOCK, values + done);
    borders[0] = 0;
    for (uint64_t i = 1; i < size; i++) {
        while (border > 0 && values[i] != values[border])
            border = borders[border - 1];
        borders[i] = border += values[i] == values[border];
    }
    period.value = border >= size / 2 ? size - border : 0;
    *find_known(periods, period) = period;
    return period.value;
}

/* The first place from `start` up to `end` whose value is not the one a period before, or `end`. */
static uint64_t scan_for_break(periods_t *periods, const side_t *side, uint64_t start, uint64_t end,
                               uint64_t period)
{
    for (size_t count; start < end; start += count, periods->steps++) {
        uint32_t values[BLOCK], earlier[BLOCK];
        count = min_u64(end - start, BLOCK);
        side->fetch(side, start, count, values);
        side->fetch(side, start - period, count, earlier);
        for (size_t i = 0; i < count; i++)
            if (values[i] != earlier[i])
                return start + i;
    }
    return end;
}

/* The answer is remembered at the next BLOCK, for nearby places, and at each LONG_BLOCK on the way,
 * which are so few that the cache holds a chromosome's. */
static uint64_t end_of_period(periods_t *periods, const side_t *side, uint64_t at, uint64_t period)
{
    uint64_t start = round_up(at + 1, BLOCK), block = start;
    uint64_t end = scan_for_break(periods, side, at, min_u64(start, side->length), period);
    for (; end == block; block = round_up(block + 1, LONG_BLOCK)) {
        measured_t known = question(END, side, block, period);
        if (recall(periods, &known)) {
            end = known.value;
            break;
        }
        uint64_t next = min_u64(round_up(block + 1, LONG_BLOCK), side->length);
        end = scan_for_break(periods, side, block, next, period);
    }
    for (; start < block; start = round_up(start + 1, LONG_BLOCK)) {
        measured_t known = question(END, side, start, period);
        known.value = end;
        *find_known(periods, known) = known;
    }
    return end;
}

uint64_t lsti_periodic_reach(periods_t *periods, const side_t *pattern, uint64_t at,
                             const side_t *text, uint64_t text_at, uint64_t matched)
{
    if (!periods->cache.at &&
        !lsti_pages_reserve(&periods->cache, sizeof(measured_t) << CACHE_BITS))
        periods->out_of_memory = true;
    if (matched < 2 * BLOCK || periods->out_of_memory)
        return 0;
    /* An aligned window within the match is the same for many matches. */
    uint64_t size = BLOCK;
    while (4 * size <= matched)
        size *= 2;
    uint64_t period = period_of(periods, pattern, (at / size - 1) * size, size);
    if (period == 0)
        return 0;
    return min_u64(end_of_period(periods, pattern, at, period) - at,
                   end_of_period(periods, text, text_at, period) - text_at);
}

void lsti_periods_free(periods_t *periods)
{
    lsti_pages_free(&periods->cache);
    vector_free(&periods->window);
}
