/* Following one occurrence of a part of a query along the tape, to the ends of its maximal match.
 */
#ifndef LSTRIE_SEED_DIAGONAL_H
#define LSTRIE_SEED_DIAGONAL_H

#include "base/processor.h"
#include "search/fast_search.h"
#include "search/packed_queries.h"

/* A diagonal is named by the position at which the query's first symbol would lie. */
SPECIALISED void ask_for_diagonal(alphabet_t alphabet, const lst_index_t *index, uint64_t diagonal,
                                  uint32_t at)
{
    const tape_t *tape = &index->tape;
    uint64_t position = min_u64(diagonal + at, tape->positions);
    prefetch(directory_entry(tape, position));
    if (!index->kind->has_fast_links) {
        prefetch_at((uintptr_t)tape->symbols + position * alphabet.bits / 8 - READ_REACH);
        prefetch(tape->symbols + position * alphabet.bits / 8 + READ_REACH);
    }
}

/* How far the query matches from its symbol `at` on, up to `end`. `pattern` is its offset. */
SPECIALISED uint32_t match_end(alphabet_t alphabet, search_t *search, uint64_t pattern,
                               uint64_t diagonal, uint32_t at, uint32_t end)
{
    const lst_index_t *index = search->index;
    return at +
           (uint32_t)(index->kind->has_fast_links
                          ? match_tape(alphabet, &index->tape, diagonal + at, search->patterns,
                                       pattern + at, end - at, &search->steps)
                          : match_flat_tape(alphabet, &index->tape, diagonal + at, search->patterns,
                                            pattern + at, end - at, &search->steps));
}

/* The same before that symbol, back to `start`. */
SPECIALISED uint32_t match_start(alphabet_t alphabet, search_t *search, uint64_t pattern,
                                 uint64_t diagonal, uint32_t at, uint32_t start)
{
    return at - (uint32_t)match_backwards(alphabet, &search->index->tape, diagonal + at,
                                          search->patterns, pattern + at, at - start,
                                          &search->steps);
}

#endif
