/* Counting and listing a pattern's places. Each pattern takes one of four ways:
 *
 *     exact, and long enough for the index      FastSearch, many patterns at once
 *     inexact, in a full index                  branching
 *     inexact, with pieces that are long enough  looking those up
 *     any other, in a sparse index              one scan for all of them */
#include "search/scan/first_hits.h"
#include "search/workspace.h"

#define NOT_SCANNED SIZE_MAX

/* A part of a batch, and where its answers go: to `totals`, or if that is NULL, to `recipient`. */
typedef struct {
    request_t request;
    const lst_query_t *patterns;
    size_t count;
    uint64_t *totals;
    recipient_t recipient;
    size_t item, scanned; /* the pattern in hand, and its number among those scanned for */
} batch_t;

static lst_status_t scan_if_needed(lst_workspace_t *workspace, const batch_t *batch,
                                   lst_error_t *error)
{
    const lst_index_t *index = workspace->search.index;
    scanned_t *scanned = &workspace->scanned;
    scanned->patterns = batch->patterns;
    scanned->request = &batch->request;
    scanned->items.count = 0;
    for (size_t item = 0; is_sparse(&index->tree) && item < batch->count; item++) {
        lst_query_t pattern = batch->patterns[item];
        if (pattern.length == 0 ||
            (is_exact(&batch->request) && pattern.length >= index->rule.length))
            continue;
        TRY(lsti_prepare_pattern(workspace, pattern, &batch->request, error));
        if (!lsti_plan_lookups(workspace) && !vector_push(&scanned->items, item))
            return FAIL_MEMORY(error);
    }
    return scanned->items.count > 0 ? lsti_scan_batch(workspace, batch->totals, error) : LST_OK;
}

static void collect_hit(void *collector, size_t number, uint64_t place)
{
    (void)number;
    collect_place(collector, place);
}

static lst_status_t gather_within(lst_workspace_t *workspace, const batch_t *batch,
                                  lst_error_t *error)
{
    if (batch->scanned != NOT_SCANNED) /* a count has the total already */
        return batch->totals ? LST_OK
                             : lsti_replay_hits(workspace, batch->scanned, collect_hit,
                                                &workspace->collector, error);
    if (is_sparse(&workspace->search.index->tree) && lsti_plan_lookups(workspace))
        return lsti_look_up_pieces(workspace, error);
    return lsti_branch(workspace, error);
}

static lst_status_t gather(lst_workspace_t *workspace, const void *source, lst_error_t *error)
{
    const batch_t *batch = source;
    if (workspace->branching.length == 0)
        return LST_OK;
    TRY(gather_within(workspace, batch, error));
    if (batch->request.options.flags & LST_SEARCH_CIRCULAR)
        TRY(lsti_cross_origins(workspace, error));
    return lsti_report_trouble(workspace, error);
}

static lst_status_t gather_selected(lst_workspace_t *workspace, const void *source,
                                    lst_error_t *error)
{
    (void)source, (void)error;
    for (size_t i = 0; i < workspace->scanned.best.count; i++)
        collect_place(&workspace->collector, workspace->scanned.best.at[i]);
    return LST_OK;
}

static recipient_t recipient_of(const batch_t *batch)
{
    recipient_t recipient = batch->recipient;
    recipient.item += batch->item;
    return recipient;
}

static lst_status_t answer_one(lst_workspace_t *workspace, const batch_t *batch, lst_error_t *error)
{
    uint64_t scanned =
        batch->scanned != NOT_SCANNED ? workspace->scanned.totals.at[batch->scanned] : 0;
    uint64_t most = batch->recipient.max_hits;
    TRY(lsti_prepare_pattern(workspace, batch->patterns[batch->item], &batch->request, error));
    if (batch->totals) {
        TRY(lsti_count_gathered(workspace, gather, batch, &batch->totals[batch->item], error));
        batch->totals[batch->item] += scanned;
        return LST_OK;
    }
    if (!is_exact(&batch->request) || most == 0 || scanned <= most)
        return lsti_list_gathered(workspace, gather, batch, 0, recipient_of(batch), error);
    TRY(lsti_select_first(workspace, batch->scanned, most, error));
    return lsti_list_gathered(workspace, gather_selected, NULL, scanned - most, recipient_of(batch),
                              error);
}

