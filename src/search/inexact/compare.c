#include "search/inexact/compare.h"

enum { CODES_AT_ONCE = 32 };

static void fetch_allowed(const side_t *side, uint64_t start, size_t count, uint32_t *values)
{
    memcpy(values, (const uint32_t *)side->source + start, count * sizeof *values);
}

unsigned lsti_count_mismatches(lst_workspace_t *workspace, unsigned strand, const side_t *text,
                               uint64_t position, uint64_t from, uint64_t to)
{
    const branching_t *branching = &workspace->branching;
    uint64_t offset = (uint64_t)strand * branching->length, stretch = FIRST_STRETCH;
    const uint32_t *allowed = branching->allowed.at + offset;
    side_t pattern = {fetch_allowed, branching->allowed.at, branching->id,
                      offset + branching->length};
    unsigned mismatches = 0;
    for (uint64_t matched = 0; from < to && mismatches <= branching->most_mismatches;) {
        uint32_t codes[CODES_AT_ONCE];
        uint64_t count = min_u64(to - from, CODES_AT_ONCE);
        unsigned before = mismatches;
        text->fetch(text, position + from, count, codes);
        for (uint64_t i = 0; i < count; i++)
            mismatches += cost_of_code(branching, allowed[from + i], codes[i]);
        workspace->search.steps++;
        from += count;
        matched = mismatches == before ? matched + count : 0;
        if (matched >= stretch && from < to) {
            from += lsti_periodic_reach(&workspace->periods, &pattern, offset + from, text,
                                        position + from, stretch);
            stretch *= 2;
        }
    }
    return mismatches;
}
