#include "search/workspace.h"

lst_status_t lst_workspace_new(const lst_index_t *index, lst_workspace_t **workspace,
                               lst_error_t *error)
{
    *workspace = NULL;
    if (!index)
        return FAIL(error, LST_ERR_ARGUMENT, "a workspace needs an index");
    if (index->stats.kind == LST_INDEX_NAMES)
        return FAIL(error, LST_ERR_ARGUMENT, "only the names of the sequences were kept");
    lst_workspace_t *made = calloc(1, sizeof *made);
    if (!made)
        return FAIL_MEMORY(error);
    made->search.index = index;
    made->queries.alphabet = index->alphabet;
    lsti_query_codes(index->alphabet, made->queries.codes);
    *workspace = made;
    return LST_OK;
}

void lst_workspace_free(lst_workspace_t *workspace)
{
    if (!workspace)
        return;
    if (workspace->seeder)
        workspace->free_seeder(workspace->seeder);
    vector_free(&workspace->queries.symbols);
    vector_free(&workspace->queries.packed);
    vector_free(&workspace->queries.runs);
    vector_free(&workspace->collector.places);
    vector_free(&workspace->pattern.allowed);
    vector_free(&workspace->branching.stack);
    vector_free(&workspace->branching.factor_at);
    vector_free(&workspace->junction);
    vector_free(&workspace->lookups.letters);
    for (size_t i = 0; i < 2 * (size_t)STRANDS; i++)
        vector_free(&workspace->sites[i]);
    lsti_scanned_free(&workspace->scanned);
    lsti_periods_free(&workspace->periods);
    lsti_pages_free(&workspace->word_starts);
    free(workspace);
}

uint64_t lst_workspace_steps(const lst_workspace_t *workspace)
{
    return workspace->search.steps + workspace->periods.steps;
}

lst_status_t lsti_narrow_strands(const lst_index_t *index, strands_t *strands, lst_error_t *error)
{
    if (holds_words(index) && strands->first == REVERSE)
        return FAIL_WORDS(error, index, "hits on the - strand");
    if (holds_words(index))
        strands->end = REVERSE;
    return LST_OK;
}

static bool is_word_start(const lst_index_t *index, const void *starts, uint64_t position,
                          uint64_t length)
{
    (void)length;
    return position < index->header.positions &&
           ((const uint64_t *)starts)[position / 64] >> position % 64 & 1;
}

lst_status_t lsti_select_words(lst_workspace_t *workspace, request_t *request, lst_error_t *error)
{
    const lst_index_t *index = workspace->search.index;
    uint64_t last = index->header.positions - 1;
    if (!workspace->word_starts.at) {
        if (!lsti_pages_reserve(&workspace->word_starts, last / 8 + sizeof(uint64_t)))
            return FAIL_MEMORY(error);
        for (uint64_t rank = 0; rank < index->tree.leaf_count; rank++)
            set_bit(workspace->word_starts.at, min_u64(leaf_position(&index->tree, rank), last));
    }
    request->owns = is_word_start;
    request->owner = workspace->word_starts.at;
    return LST_OK;
}

lst_status_t lsti_choose_strands(const lst_workspace_t *workspace, uint64_t strand,
                                 strands_t *strands, lst_error_t *error)
{
    const lst_index_t *index = workspace->search.index;
    if (!has_trie(index))
        return FAIL(error, LST_ERR_ARGUMENT, "%s has no trie to search", index->name);
    TRY(lsti_read_strands(index->alphabet, index->name, strand, strands, error));
    return lsti_narrow_strands(index, strands, error);
}

lst_status_t lsti_begin_batch(lst_workspace_t *workspace, const lst_query_t *queries, size_t count,
                              lst_error_t *error)
{
    TRY(lsti_pack_queries(&workspace->queries, queries, count, error));
    workspace->search.patterns = workspace->queries.symbols.at;
    return LST_OK;
}

lst_status_t lsti_report_trouble(lst_workspace_t *workspace, lst_error_t *error)
{
    if (workspace->periods.out_of_memory) {
        workspace->periods.out_of_memory = false;
        return FAIL_MEMORY(error);
    }
    if (!workspace->search.damaged)
        return LST_OK;
    workspace->search.damaged = false;
    return FAIL_DAMAGED(error, workspace->search.index, "a search left the tree");
}
