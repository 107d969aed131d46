/* Patterns are answered in order. Those that share a scan have it before the first of them:
 *
 *     pattern    0       1     2     3       4
 *     route      scan    fast  fast  scan    look up
 *     engine     one scan for 0 and 3, whose hits wait; one call of FastSearch for 1 and 2; ...
 *
 * Hits across an origin come from a scan of their own, whatever the route. */
#include "search/answer.h"

#include "search/locate.h"

/* One batch on its way. */
typedef struct {
    lst_workspace_t *workspace;
    request_t request;
    pattern_batch_t batch;
    verifier_t verifier;
    answers_t answers;
    size_t first;             /* the batch's place among all the caller's patterns */
    size_t item;              /* the pattern in hand */
    const lst_match_t *match; /* what FastSearch found for it */
} answering_t;

static route_t route_of(const answering_t *job, size_t item)
{
    return (route_t)job->workspace->planner.routes.at[item];
}

static bool is_circular(const answering_t *job)
{
    return job->request.options.flags & LST_SEARCH_CIRCULAR;
}

/* Hits that do not come from the leaves of a word index must be checked for starting a word. */
static lst_status_t select_words(answering_t *job, lst_error_t *error)
{
    const lst_index_t *index = job->verifier.index;
    pages_t *starts = &job->workspace->word_starts;
    uint64_t last = index->header.positions - 1;
    if (index->kind->has_word_starts && !starts->at) {
        if (!lsti_pages_reserve(starts, last / 8 + sizeof(uint64_t)))
            return FAIL_MEMORY(error);
        for (uint64_t rank = 0; rank < index->tree.leaf_count; rank++)
            set_bit(starts->at, min_u64(leaf_position(&index->tree, rank), last));
    }
    job->request.word_starts = starts->at;
    return LST_OK;
}

/* For the patterns from the one in hand on. */
static lst_status_t scan(answering_t *job, scanned_t *scanned, const uint8_t *routes,
                         lst_error_t *error)
{
    lst_workspace_t *workspace = job->workspace;
    TRY(select_words(job, error));
    size_t limit = job->answers.totals ? 0 : lsti_collector_limit(&workspace->collector);
    return lsti_scan_batch(scanned,
                           (scan_order_t){&job->verifier, &workspace->ranking, job->batch,
                                          job->item, routes, limit, job->answers.owned,
                                          job->answers.whole_length},
                           error);
}

static lst_status_t scan_runs_if_routed(answering_t *job, lst_error_t *error)
{
    const uint8_t *routes = job->workspace->planner.routes.at;
    return memchr(routes + job->item, ROUTE_SCAN, job->batch.count - job->item)
               ? scan(job, &job->workspace->runs, routes, error)
               : LST_OK;
}

static void plan_cuts(const answering_t *job, route_t route, cut_t cuts[STRANDS])
{
    lst_workspace_t *workspace = job->workspace;
    for (unsigned strand = job->request.strands.first; strand < job->request.strands.end; strand++)
        cuts[strand] =
            lsti_plan_cut(&workspace->planner, route, sets_on(&workspace->pattern, strand));
}

/* With gaps, all of a pattern's candidates are held at once. If they are too many for that, they
 * would also cost more than a scan. */
static lst_status_t mark_candidates(answering_t *job, lst_error_t *error)
{
    lst_workspace_t *workspace = job->workspace;
    cut_t cuts[STRANDS];
    plan_cuts(job, ROUTE_LOOK_UP, cuts);
    bool fits;
    TRY(lsti_mark_keys(&workspace->lookups, &workspace->finder, &job->verifier, &workspace->pattern,
                       cuts, lsti_collector_limit(&workspace->collector), &fits, error));
    if (fits)
        return LST_OK;
    lsti_turn_to_scan(&workspace->planner, job->item);
    return scan_runs_if_routed(job, error);
}

