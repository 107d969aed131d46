/* Counting and listing the hits of a batch of patterns, each by the route that the planner names.
 */
#ifndef LSTRIE_SEARCH_ANSWER_H
#define LSTRIE_SEARCH_ANSWER_H

#include "search/workspace.h"

/* As for lst_search_batch; or if `totals` is given, a count of `classes` numbers for each pattern.
 */
typedef struct {
    uint64_t *totals;
    unsigned classes; /* 1, or one for each number of mismatches */
    lst_listing_fn receive;
    /* In place of `receive`: given each pattern's search in turn, to run into a sink of its own. */
    lst_status_t (*gather)(void *context, hit_source_t source, lst_error_t *error);
    void *context;
    /* For a part of a stream, as in scan_order_t. */
    const owned_t *owned;
    uint64_t whole_length;
} answers_t;

/* The caller's options as a request to this index. */
lst_status_t lsti_read_request_for(const lst_index_t *index, const lst_search_options_t *options,
                                   request_t *request, lst_error_t *error);

lst_status_t lsti_answer(lst_workspace_t *workspace, const lst_query_t *patterns, size_t count,
                         const request_t *request, answers_t answers, lst_error_t *error);

#endif
