/* Passing a motif's elements over a stretch of text, at all its places at once.
 *
 * A *bitmap* has a bit for each place. That of a set marks the places before its symbols, and the
 * *frontier* marks those that the elements so far can reach. One more symbol is a mask and a shift:
 *
 *     text         C A A C A C
 *     frontier    0 1 0 0 1 0 0     after C
 *     frontier    0 0 1 1 0 1 0     after A{1,2}
 *
 * A count goes in jumps of 1, 2, 4, ... symbols, so x(100,5000) takes some twenty passes. */
#ifndef LSTRIE_SEARCH_MOTIFS_FRONTIER_H
#define LSTRIE_SEARCH_MOTIFS_FRONTIER_H

#include "search/motifs/elements.h"

enum { BITMAP_WORD = 64 };

typedef struct {
    uint64_t *levels; /* a bitmap for each number of mismatches, of the places with no more */
    unsigned most_mismatches;
    size_t words, stride; /* of a level, and from one to the next */
    bool goes_backwards;
    uint64_t *scratch; /* a bitmap */
} frontier_t;

/* What an element needs to know of the text. All start at the frontier's first word. */
typedef struct {
    const uint64_t *fitting;   /* the symbols of its set */
    const uint64_t *matchable; /* all symbols, or NULL if it cannot mismatch */
    const uint64_t *anchored;  /* the ends of sequences that its anchor stands for */
    const uint64_t *nowhere, *everywhere;
} terrain_t;

/* False if it is certain that no place is left. */
bool lsti_pass_element(const frontier_t *frontier, const element_t *element,
                       const terrain_t *terrain);

#endif
