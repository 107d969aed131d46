/* Finding an inexact pattern by its pieces. If their allowances of mismatches, each plus one, add
 * up to more than the pattern's, one of them matches within its own. A hit is kept by the first
 * such. */
#ifndef LSTRIE_SEARCH_INEXACT_PIECES_H
#define LSTRIE_SEARCH_INEXACT_PIECES_H

#include "search/inexact/pattern.h"

/* Pieces of one length, each within its own share of the pattern. */
typedef struct {
    uint32_t count, length;
    uint32_t starts[TOO_MANY];
    uint8_t allowances[TOO_MANY];
    double variants; /* the strings that they stand for, together */
} pieces_t;

/* Chooses `count` pieces with few variants. The pattern must have room for them. */
pieces_t lsti_choose_pieces(alphabet_t alphabet, sets_t sets, unsigned count, uint32_t length);

#endif
