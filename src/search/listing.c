#include "search/listing.h"

#include "base/sort.h"
#include "search/locate.h"

enum {
    /* The collector holds this many places, or one for every so many positions, which bounds the
     * number of passes. Each takes 16 bytes. */
    LEAST_LIMIT = 1 << 21,
    POSITIONS_PER_PLACE = 64,
    HITS_PER_CALL = 256,
};

/* The second half of the capacity is the sort's spare room. */
static void sort_places(collector_t *collector)
{
    size_t count = collector->places.count;
    if (count > 1)
        lsti_sort_numbers(collector->places.at, collector->places.at + count, count,
                          PLACE_STRAND_SHIFT);
}

/* Makes room for one more place, by growing or by lowering `high`. */
static bool make_room(collector_t *collector)
{
    size_t count = collector->places.count;
    if (count < collector->limit) {
        collector->out_of_memory |= !vector_reserve(&collector->places, 2 * count + 2);
        return !collector->out_of_memory;
    }
    sort_places(collector);
    collector->places.count = count / 2;
    /* In a damaged index a place can repeat, and the next pass must still start further on. */
    collector->high = max_u64(collector->places.at[count / 2], collector->low + 1);
    return true;
}

static inline void keep_place(collector_t *collector, uint64_t place)
{
    if (place < collector->low || place >= collector->high)
        return;
    bool full =
        collector->places.count == min_u64(collector->limit, collector->places.capacity / 2);
    if (!UNLIKELY(full) || (make_room(collector) && place < collector->high))
        collector->places.at[collector->places.count++] = place;
}

static void collect(sink_t *sink, const hit_group_t *hits)
{
    collector_t *collector = (collector_t *)sink;
    while (collector->classes <= hits->differences)
        collector->totals[collector->classes++] = 0;
    collector->totals[hits->differences] += hits->total;
    for (size_t i = 0; !sink->counts_only && i < hits->listed; i++)
        keep_place(collector, place_in(hits, i));
}

size_t lsti_collector_limit(collector_t *collector)
{
    if (collector->limit == 0)
        collector->limit =
            max_u64(LEAST_LIMIT, collector->index->header.positions / POSITIONS_PER_PLACE);
    return collector->limit;
}

/* Keeps the places from `low` on, or only counts. */
static lst_status_t run_pass(collector_t *collector, hit_source_t source, uint64_t low,
                             bool counts_only, lst_error_t *error)
{
    lsti_collector_limit(collector);
    collector->sink = (sink_t){collect, counts_only};
    collector->places.count = 0;
    collector->low = low;
    collector->high = UINT64_MAX;
    collector->out_of_memory = false;
    collector->totals[0] = 0;
    collector->classes = 1;
    return source.run(source.context, &collector->sink, error);
}

lst_status_t lsti_count_hits(collector_t *collector, hit_source_t source, tally_t *tally,
                             lst_error_t *error)
{
    TRY(run_pass(collector, source, 0, true, error));
    *tally = (tally_t){collector->totals, collector->classes};
    return LST_OK;
}

/* One item's hits on their way out. */
typedef struct {
    recipient_t recipient;
    uint64_t total;
    tally_t wanted;
    uint32_t fewest;
} delivery_t;

static lst_status_t deliver(const delivery_t *delivery, const lst_hit_t *hits,
                            const uint64_t *lengths, size_t count, lst_error_t *error)
{
    lst_listing_t listing = {delivery->recipient.item,
                             delivery->total,
                             hits,
                             count,
                             delivery->fewest,
                             .length = delivery->recipient.length,
                             .lengths = delivery->recipient.has_own_lengths ? lengths : NULL};
    if (delivery->recipient.receive(delivery->recipient.context, &listing) != 0)
        return FAIL(error, LST_ERR_CANCELLED, "the listing was cancelled");
    return LST_OK;
}

