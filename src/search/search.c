/* Counting and listing a pattern's places. Each pattern takes one of four ways:
 *
 *     exact, and long enough for the index                     FastSearch, many patterns at once
 *     inexact, in a full or word index                         branching, unless a scan is cheaper
 *     inexact, with pieces long enough for a sparse index      looking those up
 *     any other                                                one scan for all of them */
#include "search/scan/first_hits.h"
#include "search/workspace.h"

#define NOT_SCANNED SIZE_MAX

/* Nanoseconds that a fast link adds to a scan. */
static const double LINK_COST = 60;

/* A part of a batch. */
typedef struct {
    request_t *request;
    const lst_query_t *patterns;
    size_t first, count;
    answers_t answers;
    size_t item, scanned; /* the pattern in hand, and its number among those scanned for */
} batch_t;

/* In a full index, all of a batch is scanned for or none. */
static lst_status_t weigh_scan(lst_workspace_t *workspace, double branching, lst_error_t *error)
{
    const lst_stats_t *stats = &workspace->search.index->stats;
    double positions = (double)stats->matchable, scan = positions * LEAST_SCAN_COST;
    if (scan < branching)
        TRY(lsti_cost_of_scan(workspace, positions, &scan, error));
    bool is_cheaper = scan + (double)stats->fast_links * LINK_COST < branching;
    if (workspace->way == WAY_CHEAPEST ? !is_cheaper : workspace->way == WAY_BRANCH)
        workspace->scanned.items.count = 0;
    return LST_OK;
}

static lst_status_t scan_if_needed(lst_workspace_t *workspace, const batch_t *batch,
                                   lst_error_t *error)
{
    const lst_index_t *index = workspace->search.index;
    scanned_t *scanned = &workspace->scanned;
    scanned->patterns = batch->patterns;
    scanned->request = batch->request;
    scanned->items.count = 0;
    bool is_full = !is_sparse(&index->tree), is_plain = is_exact(batch->request) && has_trie(index);
    double branching = 0;
    for (size_t item = 0; item < batch->count && !(is_full && is_plain); item++) {
        lst_query_t pattern = batch->patterns[item];
        if (pattern.length == 0 || (is_plain && pattern.length >= index->rule.length))
            continue;
        if (has_trie(index))
            TRY(lsti_prepare_pattern(workspace, pattern, batch->request, error));
        if (is_full)
            branching += lsti_cost_of_branching(workspace);
        else if (has_trie(index) && lsti_plan_lookups(workspace))
            continue;
        if (!vector_push(&scanned->items, item))
            return FAIL_MEMORY(error);
    }
    if (is_full && scanned->items.count > 0)
        TRY(weigh_scan(workspace, branching, error));
    if (holds_words(index) &&
        (scanned->items.count > 0 || batch->request->options.flags & LST_SEARCH_CIRCULAR))
        TRY(lsti_select_words(workspace, batch->request, error));
    return scanned->items.count > 0 ? lsti_scan_batch(workspace, batch->answers.totals, error)
                                    : LST_OK;
}

static void collect_hit(void *collector, size_t number, uint64_t place)
{
    (void)number;
    collect_place(collector, place);
}

static lst_status_t gather_within(lst_workspace_t *workspace, const batch_t *batch,
                                  lst_error_t *error)
{
    if (batch->scanned == NOT_SCANNED)
        return is_sparse(&workspace->search.index->tree) && lsti_plan_lookups(workspace)
                   ? lsti_look_up_pieces(workspace, error)
                   : lsti_branch(workspace, error);
    if (!batch->answers.totals)
        return lsti_replay_hits(workspace, batch->scanned, collect_hit, &workspace->collector,
                                error);
    workspace->collector.totals = workspace->scanned.totals.at[batch->scanned];
    return LST_OK;
}

static lst_status_t gather(lst_workspace_t *workspace, const void *source, lst_error_t *error)
{
    const batch_t *batch = source;
    if (workspace->pattern.length == 0)
        return LST_OK;
    TRY(gather_within(workspace, batch, error));
    if (batch->request->options.flags & LST_SEARCH_CIRCULAR)
        TRY(lsti_cross_origins(workspace, error));
    return lsti_report_trouble(workspace, error);
}

static lst_status_t gather_selected(lst_workspace_t *workspace, const void *source,
                                    lst_error_t *error)
{
    (void)source;
    for (size_t i = 0; i < workspace->scanned.best.count; i++)
        collect_place(&workspace->collector, workspace->scanned.best.at[i]);
    return lsti_report_trouble(workspace, error);
}

static recipient_t recipient_of(const batch_t *batch, uint64_t length)
{
    return (recipient_t){batch->first + batch->item, batch->request->options.max_hits,
                         batch->answers.receive, batch->answers.context, length};
}