static lst_status_t ask_trie(answering_t *job, route_t route, sink_t *sink, lst_error_t *error)
{
    lst_workspace_t *workspace = job->workspace;
    const pattern_t *pattern = &workspace->pattern;
    cut_t cuts[STRANDS];
    plan_cuts(job, route, cuts);
    return route == ROUTE_BRANCH ? lsti_branch(&workspace->branching, &workspace->finder.search,
                                               &job->verifier, pattern, cuts, sink, error)
                                 : lsti_look_up_keys(&workspace->lookups, &workspace->finder,
                                                     &job->verifier, pattern, cuts, sink, error);
}

static void hand_over_match(const answering_t *job, sink_t *sink)
{
    occurrences_t occurrences;
    start_occurrences(&occurrences, job->verifier.index, job->match);
    sink->take(sink, &(hit_group_t){.total = job->match->count});
    for (uint64_t number = 0; !sink->counts_only && number < job->match->count; number++)
        take_place(sink, 0, place_of(&occurrences, number));
}

/* A hit source for the pattern in hand. */
static lst_status_t find_hits(const void *context, sink_t *sink, lst_error_t *error)
{
    answering_t *job = *(answering_t *const *)context;
    lst_workspace_t *workspace = job->workspace;
    route_t route = route_of(job, job->item);
    if (route == ROUTE_FAST_SEARCH)
        hand_over_match(job, sink);
    else if (route == ROUTE_SCAN)
        TRY(lsti_replay_hits(&workspace->runs, job->item, sink, error));
    else if (route == ROUTE_LOOK_UP && has_gaps(&job->request))
        lsti_report_marked(&workspace->lookups, &job->verifier, &workspace->pattern, sink);
    else if (route != ROUTE_NONE)
        TRY(ask_trie(job, route, sink, error));
    if (is_circular(job))
        TRY(lsti_replay_hits(&workspace->origins, job->item, sink, error));
    return lsti_report_trouble(workspace, error);
}

static lst_status_t replay_ranking(const void *ranking, sink_t *sink, lst_error_t *error)
{
    (void)error;
    lsti_replay_ranking(ranking, sink);
    return LST_OK;
}

static recipient_t recipient_of(const answering_t *job, uint64_t length)
{
    return (recipient_t){job->first + job->item,
                         job->request.options.max_hits,
                         job->answers.receive,
                         job->answers.context,
                         length,
                         has_gaps(&job->request) ||
                             (!job->request.is_plain && is_flexible(&job->workspace->pattern))};
}

static lst_status_t count_one(answering_t *job, lst_error_t *error)
{
    unsigned classes = job->answers.classes;
    uint64_t *totals = job->answers.totals + (job->first + job->item) * classes;
    tally_t tally;
    TRY(lsti_count_hits(&job->workspace->collector, (hit_source_t){find_hits, &job}, &tally,
                        error));
    memset(totals, 0, classes * sizeof *totals);
    for (unsigned differences = 0; differences < tally.classes; differences++)
        totals[classes == 1 ? 0 : differences] += tally.by_differences[differences];
    return LST_OK;
}

static lst_status_t list_one(answering_t *job, uint64_t length, lst_error_t *error)
{
    lst_workspace_t *workspace = job->workspace;
    recipient_t recipient = recipient_of(job, length);
    hit_source_t source = {find_hits, &job};
    if (ranks_by_text(&job->request) && route_of(job, job->item) == ROUTE_SCAN &&
        total_of(tally_of(&workspace->runs.totals, job->item)) > recipient.max_hits) {
        TRY(lsti_begin_ranking(&workspace->ranking, recipient.max_hits, error));
        TRY(find_hits(&job, &workspace->ranking.sink, error));
        TRY(lsti_end_ranking(&workspace->ranking, error));
        TRY(lsti_report_trouble(workspace, error));
        source = (hit_source_t){replay_ranking, &workspace->ranking};
    }
    return lsti_list_hits(&workspace->collector, source, recipient, error);
}

