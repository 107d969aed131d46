/* Looking up how a position was written, in the marks that format.h describes. */
#ifndef LSTRIE_INDEX_SPELLING_H
#define LSTRIE_INDEX_SPELLING_H

#include "base/alphabet.h"
#include "index/format.h"

typedef struct {
    const uint64_t *marks;
    uint64_t count;
} spelling_t;

/* The number of the first mark after `position`. */
static inline uint64_t mark_after(spelling_t spelling, uint64_t position)
{
    uint64_t next = 0;
    for (uint64_t high = spelling.count; next < high;) {
        uint64_t middle = (next + high) / 2;
        if (spelling.marks[middle] >> STYLE_BITS <= position)
            next = middle + 1;
        else
            high = middle;
    }
    return next;
}

/* The capital at a position of a protein, given its code. Without a mark, a gap is X. */
static inline char residue_at(spelling_t spelling, uint64_t position, unsigned code)
{
    if (code != GAP)
        return letter_of(PROTEIN, code - 1);
    uint64_t next = mark_after(spelling, position);
    return (char)(next > 0 ? spelling.marks[next - 1] & STYLE_GAP_LETTER : 'X');
}

static inline bool spells_stop(spelling_t spelling)
{
    for (uint64_t i = 0; i < spelling.count; i++)
        if ((spelling.marks[i] & STYLE_GAP_LETTER) == '*')
            return true;
    return false;
}

#endif
