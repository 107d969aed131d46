#include "search/scan/scanned.h"

#include "base/sort.h"
#include "search/workspace.h"

static lst_status_t scan_for(lst_workspace_t *workspace, size_t first, size_t end, found_fn found,
                             void *context, lst_error_t *error)
{
    const tape_t *tape = &workspace->search.index->tape;
    const branching_t *branching = &workspace->branching;
    scanned_t *scanned = &workspace->scanned;
    scanner_t *scanner = &scanned->scanner;
    lsti_scanner_clear(scanner, workspace->search.index->alphabet,
                       scanned->request->options.mismatches);
    for (size_t number = end; number-- > first;) {
        TRY(lsti_prepare_pattern(workspace, scanned->patterns[scanned->items.at[number]],
                                 scanned->request, error));
        for (unsigned strand = branching->first_strand; strand < branching->end_strand; strand++)
            if (!lsti_scanner_add(scanner, number, strand,
                                  branching->allowed.at + (size_t)strand * branching->length,
                                  branching->length))
                return FAIL_MEMORY(error);
    }
    if (!lsti_scanner_prepare(scanner))
        return FAIL_MEMORY(error);
    for (uint64_t number = 0, reached = 0; number < tape->segment_count; number++) {
        segment_t segment = read_segment(tape, number);
        if (segment.start != reached || segment.end < segment.start ||
            segment.end > tape->positions)
            return FAIL_DAMAGED(error, workspace->search.index, "the tape contradicts itself");
        if (segment.kind == SEGMENT_LABELS)
            lsti_scan(scanner, tape->symbols, segment.start, segment.end, found, context);
        reached = segment.end;
    }
    workspace->search.steps += scanner->steps;
    scanner->steps = 0;
    return LST_OK;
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
    scanned->totals.at[number]++;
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
    if (scanned->totals.at[number] == 0)
        return LST_OK;
    if (scanned->totals.at[number] > scanned->limit)
        return scan_for(workspace, number, number + 1, found, context, error);
    if (number < scanned->first || number >= scanned->end) {
        size_t end = number;
        for (uint64_t room = scanned->limit;
             end < scanned->items.count && scanned->totals.at[end] <= room;)
            room -= scanned->totals.at[end++];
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
    lsti_scanner_free(&scanned->scanner);
}
