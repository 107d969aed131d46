/* Exact occurrences: of intervals of queries, and so of whole patterns. */
#include "search/workspace.h"

/* A long interval occurs on a strand only within one of its maximal matches there, and any
 * occurrence of that is a witness. */
static void use_maximal_match(const tree_t *tree, lst_seeds_t maximal, run_t interval,
                              unsigned strand, probe_t *probe)
{
    size_t after = 0;
    for (size_t high = maximal.count; after < high;) {
        size_t middle = (after + high) / 2;
        if (maximal.seeds[middle].start <= interval.start)
            after = middle + 1;
        else
            high = middle;
    }
    const lst_match_t *around = after > 0 ? &maximal.seeds[after - 1] : NULL;
    if (!around || around->end < interval.end) {
        probe->length = 0;
        return;
    }
    probe->known = probe->length;
    probe->witness =
        first_position(tree, leaves_of(around, strand).first) +
        (strand == FORWARD ? interval.start - around->start : around->end - interval.end);
}

void lsti_find_intervals(lst_workspace_t *workspace, const interval_t *intervals, size_t count,
                         strands_t strands, const match_lists_t *maximal, lst_match_t *matches)
{
    probe_t *probe = workspace->probes;
    for (unsigned strand = strands.first; strand < strands.end; strand++)
        for (size_t i = 0; i < count; i++, probe++) {
            const packed_query_t *query = &workspace->queries.packed.at[intervals[i].query];
            run_t run = on_strand(query, strand, intervals[i].run);
            *probe = (probe_t){.pattern = query->offset[strand] + run.start,
                               .length = run.end - run.start,
                               .needed = run.end - run.start};
            if (maximal && probe->length >= LONG_INTERVAL)
                use_maximal_match(&workspace->search.index->tree,
                                  list_of(&maximal[strand], intervals[i].query), intervals[i].run,
                                  strand, probe);
        }
    run_probes(workspace, (size_t)(probe - workspace->probes));

    for (size_t i = 0; i < count; i++)
        matches[i] = empty_match(intervals[i].run);
    probe = workspace->probes;
    for (unsigned strand = strands.first; strand < strands.end; strand++)
        for (size_t i = 0; i < count; i++, probe++)
            add_leaves(&matches[i], strand, probe->subtree.first,
                       choose(probe_succeeded(probe), probe->subtree.count, 0));
}

static lst_status_t find_patterns(lst_workspace_t *workspace, strands_t strands,
                                  lst_match_t *matches, lst_error_t *error)
{
    const queries_t *queries = &workspace->queries;
    interval_t intervals[MOST_INTERVALS];
    for (size_t i = 0; i < queries->packed.count; i++) {
        const packed_query_t *query = &queries->packed.at[i];
        bool whole = matchable_prefix(queries, query) == query->length;
        if (whole && query->length > 0 && query->length < workspace->search.index->rule.length)
            return FAIL_TOO_SHORT(error, workspace->search.index, "a match for a pattern of %u",
                                  query->length);
        intervals[i] = (interval_t){i, {0, whole ? query->length : 0}};
    }
    lsti_find_intervals(workspace, intervals, queries->packed.count, strands, NULL, matches);
    for (size_t i = 0; i < queries->packed.count; i++)
        matches[i].end = queries->packed.at[i].length;
    return LST_OK;
}

lst_status_t lst_find_batch(lst_workspace_t *workspace, const lst_query_t *patterns, size_t count,
                            lst_strand_t strand, lst_match_t *matches, lst_error_t *error)
{
    strands_t strands;
    TRY(lsti_choose_strands(workspace, strand, &strands, error));
    for (size_t first = 0; first < count; first += MOST_INTERVALS) {
        TRY(lsti_begin_batch(workspace, patterns + first, min_u64(count - first, MOST_INTERVALS),
                             error));
        TRY(find_patterns(workspace, strands, matches + first, error));
    }
    return lsti_report_trouble(workspace, error);
}

lst_status_t lst_find(lst_workspace_t *workspace, lst_query_t pattern, lst_strand_t strand,
                      lst_match_t *match, lst_error_t *error)
{
    return lst_find_batch(workspace, &pattern, 1, strand, match, error);
}
