/* Counting and listing a pattern's places, exactly or with the options of an inexact search. */
#include "search/workspace.h"

typedef struct {
    lst_search_options_t options;
    strands_t strands;
} request_t;

static lst_status_t read_request(const lst_workspace_t *workspace,
                                 const lst_search_options_t *given, request_t *request,
                                 lst_error_t *error)
{
    const lst_search_options_t *options = &request->options;
    const lst_index_t *index = workspace->search.index;
    TRY(lsti_read_options(&request->options, sizeof request->options, given, error));
    if (options->mismatches > LST_MAX_MISMATCHES)
        return FAIL(error, LST_ERR_ARGUMENT, "at most %d mismatches are allowed",
                    LST_MAX_MISMATCHES);
    if (options->flags & ~(uint64_t)(LST_SEARCH_DEGENERATE | LST_SEARCH_CIRCULAR | LST_SEARCH_IL))
        return FAIL(error, LST_ERR_VERSION, "a search flag is set that only a newer lstrie knows");
    if (options->flags & LST_SEARCH_IL && is_dna(index->alphabet))
        return FAIL(error, LST_ERR_ARGUMENT, "%s holds DNA, and I and L are residues", index->name);
    return lsti_choose_strands(workspace, options->strand, &request->strands, error);
}

static bool is_exact(const request_t *request)
{
    return request->options.mismatches == 0 && request->options.flags == 0;
}

static uint32_t symbols_of(const queries_t *queries, uint8_t letter, uint64_t flags)
{
    uint32_t symbols = 1U << queries->codes[letter] >> 1;
    if (symbols == 0 && flags & LST_SEARCH_DEGENERATE)
        symbols = lsti_degenerate_symbols(queries->alphabet, letter);
    if (flags & LST_SEARCH_IL) {
        uint32_t either = 1U << (queries->codes['I'] - 1) | 1U << (queries->codes['L'] - 1);
        symbols |= symbols & either ? either : 0;
    }
    return symbols;
}

static uint32_t complements(uint32_t bases)
{
    return (bases & 1) << 3 | (bases & 2) << 1 | (bases & 4) >> 1 | (bases & 8) >> 3;
}

static lst_status_t prepare_pattern(lst_workspace_t *workspace, lst_query_t pattern,
                                    const request_t *request, lst_error_t *error)
{
    branching_t *branching = &workspace->branching;
    TRY(lsti_check_query(pattern, error));
    if (!vector_reserve(&branching->allowed, request->strands.end * pattern.length))
        return FAIL_MEMORY(error);
    branching->length = (uint32_t)pattern.length;
    branching->most_mismatches = request->options.mismatches;
    branching->first_strand = request->strands.first;
    branching->end_strand = request->strands.end;
    for (size_t i = 0; i < pattern.length; i++) {
        uint32_t symbols = symbols_of(&workspace->queries, ((const uint8_t *)pattern.symbols)[i],
                                      request->options.flags);
        branching->allowed.at[i] = symbols;
        if (request->strands.end > REVERSE)
            branching->allowed.at[2 * pattern.length - 1 - i] = complements(symbols);
    }
    return LST_OK;
}

static lst_status_t gather_inexact(lst_workspace_t *workspace, const void *source,
                                   lst_error_t *error)
{
    const request_t *request = source;
    if (workspace->branching.length == 0)
        return LST_OK;
    TRY(lsti_branch(workspace, error));
    return request->options.flags & LST_SEARCH_CIRCULAR ? lsti_cross_origins(workspace, error)
                                                        : LST_OK;
}

lst_status_t lst_count_batch(lst_workspace_t *workspace, const lst_query_t *patterns, size_t count,
                             const lst_search_options_t *options, uint64_t *totals,
                             lst_error_t *error)
{
    request_t request;
    TRY(read_request(workspace, options, &request, error));
    for (size_t i = 0; !is_exact(&request) && i < count; i++) {
        TRY(prepare_pattern(workspace, patterns[i], &request, error));
        TRY(lsti_count_gathered(workspace, gather_inexact, &request, &totals[i], error));
    }
    for (size_t first = 0; is_exact(&request) && first < count; first += MOST_INTERVALS) {
        lst_match_t matches[MOST_INTERVALS];
        size_t size = min_u64(count - first, MOST_INTERVALS);
        TRY(lst_find_batch(workspace, patterns + first, size, request.options.strand, matches,
                           error));
        for (size_t i = 0; i < size; i++)
            totals[first + i] = matches[i].count;
    }
    return LST_OK;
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
    request_t request;
    TRY(read_request(workspace, options, &request, error));
    if (!receive)
        return FAIL(error, LST_ERR_ARGUMENT, "a search needs a function to receive its hits");
    recipient_t to = {0, request.options.max_hits, receive, context};
    for (; !is_exact(&request) && to.item < count; to.item++) {
        TRY(prepare_pattern(workspace, patterns[to.item], &request, error));
        TRY(lsti_list_gathered(workspace, gather_inexact, &request, to, error));
    }
    for (; is_exact(&request) && to.item < count; to.item += MOST_INTERVALS) {
        lst_match_t matches[MOST_INTERVALS];
        size_t size = min_u64(count - to.item, MOST_INTERVALS);
        TRY(lst_find_batch(workspace, patterns + to.item, size, request.options.strand, matches,
                           error));
        TRY(lsti_list_matches(workspace, matches, size, to, error));
    }
    return LST_OK;
}

lst_status_t lst_search(lst_workspace_t *workspace, lst_query_t pattern,
                        const lst_search_options_t *options, lst_listing_fn receive, void *context,
                        lst_error_t *error)
{
    return lst_search_batch(workspace, &pattern, 1, options, receive, context, error);
}
