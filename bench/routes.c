/* Checks the figures of src/search/plan/costs.h. Counts a batch of DNA patterns in a full index by
 * branching and by a scan, and writes the estimated and the measured seconds of each route. */
#include <stdio.h>

#include "search/plan/estimates.h"
#include "search/workspace.h"
#include "support.h"

static double estimate(planner_t *planner, pattern_batch_t batch, route_t route)
{
    const target_figures_t *target = &planner->target;
    key_limits_t limits = lsti_key_limits(DNA, batch.request, batch.count, target->symbols);
    double cost = route == ROUTE_SCAN
                      ? (double)target->symbols * POSITION_COST + lsti_cost_of_links(target)
                      : 0;
    for (size_t item = 0; item < batch.count; item++) {
        MUST(lsti_prepare_pattern(&planner->pattern, batch.patterns[item], batch.request, NULL,
                                  &error));
        for (unsigned strand = 0; strand < STRANDS; strand++) {
            sets_t sets = sets_on(&planner->pattern, strand);
            cut_t cut = route == ROUTE_SCAN ? lsti_plan_keys(&limits, sets)
                                            : lsti_plan_cut(planner, route, sets);
            cost += route == ROUTE_SCAN ? lsti_cost_of_keys(&limits, sets, &cut)
                                        : lsti_cost_of_factors(target, sets, &cut);
        }
    }
    return cost / 1e9;
}

static void compare(lst_workspace_t *workspace, pattern_batch_t batch, route_t route)
{
    uint64_t *counts = allocate(batch.count, sizeof *counts);
    double start = 0;
    workspace->planner.forced = route;
    for (int run = 0; run < 2; run++) { /* the first brings the index into memory */
        start = seconds_now();
        MUST(lst_count_batch(workspace, batch.patterns, batch.count, &batch.request->options,
                             counts, &error));
    }
    double seconds = seconds_now() - start;
    printf("%s\t%.3f\t%.3f\n", route == ROUTE_SCAN ? "scan" : "branching",
           estimate(&workspace->planner, batch, route), seconds);
    free(counts);
}

int main(int argc, char **argv)
{
    if (argc != 4)
        die("usage: routes INDEX PATTERNS MISMATCHES");
    lst_index_t *index;
    lst_workspace_t *workspace;
    records_t patterns = {0};
    request_t request;
    lst_search_options_t options = {.size = sizeof options,
                                    .mismatches =
                                        (uint32_t)parse_number(argv[3], 1, LST_MAX_MISMATCHES)};
    MUST(lst_index_open(argv[1], &index, &error));
    MUST(lst_workspace_new(index, &workspace, &error));
    MUST(lsti_read_request(DNA, argv[1], &options, &request, &error));
    read_text(&patterns, argv[2], BASES);
    size_t count = patterns.sequences.count;
    lst_query_t *queries = allocate(count, sizeof *queries);
    for (size_t i = 0; i < count; i++) {
        const sequence_t *pattern = &patterns.sequences.at[i];
        queries[i] =
            (lst_query_t){patterns.symbols.at + pattern->start, pattern->end - pattern->start};
    }

    printf("route\testimated\tmeasured\n");
    compare(workspace, (pattern_batch_t){&request, queries, count}, ROUTE_BRANCH);
    compare(workspace, (pattern_batch_t){&request, queries, count}, ROUTE_SCAN);
    free(queries);
    free_text(&patterns);
    lst_workspace_free(workspace);
    lst_index_close(index);
    finish_output();
    return EXIT_SUCCESS;
}
