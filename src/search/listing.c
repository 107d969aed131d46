#include "base/sort.h"
#include "search/locate.h"
#include "search/workspace.h"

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

bool lsti_collector_make_room(collector_t *collector)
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

void lsti_collect_leaves(collector_t *collector, const tree_t *tree, subtree_t leaves,
                         unsigned strand, unsigned mismatches)
{
    collector->totals.by_mismatches[mismatches] += leaves.count;
    for (uint64_t i = 0; !collector->counts_only && i < leaves.count; i++)
        keep_place(collector,
                   make_place(leaf_position(tree, leaves.first + i), strand, mismatches));
}

size_t lsti_collector_limit(lst_workspace_t *workspace)
{
    collector_t *collector = &workspace->collector;
    if (collector->limit == 0)
        collector->limit =
            max_u64(LEAST_LIMIT, workspace->search.index->header.positions / POSITIONS_PER_PLACE);
    return collector->limit;
}

/* Starts a pass that keeps the places from `low` on, or that only counts. */
static void begin_pass(lst_workspace_t *workspace, uint64_t low, bool counts_only)
{
    collector_t *collector = &workspace->collector;
    lsti_collector_limit(workspace);
    collector->places.count = 0;
    collector->low = low;
    collector->high = UINT64_MAX;
    collector->out_of_memory = false;
    collector->counts_only = counts_only;
    collector->totals = (tally_t){0};
}

tally_t lsti_best_of(const tally_t *tally, uint64_t most)
{
    tally_t best = *tally;
    for (uint64_t mismatches = 0, room = most; most > 0 && mismatches <= LST_MAX_MISMATCHES;
         mismatches++)
        room -= best.by_mismatches[mismatches] = min_u64(best.by_mismatches[mismatches], room);
    return best;
}

lst_status_t lsti_count_gathered(lst_workspace_t *workspace, gather_fn gather, const void *source,
                                 tally_t *tally, lst_error_t *error)
{
    begin_pass(workspace, 0, true);
    TRY(gather(workspace, source, error));
    *tally = workspace->collector.totals;
    return LST_OK;
}

/* One item's hits on their way out. */
typedef struct {
    recipient_t recipient;
    uint64_t total;
    tally_t wanted;
    uint32_t fewest;
} delivery_t;

static lst_status_t deliver(const delivery_t *delivery, const lst_hit_t *hits, size_t count,
                            lst_error_t *error)
{
    lst_listing_t listing = {delivery->recipient.item,
                             delivery->total,
                             hits,
                             count,
                             delivery->fewest,
                             .length = delivery->recipient.length};
    if (delivery->recipient.receive(delivery->recipient.context, &listing) != 0)
        return FAIL(error, LST_ERR_CANCELLED, "the listing was cancelled");
    return LST_OK;
}

static lst_status_t deliver_pass(lst_workspace_t *workspace, delivery_t *delivery,
                                 lst_error_t *error)
{
    collector_t *collector = &workspace->collector;
    lst_hit_t hits[HITS_PER_CALL];
    size_t count = 0;
    if (collector->out_of_memory)
        return FAIL_MEMORY(error);
    sort_places(collector);
    for (size_t i = 0; i < collector->places.count; i++) {
        uint64_t place = collector->places.at[i];
        if (delivery->wanted.by_mismatches[mismatches_at(place)] == 0)
            continue;
        delivery->wanted.by_mismatches[mismatches_at(place)]--;
        if (count == HITS_PER_CALL) {
            TRY(deliver(delivery, hits, count, error));
            count = 0;
        }
        TRY(hit_at(workspace->search.index, place, &hits[count++], error));
    }
    return deliver(delivery, hits, count, error);
}

lst_status_t lsti_list_gathered(lst_workspace_t *workspace, gather_fn gather, const void *source,
                                uint64_t unlisted, recipient_t recipient, lst_error_t *error)
{
    const collector_t *collector = &workspace->collector;
    begin_pass(workspace, 0, false);
    TRY(gather(workspace, source, error));
    const tally_t *totals = &collector->totals;
    delivery_t delivery = {recipient, total_of(totals) + unlisted,
                           lsti_best_of(totals, recipient.max_hits), fewest_of(totals)};
    for (;;) {
        TRY(deliver_pass(workspace, &delivery, error));
        if (total_of(&delivery.wanted) == 0 || collector->high == UINT64_MAX)
            return LST_OK;
        begin_pass(workspace, collector->high, false);
        TRY(gather(workspace, source, error));
    }
}

static lst_status_t gather_slice(lst_workspace_t *workspace, const void *source, lst_error_t *error)
{
    (void)error;
    const lst_slice_t *slice = source;
    occurrences_t occurrences;
    start_occurrences(&occurrences, workspace->search.index, slice->match);
    for (uint64_t number = 0; number < slice->count; number++)
        collect_place(&workspace->collector, place_of(&occurrences, number));
    return LST_OK;
}

static lst_status_t list_match(lst_workspace_t *workspace, const lst_match_t *match,
                               recipient_t recipient, lst_error_t *error)
{
    const lst_index_t *index = workspace->search.index;
    TRY(check_match(index, match, error));
    recipient.length = match->end - match->start;
    if (match->count > 1) {
        uint64_t listed =
            min_u64(match->count, recipient.max_hits ? recipient.max_hits : UINT64_MAX);
        lst_slice_t slice = {match, 0, 1, listed};
        return lsti_list_gathered(workspace, gather_slice, &slice, match->count - listed, recipient,
                                  error);
    }
    lst_hit_t hit;
    occurrences_t occurrences;
    start_occurrences(&occurrences, index, match);
    if (match->count == 1)
        TRY(hit_at(index, place_of(&occurrences, 0), &hit, error));
    return deliver(&(delivery_t){.recipient = recipient, .total = match->count}, &hit, match->count,
                   error);
}

lst_status_t lsti_list_matches(lst_workspace_t *workspace, const lst_match_t *matches, size_t count,
                               recipient_t recipient, lst_error_t *error)
{
    const tree_t *tree = &workspace->search.index->tree;
    if (!recipient.receive)
        return FAIL(error, LST_ERR_ARGUMENT, "a listing needs a function to receive it");
    for (size_t i = 0, asked = 0; i < count; i++, recipient.item++) {
        for (size_t stop = end_of_burst(i, count); asked < stop; asked++) {
            prefetch_occurrence(tree, &matches[asked], 0);
            prefetch_occurrence(tree, &matches[asked], matches[asked].count - 1);
        }
        TRY(list_match(workspace, &matches[i], recipient, error));
    }
    return LST_OK;
}

lst_status_t lst_list_hits(lst_workspace_t *workspace, const lst_match_t *matches, size_t count,
                           uint64_t max_hits, lst_listing_fn receive, void *context,
                           lst_error_t *error)
{
    return lsti_list_matches(workspace, matches, count,
                             (recipient_t){0, max_hits, receive, .context = context}, error);
}
