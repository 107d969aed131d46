#include "search/scan/scanned.h"

#include "base/sort.h"
#include "search/workspace.h"

static lst_status_t add_patterns(lst_workspace_t *workspace, size_t first, size_t end,
                                 lst_error_t *error)
{
    scanned_t *scanned = &workspace->scanned;
    scanned->has_all_keys = false;
    lsti_keys_clear(&scanned->keys, workspace->queries.alphabet,
                    scanned->request->options.mismatches);
    for (size_t number = end; number-- > first;) {
        TRY(lsti_prepare_pattern(workspace, scanned->patterns[scanned->items.at[number]],
                                 scanned->request, error));
        if (!lsti_keys_add(&scanned->keys, number, &workspace->pattern))
            return FAIL_MEMORY(error);
    }
    return LST_OK;
}

lst_status_t lsti_cost_of_scan(lst_workspace_t *workspace, double positions, double *cost,
                               lst_error_t *error)
{
    TRY(add_patterns(workspace, 0, workspace->scanned.items.count, error));
    *cost = lsti_keys_plan(&workspace->scanned.keys, positions);
    return LST_OK;
}

static lst_status_t scan_for(lst_workspace_t *workspace, size_t first, size_t end, found_fn found,
                             void *context, lst_error_t *error)
{
    const lst_index_t *index = workspace->search.index;
    scanned_t *scanned = &workspace->scanned;
    bool are_reused = scanned->stream_length > 0 && end - first == scanned->items.count;
    if (!are_reused || !scanned->has_all_keys) {
        TRY(add_patterns(workspace, first, end, error));
        lsti_keys_plan(&scanned->keys,
                       are_reused ? scanned->stream_length : (double)index->stats.matchable);
        if (!lsti_keys_fill(&scanned->keys))
            return FAIL_MEMORY(error);
        scanned->has_all_keys = are_reused;
    }
    scan_t scan = {index, &scanned->keys, scanned->request, &workspace->periods, &scanned->window,
                   found, context};
    return lsti_scan(&scan, error);
}

/* The second half of the capacity is the sort's spare room. */
static void keep_hit(void *context, size_t number, uint64_t place)
{
    scanned_t *scanned = context;
    size_t count = scanned->hits.count;
    scanned->overflowed |= count == scanned->limit;
    if (scanned->overflowed)
        return;
    if (vector_reserve(&scanned->hits, 2 * count + 2))
        scanned->hits.at[scanned->hits.count++] = (uint64_t)number << PLACE_WIDTH | place;
    else
        scanned->overflowed = scanned->out_of_memory = true;
}

static void count_hit(void *context, size_t number, uint64_t place)
{
    scanned_t *scanned = context;
    scanned->totals.at[number].by_mismatches[mismatches_at(place)]++;
    keep_hit(scanned, number, place);
}

static lst_status_t scan_and_keep(lst_workspace_t *workspace, size_t first, size_t end,
                                  found_fn found, lst_error_t *error)
{
    scanned_t *scanned = &workspace->scanned;
    scanned->hits.count = scanned->first = scanned->end = 0;
    scanned->overflowed = scanned->out_of_memory = false;
    TRY(scan_for(workspace, first, end, found, scanned, error));
    if (scanned->out_of_memory)
        return FAIL_MEMORY(error);
    if (scanned->overflowed)
        return LST_OK;
    if (scanned->hits.count > 1)
        lsti_sort_numbers(scanned->hits.at, scanned->hits.at + scanned->hits.count,
                          scanned->hits.count, PLACE_WIDTH);
    scanned->first = first;
    scanned->end = end;
    return LST_OK;
}

lst_status_t lsti_scan_batch(lst_workspace_t *workspace, bool counts_only, lst_error_t *error)
{
    scanned_t *scanned = &workspace->scanned;
    if (!vector_resize(&scanned->totals, scanned->items.count))
        return FAIL_MEMORY(error);
    memset(scanned->totals.at, 0, vector_bytes(&scanned->totals));
    scanned->limit = counts_only ? 0 : lsti_collector_limit(workspace);
    return scan_and_keep(workspace, 0, scanned->items.count, count_hit, error);
}

lst_status_t lsti_replay_hits(lst_workspace_t *workspace, size_t number, found_fn found,
                              void *context, lst_error_t *error)
{
    scanned_t *scanned = &workspace->scanned;
    if (total_of(&scanned->totals.at[number]) == 0)
        return LST_OK;
    if (total_of(&scanned->totals.at[number]) > scanned->limit)
        return scan_for(workspace, number, number + 1, found, context, error);
    if (number < scanned->first || number >= scanned->end) {
        size_t end = number;
        for (uint64_t room = scanned->limit;
             end < scanned->items.count && total_of(&scanned->totals.at[end]) <= room;)
            room -= total_of(&scanned->totals.at[end++]);
        TRY(scan_and_keep(workspace, number, end, keep_hit, error));
    }
    size_t first = 0;
    for (size_t high = scanned->hits.count; first < high;) {
        size_t middle = (first + high) / 2;
        if (scanned->hits.at[middle] >> PLACE_WIDTH < number)
            first = middle + 1;
        else
            high = middle;
    }
    for (; first < scanned->hits.count && scanned->hits.at[first] >> PLACE_WIDTH == number; first++)
        found(context, number, low_bits(scanned->hits.at[first], PLACE_WIDTH));
    return LST_OK;
}

void lsti_scanned_free(scanned_t *scanned)
{
    vector_free(&scanned->items);
    vector_free(&scanned->totals);
    vector_free(&scanned->hits);
    vector_free(&scanned->best);
    vector_free(&scanned->window);
    lsti_keys_free(&scanned->keys);
}
