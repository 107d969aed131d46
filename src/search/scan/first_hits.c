#include "search/scan/first_hits.h"

#include "base/sort.h"
#include "search/locate.h"

/* ---- The order of texts ---- */

static const lst_index_t *index_of(const ranking_t *ranking)
{
    return ranking->finder->search.index;
}

/* How many of `limit` symbols agree at two positions, before either meets a gap. */
static uint64_t agreement(ranking_t *ranking, uint64_t one, uint64_t other, uint64_t limit)
{
    const lst_index_t *index = index_of(ranking);
    const tape_t *tape = &index->tape;
    uint64_t *steps = &ranking->periods->steps;
    if (max_u64(one, other) >= tape->positions)
        return 0;
    limit = min_u64(limit, tape->positions - max_u64(one, other));
    limit = match_flat_tape(index->alphabet, tape, one, tape->symbols, other, limit, steps);
    return match_flat_tape(index->alphabet, tape, other, tape->symbols, other, limit, steps);
}

/* The same without a limit, for `one` before `other`. */
static uint64_t whole_agreement(ranking_t *ranking, uint64_t one, uint64_t other)
{
    if (other - one == ranking->repeat.distance && one >= ranking->repeat.start &&
        one <= ranking->repeat.end)
        return ranking->repeat.end - one;
    side_t tape = lsti_side_of_tape(index_of(ranking));
    uint64_t shared = 0;
    for (uint64_t stretch = FIRST_STRETCH;; stretch *= 2) {
        uint64_t more = agreement(ranking, one + shared, other + shared, stretch);
        shared += more;
        if (more < stretch)
            break;
        shared += lsti_periodic_reach(ranking->periods, &tape, one + shared, &tape, other + shared,
                                      stretch);
    }
    ranking->repeat.start = one;
    ranking->repeat.end = one + shared;
    ranking->repeat.distance = other - one;
    return shared;
}

static uint8_t code_at_position(const lst_index_t *index, uint64_t position)
{
    uint8_t code;
    lsti_tape_codes(index->alphabet, &index->tape, position, 1, &code);
    return code;
}

/* A text that ends sooner comes first, and of two that tie, the one further left. */
static bool text_precedes(ranking_t *ranking, uint64_t one, uint64_t other)
{
    const lst_index_t *index = index_of(ranking);
    if (index->kind->has_forks)
        return one < other;
    uint64_t depth = index->kind->has_trie ? index->stats.min_length : UINT64_MAX;
    uint64_t shared = index->kind->has_trie
                          ? agreement(ranking, one, other, depth)
                          : whole_agreement(ranking, min_u64(one, other), max_u64(one, other));
    int order = shared == depth ? 0
                                : code_at_position(index, one + shared) -
                                      code_at_position(index, other + shared);
    return order != 0 ? order < 0 : one < other;
}

static inline bool position_precedes(const void *one, const void *other, const void *ranking)
{
    return text_precedes(*(ranking_t *const *)ranking, *(const uint64_t *)one,
                         *(const uint64_t *)other);
}

static inline bool place_precedes(const void *first, const void *second, const void *ranking)
{
    uint64_t one = *(const uint64_t *)first, other = *(const uint64_t *)second;
    if (strand_at(one) != strand_at(other))
        return strand_at(one) == FORWARD;
    return text_precedes(*(ranking_t *const *)ranking, position_at(one), position_at(other));
}

/* ---- Copies ---- */

/* In a tandem repeat the texts rise or fall all the way, and neighbours are cheap to compare. So
 * those that have enough neighbours in a row before them are dropped before any sorting. */
static size_t drop_outranked(ranking_t *ranking, uint64_t *positions, size_t count, size_t wanted)
{
    const uint64_t dropped = UINT64_MAX;
    uint64_t previous = positions[0];
    for (size_t i = 1, rising = 0, falling = 0; i < count; i++) {
        bool rises = text_precedes(ranking, previous, positions[i]);
        previous = positions[i];
        rising = rises ? rising + 1 : 0;
        falling = rises ? 0 : falling + 1;
        if (max_u64(rising, falling) >= wanted)
            positions[rises ? i : i - wanted] = dropped;
    }
    size_t kept = 0;
    for (size_t i = 0; i < count; i++)
        if (positions[i] != dropped)
            positions[kept++] = positions[i];
    for (size_t i = kept; i < wanted; i++) /* only damage makes an order that drops too many */
        positions[i] = previous;
    return kept;
}

