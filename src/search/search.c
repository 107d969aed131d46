/* The public calls that find, count and list whole patterns. */
#include "search/answer.h"

lst_status_t lst_find_batch(lst_workspace_t *workspace, const lst_query_t *patterns, size_t count,
                            lst_strand_t strand, lst_match_t *matches, lst_error_t *error)
{
    strands_t strands;
    TRY(lsti_choose_strands(workspace, strand, &strands, error));
    TRY(lsti_find_patterns(&workspace->finder, patterns, count, strands, matches, error));
    return lsti_report_trouble(workspace, error);
}

lst_status_t lst_find(lst_workspace_t *workspace, lst_query_t pattern, lst_strand_t strand,
                      lst_match_t *match, lst_error_t *error)
{
    return lst_find_batch(workspace, &pattern, 1, strand, match, error);
}

lst_status_t lst_list_hits(lst_workspace_t *workspace, const lst_match_t *matches, size_t count,
                           uint64_t max_hits, lst_listing_fn receive, void *context,
                           lst_error_t *error)
{
    return lsti_list_matches(&workspace->collector, matches, count,
                             (recipient_t){0, max_hits, receive, .context = context}, error);
}

lst_status_t lsti_read_request_for(const lst_index_t *index, const lst_search_options_t *options,
                                   request_t *request, lst_error_t *error)
{
    TRY(lsti_read_request(index->alphabet, index->name, options, request, error));
    return lsti_narrow_strands(index, &request->strands, error);
}

lst_status_t lst_index_plan(const lst_index_t *index, const lst_search_options_t *options,
                            uint64_t patterns, uint32_t threads, lst_plan_t *plan,
                            lst_error_t *error)
{
    request_t request;
    TRY(lsti_require(index, LST_CAN_SEARCH, "hits", error));
    TRY(lsti_read_request_for(index, options, &request, error));
    target_figures_t target = lsti_figures_of(index);
    TRY(lsti_clear_plan(plan, error));
    lsti_plan_batches(&target, &request, patterns, threads, plan);
    return LST_OK;
}

static lst_status_t answer(lst_workspace_t *workspace, const lst_query_t *patterns, size_t count,
                           const lst_search_options_t *options, answers_t answers,
                           lst_error_t *error)
{
    request_t request;
    TRY(lsti_read_request_for(index_in(workspace), options, &request, error));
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