static lst_status_t deliver_one(answering_t *job, uint64_t length, lst_error_t *error)
{
    if (job->answers.gather)
        return job->answers.gather(job->answers.context, (hit_source_t){find_hits, &job}, error);
    return job->answers.totals ? count_one(job, error) : list_one(job, length, error);
}

static lst_status_t answer_one(answering_t *job, lst_error_t *error)
{
    lst_workspace_t *workspace = job->workspace;
    bool turned = false;
    if (job->verifier.candidates > 0 && route_of(job, job->item) != ROUTE_SCAN)
        TRY(lsti_review_routes(&workspace->planner, job->batch, job->item, job->verifier.candidates,
                               &turned, error));
    if (turned)
        TRY(scan_runs_if_routed(job, error));
    TRY(lsti_prepare_pattern(&workspace->pattern, job->batch.patterns[job->item], &job->request,
                             &workspace->periods, error));
    if (has_gaps(&job->request) && route_of(job, job->item) == ROUTE_LOOK_UP)
        TRY(mark_candidates(job, error));
    TRY(deliver_one(job, workspace->pattern.length, error));
    job->item++;
    return LST_OK;
}

/* Takes as many patterns in a row as one call of FastSearch can. */
static lst_status_t answer_exact(answering_t *job, lst_error_t *error)
{
    lst_workspace_t *workspace = job->workspace;
    size_t count = 1, most = min_u64(job->batch.count - job->item, MOST_INTERVALS);
    while (count < most && route_of(job, job->item + count) == ROUTE_FAST_SEARCH)
        count++;
    lst_match_t matches[MOST_INTERVALS];
    TRY(lsti_find_patterns(&workspace->finder, job->batch.patterns + job->item, count,
                           job->request.strands, matches, error));
    TRY(lsti_report_trouble(workspace, error));
    bool one_by_one = is_circular(job) || job->answers.gather;
    for (size_t i = 0; one_by_one && i < count; i++, job->item++) {
        job->match = &matches[i];
        lst_status_t status = deliver_one(job, matches[i].end, error);
        job->match = NULL;
        TRY(status);
    }
    if (one_by_one)
        return LST_OK;
    if (!job->answers.totals)
        TRY(lsti_list_matches(&workspace->collector, matches, count, recipient_of(job, 0), error));
    for (size_t i = 0; job->answers.totals && i < count; i++)
        job->answers.totals[job->first + job->item + i] = matches[i].count;
    job->item += count;
    return LST_OK;
}

static lst_status_t answer_batch(answering_t *job, lst_error_t *error)
{
    TRY(lsti_plan_routes(&job->workspace->planner, job->batch, error));
    TRY(scan_runs_if_routed(job, error));
    if (is_circular(job))
        TRY(scan(job, &job->workspace->origins, NULL, error));
    while (job->item < job->batch.count)
        TRY(route_of(job, job->item) == ROUTE_FAST_SEARCH ? answer_exact(job, error)
                                                          : answer_one(job, error));
    return LST_OK;
}

lst_status_t lsti_answer(lst_workspace_t *workspace, const lst_query_t *patterns, size_t count,
                         const request_t *request, answers_t answers, lst_error_t *error)
{
    if (has_gaps(request) && !workspace->band && !(workspace->band = malloc(sizeof(band_t))))
        return FAIL_MEMORY(error);
    if (count > MOST_PLANNED) /* the tables serve one batch */
        answers.whole_length = 0;
    for (size_t first = 0; first < count; first += MOST_PLANNED) {
        answering_t job = {workspace, *request, .answers = answers, .first = first};
        job.batch =
            (pattern_batch_t){&job.request, patterns + first, min_u64(count - first, MOST_PLANNED)};
        job.verifier = (verifier_t){index_in(workspace), &job.request, &workspace->periods, 0,
                                    workspace->band};
        TRY(answer_batch(&job, error));
    }
    return LST_OK;
}
