/* FastSearch for many patterns at once. */
#ifndef LSTRIE_SEARCH_FAST_SEARCH_H
#define LSTRIE_SEARCH_FAST_SEARCH_H

#include "index/index.h"

/* The most descents that one call takes. More overlap more misses and even out deep descents, until
 * what they prefetch no longer stays in the cache. */
enum { MOST_DESCENTS = 512 };

/* A search for the longest prefix of a pattern that occurs. */
typedef struct {
    uint64_t pattern; /* its offset in the packed queries */
    uint32_t length;
    uint32_t needed; /* of a shorter prefix it is enough to learn that it is shorter */
    /* The caller may know that the first `known` symbols occur at position `witness`. They are then
     * not compared, and most nodes along them are skipped. */
    uint64_t witness;
    uint32_t known;

    uint32_t matched;
    subtree_t subtree; /* the leaves under the prefix that matched */
    uint8_t waits;     /* rounds that it has waited for a fast link's target */
    bool entered;      /* it has passed the records before its bucket's root */
    /* In a sparse index, a descent that slides may move on to later starts that share its anchor,
     * and must reach the same end. `ruled_out` says how many fell short, from the one given on. */
    bool slides;
    uint8_t ruled_out;
    bool paused; /* it is unfinished, and goes on if it is given again */
} descent_t;

typedef struct {
    const lst_index_t *index;
    const uint8_t *patterns;
    uint64_t steps;
    bool damaged;
    /* A few deep descents would keep all other descents waiting, and overlap none of their misses.
     * If this is set, in a full index, they are paused instead. */
    bool may_pause;
} search_t;

static inline bool descent_succeeded(const descent_t *descent)
{
    return descent->matched >= descent->needed && descent->matched > 0;
}

/* Descents must arrive with `matched` and all after it zeroed, but for `slides`. In a sparse
 * index they start at an anchor, and stop at the root of a subtree without records. */
void lsti_fast_search_all(search_t *search, descent_t *descents, size_t count);

/* The leaves under a string shorter than the jump table's depth, given as its key. */
subtree_t lsti_find_short(search_t *search, uint64_t key, unsigned length);

#endif