static void put_totals(const batch_t *batch, size_t item, const tally_t *tally)
{
    unsigned classes = batch->answers.classes;
    uint64_t *totals = batch->answers.totals + (batch->first + item) * classes;
    for (unsigned mismatches = 0; mismatches < classes; mismatches++)
        totals[mismatches] = classes == 1 ? total_of(tally) : tally->by_mismatches[mismatches];
}

static lst_status_t answer_one(lst_workspace_t *workspace, const batch_t *batch, lst_error_t *error)
{
    TRY(lsti_prepare_pattern(workspace, batch->patterns[batch->item], batch->request, error));
    if (batch->answers.totals) {
        tally_t tally;
        TRY(lsti_count_gathered(workspace, gather, batch, &tally, error));
        put_totals(batch, batch->item, &tally);
        return LST_OK;
    }
    recipient_t recipient = recipient_of(batch, workspace->pattern.length);
    uint64_t most = recipient.max_hits;
    uint64_t scanned =
        batch->scanned != NOT_SCANNED ? total_of(&workspace->scanned.totals.at[batch->scanned]) : 0;
    if (!is_exact(batch->request) || most == 0 || scanned <= most)
        return lsti_list_gathered(workspace, gather, batch, 0, recipient, error);
    TRY(lsti_select_first(workspace, batch->scanned, most, error));
    return lsti_list_gathered(workspace, gather_selected, NULL, scanned - most, recipient, error);
}

/* Answers `count` exact patterns, from the one in hand on. */
static lst_status_t answer_exact(lst_workspace_t *workspace, const batch_t *batch, size_t count,
                                 lst_error_t *error)
{
    lst_match_t matches[MOST_INTERVALS];
    TRY(lst_find_batch(workspace, batch->patterns + batch->item, count,
                       batch->request->options.strand, matches, error));
    if (!batch->answers.totals)
        return lsti_list_matches(workspace, matches, count, recipient_of(batch, 0), error);
    for (size_t i = 0; i < count; i++)
        batch->answers.totals[batch->first + batch->item + i] = matches[i].count;
    return LST_OK;
}

static lst_status_t answer_part(lst_workspace_t *workspace, batch_t *batch, lst_error_t *error)
{
    const scanned_t *scanned = &workspace->scanned;
    bool is_plain = is_exact(batch->request) && has_trie(workspace->search.index);
    TRY(scan_if_needed(workspace, batch, error));
    batch->item = 0;
    for (size_t passed = 0, size; batch->item < batch->count; batch->item += size) {
        size_t next_scanned =
            passed < scanned->items.count ? scanned->items.at[passed] : batch->count;
        batch->scanned = batch->item == next_scanned ? passed++ : NOT_SCANNED;
        bool alone = batch->scanned != NOT_SCANNED || !is_plain;
        size = alone ? 1 : min_u64(next_scanned - batch->item, MOST_INTERVALS);
        TRY(alone ? answer_one(workspace, batch, error)
                  : answer_exact(workspace, batch, size, error));
    }
    return LST_OK;
}

lst_status_t lsti_answer(lst_workspace_t *workspace, const lst_query_t *patterns, size_t count,
                         const request_t *request, answers_t answers, lst_error_t *error)
{
    for (size_t first = 0; first < count; first += MOST_SCANNED) {
        request_t own = *request;
        batch_t batch = {&own, patterns + first, first, min_u64(count - first, MOST_SCANNED),
                         .answers = answers};
        TRY(answer_part(workspace, &batch, error));
    }
    return LST_OK;
}

static lst_status_t answer(lst_workspace_t *workspace, const lst_query_t *patterns, size_t count,
                           const lst_search_options_t *options, answers_t answers,
                           lst_error_t *error)
{
    const lst_index_t *index = workspace->search.index;
    request_t request;
    TRY(lsti_read_request(index->alphabet, index->name, options, &request, error));
    TRY(lsti_narrow_strands(index, &request.strands, error));
    if (answers.classes == 0)
        answers.classes = request.options.mismatches + 1;
    return lsti_answer(workspace, patterns, count, &request, answers, error);
}

lst_status_t lst_count_batch(lst_workspace_t *workspace, const lst_query_t *patterns, size_t count,
                             const lst_search_options_t *options, uint64_t *totals,
                             lst_error_t *error)
{
    return answer(workspace, patterns, count, options, (answers_t){.totals = totals, .classes = 1},
                  error);
}

lst_status_t lst_count_by_mismatches(lst_workspace_t *workspace, const lst_query_t *patterns,
                                     size_t count, const lst_search_options_t *options,
                                     uint64_t *totals, lst_error_t *error)
{
    return answer(workspace, patterns, count, options, (answers_t){.totals = totals}, error);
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
    return answer(workspace, patterns, count, options,
                  (answers_t){.receive = receive, .context = context}, error);
}

lst_status_t lst_search(lst_workspace_t *workspace, lst_query_t pattern,
                        const lst_search_options_t *options, lst_listing_fn receive, void *context,
                        lst_error_t *error)
{
    return lst_search_batch(workspace, &pattern, 1, options, receive, context, error);
}
