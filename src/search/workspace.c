#include "search/workspace.h"

void lsti_aim_workspace(lst_workspace_t *workspace, const lst_index_t *index)
{
    workspace->finder.search.index = workspace->collector.index = index;
    workspace->ranking.repeat.distance = workspace->ranking.repeat.end = 0;
    lsti_start_planner(&workspace->planner, lsti_figures_of(index));
    lsti_periods_free(&workspace->periods);
}

lst_status_t lst_workspace_new(const lst_index_t *index, lst_workspace_t **workspace,
                               lst_error_t *error)
{
    *workspace = NULL;
    if (!index)
        return FAIL(error, LST_ERR_ARGUMENT, "a workspace needs an index");
    TRY(lsti_require(index, LST_CAN_SEARCH, "hits", error));
    lst_workspace_t *made = calloc(1, sizeof *made);
    if (made && index->kind->has_forks)
        made->collector.counts = made->finder.counts = calloc(1, sizeof *made->finder.counts);
    if (!made || (index->kind->has_forks && !made->finder.counts)) {
        free(made);
        return FAIL_MEMORY(error);
    }
    made->finder.queries.alphabet = index->alphabet;
    lsti_query_codes(index->alphabet, made->finder.queries.codes);
    lsti_start_pattern(&made->pattern, index->alphabet);
    made->ranking = (ranking_t){.finder = &made->finder, .periods = &made->periods};
    lsti_aim_workspace(made, index);
    *workspace = made;
    return LST_OK;
}

void lst_workspace_free(lst_workspace_t *workspace)
{
    if (!workspace)
        return;
    if (workspace->seeder)
        workspace->free_seeder(workspace->seeder);
    vector_free(&workspace->finder.queries.symbols);
    vector_free(&workspace->finder.queries.packed);
    vector_free(&workspace->finder.queries.runs);
    free(workspace->finder.counts);
    vector_free(&workspace->collector.places);
    vector_free(&workspace->collector.first_places);
    lsti_pattern_free(&workspace->pattern);
    lsti_planner_free(&workspace->planner);
    lsti_branching_free(&workspace->branching);
    lsti_lookups_free(&workspace->lookups);
    free(workspace->band);
    lsti_ranking_free(&workspace->ranking);
    for (size_t i = 0; i < 2 * (size_t)STRANDS; i++)
        vector_free(&workspace->sites[i]);
    lsti_scanned_free(&workspace->runs);
    lsti_scanned_free(&workspace->origins);
    lsti_periods_free(&workspace->periods);
    lsti_pages_free(&workspace->word_starts);
    free(workspace);
}

uint64_t lst_workspace_steps(const lst_workspace_t *workspace)
{
    return workspace->finder.search.steps + workspace->periods.steps + workspace->collector.steps;
}

lst_status_t lsti_narrow_strands(const lst_index_t *index, strands_t *strands, lst_error_t *error)
{
    if (strands->first == REVERSE)
        return lsti_require(index, LST_CAN_START_ANYWHERE, "hits on the - strand", error);
    if (!(index->kind->abilities & LST_CAN_START_ANYWHERE))
        strands->end = REVERSE;
    return LST_OK;
}

lst_status_t lsti_choose_strands(const lst_workspace_t *workspace, uint64_t strand,
                                 strands_t *strands, lst_error_t *error)
{
    const lst_index_t *index = index_in(workspace);
    TRY(lsti_require(index, LST_CAN_MATCH, "matches", error));
    TRY(lsti_read_strands(index->alphabet, index->name, strand, strands, error));
    return lsti_narrow_strands(index, strands, error);
}

lst_status_t lsti_report_trouble(lst_workspace_t *workspace, lst_error_t *error)
{
    if (workspace->periods.out_of_memory) {
        workspace->periods.out_of_memory = false;
        return FAIL_MEMORY(error);
    }
    if (!workspace->finder.search.damaged)
        return LST_OK;
    workspace->finder.search.damaged = false;
    return FAIL_DAMAGED(error, index_in(workspace), "a search left the tree");
}
