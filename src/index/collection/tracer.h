/* Matching a string from right to left, which is how a collection is searched and grown.
 *
 * The state is the longest match that starts at the current symbol, with its oldest occurrence. To
 * put the next symbol c before it:
 *
 * 1. If the text before that occurrence is c, move on. This goes a word at a time.
 * 2. Otherwise take its fork for c with the least threshold that the match does not pass.
 * 3. If it passes them all, take the highest, and the match shrinks to that threshold.
 * 4. If there is none, follow the position's link to a shorter match, and go back to 1.
 * 5. Without a link, less than L symbols are left, and windows are looked up until one occurs. */
#ifndef LSTRIE_INDEX_COLLECTION_TRACER_H
#define LSTRIE_INDEX_COLLECTION_TRACER_H

#include "index/collection/collection.h"

/* Told what a growing collection lacks. They return false to stop the tracer. */
typedef struct {
    bool (*add_window)(void *context, table_id_t table, uint64_t hash, uint64_t position);
    bool (*add_fork)(void *context, match_fork_t fork);
    void *context;
} novelty_t;

typedef struct {
    const collection_t *collection;
    const uint8_t *pattern;    /* packed, with slack; in growth, the newest sequence */
    const novelty_t *novelty;  /* NULL in a search */
    uint64_t lowest, at;       /* offsets in the pattern: where its run starts, and the match */
    uint64_t position, length; /* of the match; a length of 0 while there is none */
    bool is_stuck;             /* the text before `position` is known not to fit */
    segment_t near;            /* the labels that were read last */
    uint64_t steps;
} tracer_t;

/* Puts a tracer at the right end of a run of its pattern. */
static inline void start_tracing(tracer_t *tracer, uint64_t start, uint64_t end)
{
    tracer->lowest = start;
    tracer->at = end - min_u64(end - start, tracer->collection->rule.length - 1);
    tracer->length = 0;
}

/* Moves to the next start that has a match of L symbols or more. False at the end of the run. */
bool lsti_trace_step(tracer_t *tracer);

/* Moves on along the text, for as long as it fits but by `most` at most. Returns how far. */
uint64_t lsti_trace_along(tracer_t *tracer, uint64_t most);

/* Whether all of the pattern from `start` up to `end` occurs; its `position` is then set. */
bool lsti_trace_whole(tracer_t *tracer, uint64_t start, uint64_t end);

#endif
