/* Remembering which occurrences of a frequent sample start a maximal match.
 *
 * In a tandem repeat each sample has an occurrence in every unit, and nearly all of those continue
 * a match that an earlier sample keeps. Which do not depends only on the query's symbols from that
 * earlier sample on, and these recur too. */
#ifndef LSTRIE_SEED_SURVIVORS_H
#define LSTRIE_SEED_SURVIVORS_H

#include "search/packed_queries.h"

typedef struct {
    uint64_t start, length; /* of those symbols, among the packed queries */
    uint64_t shape;         /* whatever else the survivors depend on */
    size_t first, count;    /* of their ranks */
} context_t;

/* Starts zeroed. */
typedef struct {
    VECTOR(context_t) contexts; /* a hash table, whose empty slots have no length */
    size_t filled;
    VECTOR(uint64_t) ranks;
} survivors_t;

void lsti_forget_survivors(survivors_t *survivors);

/* The slot of an equal context, or else an empty one, which the caller may fill and count. It lasts
 * until the next call. NULL if memory runs out. */
context_t *lsti_find_context(survivors_t *survivors, alphabet_t alphabet, const uint8_t *packed,
                             context_t wanted);

#endif
