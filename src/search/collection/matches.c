#include "search/collection/matches.h"

#include "base/sort.h"
#include "index/collection/tracer.h"
#include "search/locate.h"

enum { FREQUENT = 64 }; /* occurrences, from which a count is worth keeping */

/* A match's slot, or an empty one that may be filled, with room for so many places. */
static struct known_count *slot_for(known_counts_t *known, uint64_t position, uint64_t length,
                                    uint64_t places)
{
    if (known->filled == COUNT_SLOTS / 2 || known->place_count + places > KNOWN_PLACES) {
        memset(known->slots, 0, sizeof known->slots);
        known->filled = known->place_count = 0;
    }
    for (uint64_t number = hash_bits(position ^ length << 32, COUNT_SLOT_BITS);; number++) {
        struct known_count *slot = &known->slots[number % COUNT_SLOTS];
        if (slot->count == 0 || (slot->position == position && slot->length == length))
            return slot;
    }
}

uint64_t lsti_recall_count(search_t *search, known_counts_t *known, uint64_t position,
                           uint64_t length)
{
    struct known_count *slot = known->filled > 0 ? slot_for(known, position, length, 0) : NULL;
    if (slot && slot->count > 0)
        return slot->count;
    uint64_t count = lsti_count_occurrences(&search->index->collection, position, length);
    search->steps += count;
    if (UNLIKELY(max_u64(position, count) >= search->index->header.positions)) {
        search->damaged = true;
    } else if (count > FREQUENT) {
        *slot_for(known, position, length, 0) =
            (struct known_count){position, length, .count = count};
        known->filled++;
    }
    return count;
}

void lsti_search_collection(search_t *search, known_counts_t *known, descent_t *descents,
                            size_t count)
{
    const collection_t *collection = &search->index->collection;
    tracer_t tracer = {collection, .pattern = search->patterns};
    for (descent_t *descent = descents; descent < descents + count; descent++) {
        if (descent->length >= collection->rule.length && descent->known == descent->length)
            tracer.position = lsti_oldest_occurrence(collection, descent->witness, descent->length,
                                                     &tracer.steps);
        else if (!lsti_trace_whole(&tracer, descent->pattern, descent->pattern + descent->length))
            continue;
        descent->matched = descent->length;
        descent->subtree =
            (subtree_t){NO_NODE, tracer.position,
                        lsti_recall_count(search, known, tracer.position, descent->length)};
    }
    search->steps += tracer.steps;
}

uint64_t lsti_descendant_at(occurrences_t *occurrences, unsigned strand, uint64_t number)
{
    const lst_match_t *match = occurrences->match;
    descendants_t *all = &occurrences->descendants;
    if (occurrences->strand != strand) {
        start_descendants(all, &occurrences->index->collection, leaves_of(match, strand).first,
                          match->end - match->start);
        occurrences->strand = strand;
        occurrences->number = 0;
    }
    if (number > occurrences->number) {
        uint64_t ahead = number - occurrences->number;
        occurrences->number = lsti_pass_descendants(all, ahead) == ahead ? number : UINT64_MAX;
    }
    uint64_t beyond = occurrences->index->header.positions;
    return occurrences->number == number ? min_u64(all->position, beyond) : beyond;
}

/* Finds the `wanted` least of a strand's places. Twice as many are taken in, the lesser half is
 * kept, and so on. */
static void select_least(const lst_index_t *index, const lst_match_t *match, unsigned strand,
                         uint64_t wanted, uint64_t *places)
{
    occurrences_t occurrences;
    start_occurrences(&occurrences, index, match);
    uint64_t count = leaves_of(match, strand).count, held = 0, too_high = UINT64_MAX;
    for (uint64_t number = 0; number < count; number++) {
        places[held] = make_place(lsti_descendant_at(&occurrences, strand, number), FORWARD, 0);
        held += places[held] <= too_high;
        if (held == 2 * wanted || number + 1 == count) {
            lsti_sort_numbers(places, places + held, held, PLACE_POSITION_SHIFT);
            held = wanted;
            too_high = places[wanted - 1];
        }
    }
}

static uint64_t recall_least(const lst_index_t *index, known_counts_t *known,
                             const lst_match_t *match, unsigned strand, uint64_t wanted,
                             uint64_t *places)
{
    subtree_t all = leaves_of(match, strand);
    if (!known || all.count <= FREQUENT || wanted > KNOWN_PLACES) {
        select_least(index, match, strand, wanted, places);
        return all.count;
    }
    struct known_count *slot = slot_for(known, all.first, match->end - match->start, wanted);
    if (slot->places >= wanted) {
        memcpy(places, known->places + slot->first_place, wanted * sizeof *places);
        return wanted;
    }
    select_least(index, match, strand, wanted, places);
    memcpy(known->places + known->place_count, places, wanted * sizeof *places);
    known->filled += slot->count == 0;
    *slot = (struct known_count){all.first, match->end - match->start, all.count,
                                 (uint32_t)known->place_count, (uint32_t)wanted};
    known->place_count += wanted;
    return all.count;
}

uint64_t lsti_first_places(const lst_index_t *index, known_counts_t *known,
                           const lst_match_t *match, uint64_t wanted, uint64_t *places)
{
    uint64_t steps = 0;
    for (unsigned strand = FORWARD; strand < STRANDS; strand++) {
        uint64_t count = min_u64(leaves_of(match, strand).count, wanted);
        if (count > 0)
            steps += recall_least(index, known, match, strand, count, places);
        for (wanted -= count; count > 0; count--)
            *places++ |= make_place(0, strand, 0);
    }
    return steps;
}
