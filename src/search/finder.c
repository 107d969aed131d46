#include "search/finder.h"

lst_status_t lsti_begin_batch(finder_t *finder, const lst_query_t *queries, size_t count,
                              lst_error_t *error)
{
    TRY(lsti_pack_queries(&finder->queries, queries, count, error));
    finder->search.patterns = finder->queries.symbols.at;
    return LST_OK;
}

/* A long interval occurs on a strand only within one of its maximal matches there, and any
 * occurrence of that is a witness. */
static void use_maximal_match(const lst_index_t *index, lst_seeds_t maximal, run_t interval,
                              unsigned strand, descent_t *descent)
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
        descent->length = 0;
        return;
    }
    descent->known = descent->length;
    descent->witness =
        known_position(index, around, strand) +
        (strand == FORWARD ? interval.start - around->start : around->end - interval.end);
}

void lsti_find_intervals(finder_t *finder, const interval_t *intervals, size_t count,
                         strands_t strands, const match_lists_t *maximal, lst_match_t *matches)
{
    descent_t *descent = finder->descents;
    for (unsigned strand = strands.first; strand < strands.end; strand++)
        for (size_t i = 0; i < count; i++) {
            const packed_query_t *query = &finder->queries.packed.at[intervals[i].query];
            run_t run = on_strand(query, strand, intervals[i].run);
            *descent = (descent_t){.pattern = query->offset[strand] + run.start,
                                   .length = run.end - run.start,
                                   .needed = run.end - run.start};
            if (maximal && descent->length >= LONG_INTERVAL)
                use_maximal_match(finder->search.index,
                                  list_of(&maximal[strand], intervals[i].query), intervals[i].run,
                                  strand, descent);
            descent += ~intervals[i].absent >> strand & 1;
        }
    run_descents(finder, (size_t)(descent - finder->descents));

    for (size_t i = 0; i < count; i++)
        matches[i] = empty_match(intervals[i].run);
    descent = finder->descents;
    for (unsigned strand = strands.first; strand < strands.end; strand++)
        for (size_t i = 0; i < count; i++) {
            bool was_sought = ~intervals[i].absent >> strand & 1;
            add_leaves(&matches[i], strand, descent->subtree.first,
                       choose(was_sought & descent_succeeded(descent), descent->subtree.count, 0));
            descent += was_sought;
        }
}

static lst_status_t find_batch(finder_t *finder, strands_t strands, lst_match_t *matches,
                               lst_error_t *error)
{
    const queries_t *queries = &finder->queries;
    interval_t intervals[MOST_INTERVALS];
    for (size_t i = 0; i < queries->packed.count; i++) {
        const packed_query_t *query = &queries->packed.at[i];
        bool whole = matchable_prefix(queries, query) == query->length;
        if (whole && query->length > 0 && query->length < finder->search.index->rule.length)
            return FAIL_TOO_SHORT(error, finder->search.index, "a match for a pattern of %u",
                                  query->length);
        intervals[i] = (interval_t){i, {0, whole ? query->length : 0}, 0};
    }
    lsti_find_intervals(finder, intervals, queries->packed.count, strands, NULL, matches);
    for (size_t i = 0; i < queries->packed.count; i++)
        matches[i].end = queries->packed.at[i].length;
    return LST_OK;
}

lst_status_t lsti_find_patterns(finder_t *finder, const lst_query_t *patterns, size_t count,
                                strands_t strands, lst_match_t *matches, lst_error_t *error)
{
    for (size_t first = 0; first < count; first += MOST_INTERVALS) {
        TRY(lsti_begin_batch(finder, patterns + first, min_u64(count - first, MOST_INTERVALS),
                             error));
        TRY(find_batch(finder, strands, matches + first, error));
    }
    return LST_OK;
}
