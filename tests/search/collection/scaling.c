/* In a repeat, ten times the size may take at most 25 times the steps. The queries grow with the
 * reference, so to visit every occurrence of each would cost 100 times. */
#include "construct/builder.h"
#include "search/repeats.h"

#include <inttypes.h>

enum { BUILD, SMEM, FREQUENT_SMEM, KMER, MEM, COUNT, LOCATE, COSTS };
enum { LENGTH = 19, SMALL = 8000, SYMBOLS_PER_PATTERN = 20 };

static uint64_t cost_of_seeds(const lst_index_t *index, lst_query_t query,
                              lst_seed_options_t options)
{
    lst_workspace_t *workspace;
    lst_seeds_t seeds;
    options.size = sizeof options;
    OK(lst_workspace_new(index, &workspace, &error));
    OK(lst_seed(workspace, query, &options, &seeds, &error));
    ck_assert_uint_gt(seeds.count, 0);
    uint64_t steps = lst_workspace_steps(workspace);
    lst_workspace_free(workspace);
    return steps;
}

static void search(const lst_index_t *index, const char *text, size_t length, uint64_t costs[COSTS])
{
    size_t count = length / SYMBOLS_PER_PATTERN;
    lst_query_t *patterns = allocate(count, sizeof *patterns);
    uint64_t *totals = allocate(count, sizeof *totals), listed = 0;
    for (size_t i = 0; i < count; i++)
        patterns[i] = (lst_query_t){text + 1 + i * 17, LENGTH + i % 2};
    lst_workspace_t *workspace;
    OK(lst_workspace_new(index, &workspace, &error));
    OK(lst_count_batch(workspace, patterns, count, NULL, totals, &error));
    costs[COUNT] = lst_workspace_steps(workspace);
    lst_search_options_t options = {.size = sizeof options, .max_hits = 5};
    OK(lst_search_batch(workspace, patterns, count, &options, count_hits, &listed, &error));
    costs[LOCATE] = lst_workspace_steps(workspace) - costs[COUNT];
    ck_assert_uint_eq(listed, 5 * count);
    lst_workspace_free(workspace);
    free(patterns);
    free(totals);
}

static void measure(int kind, size_t length, uint64_t costs[COSTS])
{
    char *text = repetitive_text(kind, length), *broken = repetitive_text(kind, length / 4),
         *longer = repetitive_text(kind, 3 * length);
    for (size_t at = 0; at < length / 4; at += length / 40)
        broken[at] = 'G';
    lst_builder_t *builder = builder_for(LST_ALPHABET_DNA, (shape_t){.collection = LENGTH});
    lst_index_t *index;
    OK(lst_builder_add(builder, "whole", text, length, &error));
    OK(lst_builder_add(builder, "broken", broken, length / 4, &error));
    OK(lst_builder_finish(builder, &index, &error));
    costs[BUILD] = builder->steps;
    lst_query_t query = query_of(longer);
    costs[SMEM] = cost_of_seeds(index, query, (lst_seed_options_t){0});
    costs[FREQUENT_SMEM] = cost_of_seeds(index, query, (lst_seed_options_t){.min_count = 3});
    costs[KMER] = cost_of_seeds(index, query, (lst_seed_options_t){.kind = LST_SEED_KMER});
    /* The number of a Fibonacci string's short MEMs is itself quadratic. */
    lst_seed_options_t mems = {.kind = LST_SEED_MEM,
                               .min_length = kind == FIBONACCI ? length / 50 : 0};
    costs[MEM] = cost_of_seeds(index, query_of(text), mems);
    search(index, text, length, costs);
    lst_index_close(index);
    lst_builder_free(builder);
    free(text);
    free(broken);
    free(longer);
}

START_TEST(repeats_cost_no_more_than_the_job_grows)
{
    uint64_t small[COSTS], large[COSTS];
    measure(_i, SMALL, small);
    measure(_i, 10 * SMALL, large);
    for (int cost = 0; cost < COSTS; cost++)
        REQUIRE(small[cost] > 0 && large[cost] <= 25 * small[cost],
                "cost %d: from %" PRIu64 " steps to %" PRIu64, cost, small[cost], large[cost]);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, repeats_cost_no_more_than_the_job_grows, 0, KINDS);
}
