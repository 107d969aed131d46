/* Matches in a collection. In place of its first leaf a match has its oldest occurrence on each
 * strand, and the others are counted, or listed, by visiting them. */
#ifndef LSTRIE_SEARCH_COLLECTION_MATCHES_H
#define LSTRIE_SEARCH_COLLECTION_MATCHES_H

#include "search/fast_search.h"

/* Queries in a repeat meet the same frequent matches again and again, so their counts are kept in a
 * hash table, with the first places that a capped listing took. It starts again when it is full. */
enum { COUNT_SLOT_BITS = 14, COUNT_SLOTS = 1 << COUNT_SLOT_BITS, KNOWN_PLACES = 1 << 16 };

typedef struct {
    struct known_count {
        uint64_t position, length, count;
        uint32_t first_place, places;
    } slots[COUNT_SLOTS];
    size_t filled, place_count;
    uint64_t places[KNOWN_PLACES];
} known_counts_t;

/* The occurrences of `length` symbols whose oldest lies at `position`. */
uint64_t lsti_recall_count(search_t *search, known_counts_t *known, uint64_t position,
                           uint64_t length);

/* Runs descents that need all of their pattern. */
void lsti_search_collection(search_t *search, known_counts_t *known, descent_t *descents,
                            size_t count);

/* Writes the places of a match's first `wanted` occurrences, by strand and position. `places` has
 * room for PLACES_ROOM times as many, and `known` may be NULL. Returns the steps that it took. */
enum { PLACES_ROOM = 4 };
uint64_t lsti_first_places(const lst_index_t *index, known_counts_t *known,
                           const lst_match_t *match, uint64_t wanted, uint64_t *places);

#endif
