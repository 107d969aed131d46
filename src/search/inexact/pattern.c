#include "search/inexact/pattern.h"

#include "search/workspace.h"

lst_status_t lsti_read_request(const lst_workspace_t *workspace, const lst_search_options_t *given,
                               request_t *request, lst_error_t *error)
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

lst_status_t lsti_prepare_pattern(lst_workspace_t *workspace, lst_query_t pattern,
                                  const request_t *request, lst_error_t *error)
{
    branching_t *branching = &workspace->branching;
    TRY(lsti_check_query(pattern, error));
    if (!vector_reserve(&branching->allowed, request->strands.end * pattern.length))
        return FAIL_MEMORY(error);
    branching->length = (uint32_t)pattern.length;
    branching->id = new_side_id(&workspace->periods);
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