static lst_status_t deliver_pass(collector_t *collector, delivery_t *delivery, lst_error_t *error)
{
    lst_hit_t hits[HITS_PER_CALL];
    uint64_t lengths[HITS_PER_CALL];
    size_t count = 0;
    if (collector->out_of_memory)
        return FAIL_MEMORY(error);
    sort_places(collector);
    for (size_t i = 0; i < collector->places.count; i++) {
        uint64_t place = collector->places.at[i];
        if (!take_from(delivery->wanted, differences_at(place)))
            continue;
        if (count == HITS_PER_CALL) {
            TRY(deliver(delivery, hits, lengths, count, error));
            count = 0;
        }
        lengths[count] = delivery->recipient.length + (uint64_t)surplus_at(place);
        TRY(hit_at(collector->index, place, &hits[count++], error));
    }
    return deliver(delivery, hits, lengths, count, error);
}

lst_status_t lsti_list_hits(collector_t *collector, hit_source_t source, recipient_t recipient,
                            lst_error_t *error)
{
    TRY(run_pass(collector, source, 0, false, error));
    tally_t totals = {collector->totals, collector->classes};
    uint64_t wanted[MOST_DIFFERENCES + 1];
    delivery_t delivery = {recipient, total_of(totals), best_of(totals, recipient.max_hits, wanted),
                           fewest_of(totals)};
    for (;;) {
        TRY(deliver_pass(collector, &delivery, error));
        if (total_of(delivery.wanted) == 0 || collector->high == UINT64_MAX)
            return LST_OK;
        TRY(run_pass(collector, source, collector->high, false, error));
    }
}

/* The first occurrences of a match. Their sink is always the collector. */
static lst_status_t collect_slice(const void *context, sink_t *sink, lst_error_t *error)
{
    const lst_slice_t *slice = context;
    collector_t *collector = (collector_t *)sink;
    occurrences_t occurrences;
    start_occurrences(&occurrences, collector->index, slice->match);
    collector->totals[0] = slice->match->count;
    if (collector->index->kind->has_forks && slice->count < slice->match->count) {
        if (!vector_reserve(&collector->first_places, PLACES_ROOM * slice->count))
            return FAIL_MEMORY(error);
        collector->steps += lsti_first_places(collector->index, collector->counts, slice->match,
                                              slice->count, collector->first_places.at);
        for (size_t i = 0; i < slice->count; i++)
            keep_place(collector, collector->first_places.at[i]);
        return LST_OK;
    }
    for (uint64_t number = 0; number < slice->count; number++)
        keep_place(collector, place_of(&occurrences, number));
    return LST_OK;
}

static lst_status_t list_match(collector_t *collector, const lst_match_t *match,
                               recipient_t recipient, lst_error_t *error)
{
    const lst_index_t *index = collector->index;
    TRY(check_match(index, match, error));
    recipient.length = match->end - match->start;
    if (match->count > 1) {
        uint64_t listed =
            min_u64(match->count, recipient.max_hits ? recipient.max_hits : UINT64_MAX);
        lst_slice_t slice = {match, 0, 1, listed};
        return lsti_list_hits(collector, (hit_source_t){collect_slice, &slice}, recipient, error);
    }
    lst_hit_t hit;
    occurrences_t occurrences;
    start_occurrences(&occurrences, index, match);
    if (match->count == 1)
        TRY(hit_at(index, place_of(&occurrences, 0), &hit, error));
    return deliver(&(delivery_t){.recipient = recipient, .total = match->count}, &hit, NULL,
                   match->count, error);
}

lst_status_t lsti_list_matches(collector_t *collector, const lst_match_t *matches, size_t count,
                               recipient_t recipient, lst_error_t *error)
{
    const tree_t *tree = &collector->index->tree;
    if (!recipient.receive)
        return FAIL(error, LST_ERR_ARGUMENT, "a listing needs a function to receive it");
    for (size_t i = 0, asked = 0; i < count; i++, recipient.item++) {
        for (size_t stop = end_of_burst(i, count); asked < stop; asked++) {
            prefetch_occurrence(tree, &matches[asked], 0);
            prefetch_occurrence(tree, &matches[asked], matches[asked].count - 1);
        }
        TRY(list_match(collector, &matches[i], recipient, error));
    }
    return LST_OK;
}