void lsti_put_first(ranking_t *ranking, uint64_t *positions, size_t count, size_t wanted)
{
    count = drop_outranked(ranking, positions, count, wanted);
    if (vector_reserve(&ranking->spare, count))
        merge_sort(positions, ranking->spare.at, count, sizeof *positions, position_precedes,
                   &ranking);
    else
        ranking->periods->out_of_memory = true;
}

/* ---- One pattern's hits: take in twice as many as are wanted, keep the better half, and so on
 * ---- */

static void keep_better_half(ranking_t *ranking)
{
    size_t count = ranking->best.count;
    merge_sort(ranking->best.at, ranking->best.at + count, count, sizeof(uint64_t), place_precedes,
               &ranking);
    ranking->best.count = min_u64(count, ranking->wanted);
    ranking->has_worst = true;
}

static void consider(sink_t *sink, const hit_group_t *hits)
{
    ranking_t *ranking = (ranking_t *)sink;
    ranking->total += hits->total;
    for (size_t i = 0; i < hits->listed; i++) {
        uint64_t place = place_in(hits, i);
        if (ranking->has_worst &&
            !place_precedes(&place, &ranking->best.at[ranking->wanted - 1], &ranking))
            continue;
        ranking->best.at[ranking->best.count++] = place;
        if (ranking->best.count == 2 * ranking->wanted)
            keep_better_half(ranking);
    }
}

lst_status_t lsti_begin_ranking(ranking_t *ranking, uint64_t wanted, lst_error_t *error)
{
    ranking->sink = (sink_t){.take = consider};
    ranking->wanted = wanted;
    ranking->total = ranking->best.count = 0;
    ranking->has_worst = false;
    return vector_reserve(&ranking->best, 4 * wanted) ? LST_OK : FAIL_MEMORY(error);
}

/* Replaces the hits that tie with the last by as many of the trie's first. */
static lst_status_t break_ties(ranking_t *ranking, lst_error_t *error)
{
    const lst_index_t *index = index_of(ranking);
    uint64_t *best = ranking->best.at, last = *vector_last(&ranking->best),
             depth = index->stats.min_length;
    size_t count = ranking->best.count, first = count;
    while (first > 0 && strand_at(best[first - 1]) == strand_at(last) &&
           agreement(ranking, position_at(best[first - 1]), position_at(last), depth) == depth)
        first--;
    if (first == count) /* the last one's text ends too soon to tie */
        return LST_OK;
    char letters[LST_MAX_SPARSE];
    for (unsigned i = 0; i < depth; i++)
        letters[i] = letter_of(index->alphabet, symbol_at(index->alphabet, index->tape.symbols,
                                                          position_at(last) + i));
    lst_match_t match;
    TRY(lsti_find_patterns(ranking->finder, &(lst_query_t){letters, depth}, 1,
                           (strands_t){FORWARD, REVERSE}, &match, error));
    if (match.count < count - first)
        return FAIL_DAMAGED(error, index, "the tree contradicts the tape");
    occurrences_t occurrences;
    start_occurrences(&occurrences, index, &match);
    for (size_t i = first; i < count; i++)
        best[i] = make_place(position_at(place_of(&occurrences, i - first)), strand_at(last), 0);
    return LST_OK;
}

lst_status_t lsti_end_ranking(ranking_t *ranking, lst_error_t *error)
{
    keep_better_half(ranking);
    const kind_t *kind = index_of(ranking)->kind;
    return kind->has_trie && !kind->has_forks && ranking->best.count > 0
               ? break_ties(ranking, error)
               : LST_OK;
}

void lsti_replay_ranking(const ranking_t *ranking, sink_t *sink)
{
    sink->take(sink, &(hit_group_t){.total = ranking->total});
    for (size_t i = 0; i < ranking->best.count; i++)
        take_place(sink, 0, ranking->best.at[i]);
}

void lsti_ranking_free(ranking_t *ranking)
{
    vector_free(&ranking->best);
    vector_free(&ranking->spare);
}