/* Answers `count` exact patterns, from the one in hand on. */
static lst_status_t answer_exact(lst_workspace_t *workspace, const batch_t *batch, size_t count,
                                 lst_error_t *error)
{
    lst_match_t matches[MOST_INTERVALS];
    TRY(lst_find_batch(workspace, batch->patterns + batch->item, count,
                       batch->request.options.strand, matches, error));
    for (size_t i = 0; batch->totals && i < count; i++)
        batch->totals[batch->item + i] = matches[i].count;
    return batch->totals ? LST_OK
                         : lsti_list_matches(workspace, matches, count, recipient_of(batch), error);
}

static lst_status_t answer_part(lst_workspace_t *workspace, batch_t *batch, lst_error_t *error)
{
    const scanned_t *scanned = &workspace->scanned;
    TRY(scan_if_needed(workspace, batch, error));
    batch->item = 0;
    for (size_t passed = 0, size; batch->item < batch->count; batch->item += size) {
        size_t next_scanned =
            passed < scanned->items.count ? scanned->items.at[passed] : batch->count;
        batch->scanned = batch->item == next_scanned ? passed++ : NOT_SCANNED;
        bool alone = batch->scanned != NOT_SCANNED || !is_exact(&batch->request);
        size = alone ? 1 : min_u64(next_scanned - batch->item, MOST_INTERVALS);
        TRY(alone ? answer_one(workspace, batch, error)
                  : answer_exact(workspace, batch, size, error));
    }
    return LST_OK;
}

static lst_status_t answer(lst_workspace_t *workspace, batch_t *batch, size_t count,
                           const lst_search_options_t *options, lst_error_t *error)
{
    TRY(lsti_read_request(workspace, options, &batch->request, error));
    batch->recipient.max_hits = batch->request.options.max_hits;
    for (; count > 0; count -= batch->count) {
        batch->count = min_u64(count, MOST_SCANNED);
        TRY(answer_part(workspace, batch, error));
        batch->patterns += batch->count;
        batch->recipient.item += batch->count;
        if (batch->totals)
            batch->totals += batch->count;
    }
    return LST_OK;
}

lst_status_t lst_count_batch(lst_workspace_t *workspace, const lst_query_t *patterns, size_t count,
                             const lst_search_options_t *options, uint64_t *totals,
                             lst_error_t *error)
{
    batch_t batch = {.patterns = patterns};
    batch.totals = totals;
    return answer(workspace, &batch, count, options, error);
}

lst_status_t lst_count(lst_workspace_t *workspace, lst_query_t pattern,
                       const lst_search_options_t *options, uint64_t *total, lst_error_t *error)
{
    return lst_count_batch(workspace, &pattern, 1, options, total, error);
}

lst_status_t lst_search_batch(lst_workspace_t *workspace, const lst_query_t *patterns, size_t count,
                              const lst_search_options_t *options, lst_listing_fn receive,
                              void *context, lst_error_t *error)
{
    if (!receive)
        return FAIL(error, LST_ERR_ARGUMENT, "a search needs a function to receive its hits");
    batch_t batch = {.patterns = patterns, .recipient = {.receive = receive, .context = context}};
    return answer(workspace, &batch, count, options, error);
}

lst_status_t lst_search(lst_workspace_t *workspace, lst_query_t pattern,
                        const lst_search_options_t *options, lst_listing_fn receive, void *context,
                        lst_error_t *error)
{
    return lst_search_batch(workspace, &pattern, 1, options, receive, context, error);
}
