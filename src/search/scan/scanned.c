#include "search/scan/scanned.h"

static lst_status_t make_keys(scanned_t *scanned, size_t first, size_t end, bool is_for_all_parts,
                              lst_error_t *error)
{
    const scan_order_t *order = &scanned->order;
    const lst_index_t *index = order->verifier->index;
    if (scanned->pattern.alphabet.size == 0)
        lsti_start_pattern(&scanned->pattern, index->alphabet);
    scanned->has_all_keys = false;
    lsti_keys_clear(&scanned->keys, index->alphabet, order->batch.request);
    lsti_motifs_clear(&scanned->motifs);
    scanned->has_keyed = false;
    for (size_t item = end; item-- > first;) {
        if (order->routes ? order->routes[item] != ROUTE_SCAN
                          : order->batch.patterns[item].length == 0)
            continue;
        TRY(lsti_prepare_pattern(&scanned->pattern, order->batch.patterns[item],
                                 order->batch.request, order->verifier->periods, error));
        scanned->has_keyed |= !is_flexible(&scanned->pattern);
        if (is_flexible(&scanned->pattern)
                ? !lsti_motifs_add(&scanned->motifs, item, &scanned->pattern)
                : !lsti_keys_add(&scanned->keys, item, &scanned->pattern))
            return FAIL_MEMORY(error);
    }
    uint64_t positions = is_for_all_parts ? order->whole_length
                         : order->routes  ? index->stats.matchable
                                          : positions_at_origins(index, scanned->keys.longest);
    if (!lsti_keys_fill(&scanned->keys, positions))
        return FAIL_MEMORY(error);
    scanned->has_all_keys = is_for_all_parts;
    return LST_OK;
}

static lst_status_t scan_for(scanned_t *scanned, size_t first, size_t end, sink_t *sink,
                             lst_error_t *error)
{
    const scan_order_t *order = &scanned->order;
    bool is_for_all_parts = order->whole_length > 0 && end - first == order->batch.count;
    if (!is_for_all_parts || !scanned->has_all_keys)
        TRY(make_keys(scanned, first, end, is_for_all_parts, error));
    if (scanned->motifs.motifs.count > 0)
        TRY(order->routes
                ? lsti_scan_for_motifs(&scanned->motifs, order->verifier, order->owned, sink, error)
                : lsti_scan_origins_for_motifs(&scanned->motifs, order->verifier, sink, error));
    if (!scanned->has_keyed)
        return LST_OK;
    scanned->keys.request = order->batch.request;
    if (has_gaps(order->batch.request))
        return (order->routes ? lsti_scan_windows : lsti_scan_circles)(
            &scanned->windows, &scanned->keys,
            (territory_t){order->verifier, .owned = order->owned, .sink = sink}, error);
    lsti_forget_copies(&scanned->copies);
    scanner_t scanner = {order->verifier, &scanned->keys, &scanned->copies, order->ranking, sink};
    return order->routes ? lsti_scan_runs(&scanner, order->owned, &scanned->spelled, error)
                         : lsti_scan_origins(&scanner, &scanned->spelled, error);
}

static void keep_hits(sink_t *sink, const hit_group_t *hits)
{
    scanned_t *scanned = (scanned_t *)sink;
    if (scanned->is_counting) {
        tally_of(&scanned->totals, hits->item).by_differences[hits->differences] += hits->total;
        scanned->items.at[hits->item].listed += hits->listed;
    }
    scanned->overflowed |= scanned->found.places.count + hits->listed > scanned->order.limit;
    for (size_t i = 0; i < hits->listed && !scanned->overflowed; i++)
        if (!vector_push(&scanned->found.places, place_in(hits, i)) ||
            !vector_push(&scanned->found.items, (uint32_t)hits->item))
            scanned->overflowed = scanned->out_of_memory = true;
}

