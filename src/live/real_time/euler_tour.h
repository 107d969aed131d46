/* The Euler tour behind the fringe marked ancestor structure (section 2): a list of tokens, one for
 * entering each branching node and one for leaving it, which finds the nearest marked token to the
 * left. There is one set of marks for each symbol.
 *
 * The list is a B-tree whose blocks hold 32 entries and, for each symbol, a word that says which of
 * them hold a mark. Every call takes O(log n / log 16) steps in the worst case. */
#ifndef LSTRIE_LIVE_REAL_TIME_EULER_TOUR_H
#define LSTRIE_LIVE_REAL_TIME_EULER_TOUR_H

#include "live/real_time/segments.h"

typedef uint32_t token_t; /* 0 is none */

static inline token_t entering(uint32_t node)
{
    return 2 * node;
}

static inline token_t leaving(uint32_t node)
{
    return 2 * node + 1;
}

/* Each item of the pool of nodes starts with this: the blocks that hold its two tokens. */
typedef struct {
    uint32_t blocks[2];
} tour_places_t;

typedef struct {
    pool_t blocks;
    const pool_t *nodes;
    unsigned symbols;
    uint64_t *steps;
} euler_tour_t;

void lsti_tour_init(euler_tour_t *tour, const pool_t *nodes, unsigned symbols, uint64_t *steps);

/* Makes room for one node's tokens. */
bool lsti_tour_reserve(euler_tour_t *tour);

/* Starts an empty tour with the root's tokens. */
void lsti_tour_start(euler_tour_t *tour, uint32_t root);

/* Puts `token` beside `neighbour`. `marks` has a bit for each symbol. */
typedef enum { BEFORE, AFTER } tour_side_t;
void lsti_tour_insert(euler_tour_t *tour, token_t token, tour_side_t side, token_t neighbour,
                      uint32_t marks);
void lsti_tour_remove(euler_tour_t *tour, token_t token);

/* Sets or clears the marks on both tokens of a node. Symbols count from 0 here. */
void lsti_tour_mark(euler_tour_t *tour, uint32_t node, unsigned symbol, bool marked);

/* The nearest token before `token` that has this mark, or 0. */
token_t lsti_tour_marked_before(const euler_tour_t *tour, token_t token, unsigned symbol);

/* Whether `one` is `other` or comes before it. */
bool lsti_tour_in_order(const euler_tour_t *tour, token_t one, token_t other);

#endif
