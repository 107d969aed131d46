/* Getting through a long match in a tandem repeat without reading it.
 *
 * A repeat that the pattern and the text both hold matches at every multiple of its period, and to
 * compare each of these matches in full would be quadratic. But two strings that agree for a period
 * go on agreeing for as long as both keep it, and where each stops doing so is remembered. */
#ifndef LSTRIE_SEARCH_PERIODS_H
#define LSTRIE_SEARCH_PERIODS_H

#include "base/pages.h"
#include "base/vector.h"
#include "index/index.h"

/* A match is compared for this long before a period is looked for, and then for twice as long. */
enum { FIRST_STRETCH = 256 };

/* A string of any kind of value. Strings that differ must have different `id`s. */
typedef struct side {
    void (*fetch)(const struct side *side, uint64_t start, size_t count, uint32_t *values);
    const void *source;
    uint64_t id, length;
    alphabet_t alphabet; /* of packed symbols */
} side_t;

/* Starts zeroed. */
typedef struct {
    pages_t cache;
    VECTOR(uint32_t) window;
    uint64_t ids, steps;
    bool out_of_memory;
} periods_t;

static inline uint64_t new_side_id(periods_t *periods)
{
    return ++periods->ids;
}

/* The codes of an index's text, with an `id` of 0. */
side_t lsti_side_of_tape(const lst_index_t *index);

/* The first `length` of some packed symbols, with a new `id`. */
side_t lsti_side_of_symbols(periods_t *periods, alphabet_t alphabet, const uint8_t *packed,
                            uint64_t length);

/* Given that the `matched` values before `at` match those before `text_at`, how many more are
 * certain to. It may be fewer than do. */
uint64_t lsti_periodic_reach(periods_t *periods, const side_t *pattern, uint64_t at,
                             const side_t *text, uint64_t text_at, uint64_t matched);

void lsti_periods_free(periods_t *periods);

#endif
