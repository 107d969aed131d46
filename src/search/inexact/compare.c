#include "search/inexact/compare.h"

enum { CODES_AT_ONCE = 32 };

static void fetch_allowed(const side_t *side, uint64_t start, size_t count, uint32_t *values)
{
    memcpy(values, (const uint32_t *)side->source + start, count * sizeof *values);
}

unsigned lsti_count_mismatches(periods_t *periods, sets_t sets, const side_t *text,
                               uint64_t position, uint64_t from, uint64_t to)
{
    uint64_t stretch = FIRST_STRETCH;
    side_t pattern = {fetch_allowed, sets.allowed, sets.id, sets.length};
    unsigned mismatches = 0;
    for (uint64_t matched = 0; from < to && mismatches <= sets.most_mismatches;) {
        uint32_t codes[CODES_AT_ONCE];
        uint64_t count = min_u64(to - from, CODES_AT_ONCE);
        unsigned before = mismatches;
        text->fetch(text, position + from, count, codes);
        for (uint64_t i = 0; i < count; i++)
            mismatches += cost_of_code(sets.allowed[from + i], codes[i]);
        periods->steps++;
        from += count;
        matched = mismatches == before ? matched + count : 0;
        if (matched >= stretch && from < to) {
            from += lsti_periodic_reach(periods, &pattern, from, text, position + from, stretch);
            stretch *= 2;
        }
    }
    return mismatches;
}
