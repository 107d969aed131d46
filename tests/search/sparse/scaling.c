/* Where every place may be an anchor, ten times the size may take at most 25 times the steps. The
 * queries grow with the reference, so a step for each leaf of a range would cost 100 times. */
#include "construct/builder.h"
#include "search/repeats.h"

#include <inttypes.h>

enum { BUILD, SMEM, COUNT, LOCATE, LOCATE_SHORT, COSTS };
enum { LENGTH = 19, SMALL = 40000, SYMBOLS_PER_PATTERN = 100 };

static uint64_t steps_since(const lst_workspace_t *workspace, uint64_t *before)
{
    uint64_t steps = lst_workspace_steps(workspace) - *before;
    *before += steps;
    return steps;
}

static void search(lst_workspace_t *workspace, const char *text, size_t length,
                   uint64_t costs[COSTS])
{
    size_t count = length / SYMBOLS_PER_PATTERN;
    lst_query_t *patterns = allocate(count, sizeof *patterns);
    uint64_t *totals = allocate(count, sizeof *totals), listed = 0,
             before = lst_workspace_steps(workspace);
    for (size_t i = 0; i < count; i++)
        patterns[i] = (lst_query_t){text + 1 + i * 97, LENGTH + i % 7};
    OK(lst_count_batch(workspace, patterns, count, NULL, totals, &error));
    costs[COUNT] = steps_since(workspace, &before);
    lst_search_options_t options = {.size = sizeof options, .max_hits = 5};
    OK(lst_search_batch(workspace, patterns, count, &options, count_hits, &listed, &error));
    costs[LOCATE] = steps_since(workspace, &before);
    OK(lst_search(workspace, (lst_query_t){text, 6}, &options, count_hits, &listed, &error));
    costs[LOCATE_SHORT] = steps_since(workspace, &before);
    ck_assert_uint_eq(listed, 5 * (count + 1));
    free(patterns);
    free(totals);
}

/* A second sequence with many short copies gives the repeat's leaves several contexts. */
static void measure(int kind, size_t length, uint64_t costs[COSTS])
{
    char *text = repetitive_text(kind, length), *broken = repetitive_text(kind, length / 4),
         *query = repetitive_text(kind, 3 * length);
    for (size_t at = 0; at < length / 4; at += 41)
        broken[at] = 'G';
    lst_builder_t *builder = builder_for(LST_ALPHABET_DNA, (shape_t){.sparse = LENGTH});
    lst_index_t *index;
    lst_workspace_t *workspace;
    lst_seeds_t seeds;
    OK(lst_builder_add(builder, "whole", text, length, &error));
    OK(lst_builder_add(builder, "broken", broken, length / 4, &error));
    OK(lst_builder_finish(builder, &index, &error));
    costs[BUILD] = builder->steps;
    OK(lst_workspace_new(index, &workspace, &error));
    OK(lst_seed(workspace, query_of(query), NULL, &seeds, &error));
    ck_assert_uint_eq(seeds.seeds[0].end, length);
    costs[SMEM] = lst_workspace_steps(workspace);
    search(workspace, text, length, costs);
    lst_workspace_free(workspace);
    lst_index_close(index);
    lst_builder_free(builder);
    free(text);
    free(broken);
    free(query);
}

START_TEST(repeats_cost_no_more_than_the_job_grows)
{
    uint64_t small[COSTS], large[COSTS];
    measure(_i, SMALL, small);
    measure(_i, 10 * SMALL, large);
    for (int cost = 0; cost < COSTS; cost++)
        REQUIRE(large[cost] > 2 * small[cost] && large[cost] <= 25 * small[cost],
                "cost %d: from %" PRIu64 " steps to %" PRIu64, cost, small[cost], large[cost]);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, repeats_cost_no_more_than_the_job_grows, 0, KINDS);
}
