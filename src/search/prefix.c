/* The longest prefix of a pattern that occurs.
 *
 * On the forward strand that is what FastSearch returns. On the reverse strand a longer prefix is a
 * search from a different start, so its length is found by doubling and bisection. So it is on
 * both strands of a collection, whose matches grow to the left. */
#include "search/workspace.h"

/* Lengths from `low` up to `high` are not yet decided on a strand. */
typedef struct {
    uint32_t low, high, step;
} bracket_t;

static void match_forward(lst_workspace_t *workspace, lst_match_t *matches)
{
    const queries_t *queries = &workspace->finder.queries;
    for (size_t i = 0; i < queries->packed.count; i++)
        workspace->finder.descents[i] =
            (descent_t){.pattern = queries->packed.at[i].offset[FORWARD],
                        .length = matchable_prefix(queries, &queries->packed.at[i])};
    run_descents(&workspace->finder, queries->packed.count);
    for (size_t i = 0; i < queries->packed.count; i++) {
        const descent_t *descent = &workspace->finder.descents[i];
        matches[i].end = descent->matched;
        add_leaves(&matches[i], FORWARD, descent->subtree.first, descent->subtree.count);
    }
}

static void narrow(bracket_t *bracket, unsigned strand, const lst_match_t *tried, lst_match_t *best)
{
    if (tried->count == 0) {
        bracket->high = (uint32_t)tried->end;
        return;
    }
    bracket->low = (uint32_t)tried->end + 1;
    bracket->step = (uint32_t)min_u64(2 * (uint64_t)bracket->step + 1, INT32_MAX);
    if (tried->end > best->end)
        *best = *tried;
    else
        add_leaves(best, strand, leaves_of(tried, strand).first, tried->count);
}

static void match_by_bisection(lst_workspace_t *workspace, unsigned strand, lst_match_t *matches)
{
    const queries_t *queries = &workspace->finder.queries;
    bracket_t brackets[MOST_INTERVALS];
    interval_t intervals[MOST_INTERVALS];
    lst_match_t tried[MOST_INTERVALS];
    size_t patterns = queries->packed.count;
    for (size_t i = 0; i < patterns; i++)
        brackets[i] =
            (bracket_t){(uint32_t)max_u64(matches[i].end, index_in(workspace)->stats.min_length),
                        matchable_prefix(queries, &queries->packed.at[i]) + 1, 0};
    for (;;) {
        size_t open = 0;
        for (size_t i = 0; i < patterns; i++) {
            bracket_t bracket = brackets[i];
            uint32_t step = (uint32_t)min_u64(bracket.step, (bracket.high - bracket.low) / 2);
            if (bracket.low < bracket.high)
                intervals[open++] = (interval_t){i, {0, bracket.low + step}, 0};
        }
        if (open == 0)
            return;
        lsti_find_intervals(&workspace->finder, intervals, open, (strands_t){strand, strand + 1},
                            NULL, tried);
        for (size_t i = 0; i < open; i++)
            narrow(&brackets[intervals[i].query], strand, &tried[i], &matches[intervals[i].query]);
    }
}

/* A sparse index finds nothing where the longest prefix is below its length. */
static lst_status_t refuse_short_prefixes(const lst_workspace_t *workspace,
                                          const lst_match_t *matches, size_t first,
                                          lst_error_t *error)
{
    const queries_t *queries = &workspace->finder.queries;
    const lst_index_t *index = index_in(workspace);
    for (size_t i = 0; index->kind->has_anchors && i < queries->packed.count; i++)
        if (matches[first + i].end == 0 && matchable_prefix(queries, &queries->packed.at[i]) > 0)
            return FAIL_TOO_SHORT(error, index,
                                  "the longest prefix of pattern %zu, which is shorter", first + i);
    return LST_OK;
}

lst_status_t lst_longest_prefix_batch(lst_workspace_t *workspace, const lst_query_t *patterns,
                                      size_t count, lst_strand_t strand, lst_match_t *matches,
                                      lst_error_t *error)
{
    strands_t strands;
    TRY(lsti_choose_strands(workspace, strand, &strands, error));
    for (size_t first = 0; first < count; first += MOST_INTERVALS) {
        size_t size = min_u64(count - first, MOST_INTERVALS);
        TRY(lsti_begin_batch(&workspace->finder, patterns + first, size, error));
        memset(matches + first, 0, size * sizeof *matches);
        for (unsigned each = strands.first; each < strands.end; each++)
            if (each == FORWARD && !index_in(workspace)->kind->has_forks)
                match_forward(workspace, matches + first);
            else
                match_by_bisection(workspace, each, matches + first);
        TRY(refuse_short_prefixes(workspace, matches, first, error));
    }
    return lsti_report_trouble(workspace, error);
}

lst_status_t lst_longest_prefix(lst_workspace_t *workspace, lst_query_t pattern,
                                lst_strand_t strand, lst_match_t *match, lst_error_t *error)
{
    return lst_longest_prefix_batch(workspace, &pattern, 1, strand, match, error);
}