static bool sort_by_item(scanned_t *scanned, size_t first, size_t end)
{
    scanned_item_t *items = scanned->items.at;
    if (!vector_resize(&scanned->places, scanned->found.places.count))
        return false;
    for (size_t item = first; item < end; item++)
        items[item].end = 0;
    for (size_t i = 0; i < scanned->found.items.count; i++)
        items[scanned->found.items.at[i]].end++;
    for (size_t item = first, start = 0; item < end; item++) {
        start += items[item].end;
        items[item].end = start - items[item].end;
    }
    for (size_t i = 0; i < scanned->found.items.count; i++)
        scanned->places.at[items[scanned->found.items.at[i]].end++] = scanned->found.places.at[i];
    scanned->first = first;
    scanned->end = end;
    return true;
}

static lst_status_t scan_and_keep(scanned_t *scanned, size_t first, size_t end, lst_error_t *error)
{
    scanned->found.places.count = scanned->found.items.count = scanned->first = scanned->end = 0;
    scanned->overflowed = scanned->out_of_memory = false;
    TRY(scan_for(scanned, first, end, &scanned->sink, error));
    if (scanned->out_of_memory || (!scanned->overflowed && !sort_by_item(scanned, first, end)))
        return FAIL_MEMORY(error);
    return LST_OK;
}

lst_status_t lsti_scan_batch(scanned_t *scanned, scan_order_t order, lst_error_t *error)
{
    scanned->order = order;
    scanned->sink = (sink_t){keep_hits, .counts_only = order.limit == 0};
    if (!vector_resize(&scanned->items, order.batch.count) ||
        !clear_tallies(&scanned->totals, order.batch.count,
                       order.batch.request->options.mismatches))
        return FAIL_MEMORY(error);
    memset(scanned->items.at, 0, vector_bytes(&scanned->items));
    scanned->is_counting = true;
    lst_status_t status = scan_and_keep(scanned, order.first, order.batch.count, error);
    scanned->is_counting = false;
    return status;
}

static bool is_kept(const scanned_t *scanned, size_t item)
{
    return item >= scanned->first && item < scanned->end;
}

/* Keeps the hits of `item`, and of as many after it as fit. Other tables may group the copies in
 * another way, and so list more; `item` may then turn out not to be kept after all. */
static lst_status_t fetch_hits(scanned_t *scanned, size_t item, lst_error_t *error)
{
    const scanned_item_t *items = scanned->items.at;
    size_t end = item;
    for (uint64_t room = scanned->order.limit;
         end < scanned->items.count && items[end].listed <= room;)
        room -= items[end++].listed;
    for (; end > item && !is_kept(scanned, item); end = item + (end - item) / 2)
        TRY(scan_and_keep(scanned, item, end, error));
    return LST_OK;
}

lst_status_t lsti_replay_hits(scanned_t *scanned, size_t item, sink_t *sink, lst_error_t *error)
{
    const scanned_item_t *items = scanned->items.at;
    if (!sink->counts_only && items[item].listed > 0) {
        if (!is_kept(scanned, item))
            TRY(fetch_hits(scanned, item, error));
        if (!is_kept(scanned, item))
            return scan_for(scanned, item, item + 1, sink, error);
        for (size_t i = item > scanned->first ? items[item - 1].end : 0; i < items[item].end; i++)
            take_place(sink, item, scanned->places.at[i]);
    }
    tally_t totals = tally_of(&scanned->totals, item);
    for (unsigned differences = 0; differences < totals.classes; differences++)
        sink->take(sink, &(hit_group_t){item, .differences = differences,
                                        .total = totals.by_differences[differences]});
    return LST_OK;
}

void lsti_scanned_free(scanned_t *scanned)
{
    vector_free(&scanned->items);
    vector_free(&scanned->totals.counts);
    vector_free(&scanned->places);
    vector_free(&scanned->found.places);
    vector_free(&scanned->found.items);
    lsti_pattern_free(&scanned->pattern);
    vector_free(&scanned->spelled);
    lsti_keys_free(&scanned->keys);
    lsti_motifs_free(&scanned->motifs);
    lsti_copies_free(&scanned->copies);
    lsti_windows_free(&scanned->windows);
}
