/* Finding an inexact pattern by its pieces. Cut into one more piece than it may have mismatches, it
 * matches one of them without any. A hit is kept by the first such piece.
 *
 * A pattern is given as `allowed`: for each of its positions, the symbols that are no mismatch. */
#ifndef LSTRIE_SEARCH_INEXACT_PIECES_H
#define LSTRIE_SEARCH_INEXACT_PIECES_H

#include "base/alphabet.h"

#include <lstrie/search.h>

enum { MOST_PATTERN_PIECES = LST_MAX_MISMATCHES + 1 };

/* Pieces of one length, each within its own share of the pattern. */
typedef struct {
    uint32_t count, length;
    uint32_t starts[MOST_PATTERN_PIECES];
    uint64_t variants; /* the strings that they stand for, together; at most MANY_VARIANTS each */
} pieces_t;

enum { MANY_VARIANTS = 1 << 24 };

/* Chooses the pieces with the fewest variants. The pattern must have room for them. */
pieces_t lsti_choose_pieces(const uint32_t *allowed, uint32_t pattern_length, unsigned count,
                            uint32_t length);

/* The variants of a piece are gone through as `symbols`. These return false when there is none. */
bool lsti_first_variant(const uint32_t *allowed, uint32_t length, uint8_t *symbols);
bool lsti_next_variant(const uint32_t *allowed, uint32_t length, uint8_t *symbols);

#endif
