/* What a search is asked for, and its patterns as the sets of symbols that each position allows. */
#ifndef LSTRIE_SEARCH_INEXACT_PATTERN_H
#define LSTRIE_SEARCH_INEXACT_PATTERN_H

#include <lstrie/search.h>
#include <stdbool.h>

#include "search/packed_queries.h"

typedef struct {
    lst_search_options_t options;
    strands_t strands;
} request_t;

static inline bool is_exact(const request_t *request)
{
    return request->options.mismatches == 0 && request->options.flags == 0;
}

lst_status_t lsti_read_request(const lst_workspace_t *workspace, const lst_search_options_t *given,
                               request_t *request, lst_error_t *error);

/* Makes `pattern` the workspace's inexact pattern. */
lst_status_t lsti_prepare_pattern(lst_workspace_t *workspace, lst_query_t pattern,
                                  const request_t *request, lst_error_t *error);

#endif
