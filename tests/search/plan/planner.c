/* The routes that the planner names for typical jobs. The figures are those of indexes of 70 Mbp of
 * human chromosome X, and each expected route is the one that is quicker there by a wide margin. */
#include "search/plan/planner.h"
#include "support/reference.h"

#define CHRX UINT64_C(66200000)

static target_figures_t chrx(lst_index_kind_t kind)
{
    target_figures_t target = {lsti_kind(kind), DNA, 1, CHRX, .tape_symbols = CHRX, .jump_depth = 1,
                               .min_length = 1};
    if (kind == LST_INDEX_FULL) {
        target.leaves = CHRX;
        target.tape_symbols = 58000000;
        target.jump_depth = 12;
    } else if (kind != LST_INDEX_SEQUENCES) {
        target.leaves = CHRX / 4;
        target.jump_depth = 11;
        target.min_length = kind == LST_INDEX_SPARSE ? 19 : 1;
    }
    return target;
}

typedef struct {
    size_t count, length;
    lst_search_options_t options;
} job_t;

typedef struct {
    planner_t planner;
    request_t request;
    char *letters;
    pattern_batch_t batch;
} planned_t;

static planned_t *begin(target_figures_t target, job_t job)
{
    uint64_t seed = 1;
    planned_t *planned = allocate(1, sizeof *planned);
    lst_query_t *patterns = allocate(job.count, sizeof *patterns);
    planned->letters = random_text(&seed, "ACGT", job.count + job.length);
    for (size_t i = 0; i < job.count; i++)
        patterns[i] = (lst_query_t){planned->letters + i, job.length};
    job.options.size = sizeof job.options;
    OK(lsti_read_request(DNA, "chrX", &job.options, &planned->request, &error));
    planned->batch = (pattern_batch_t){&planned->request, patterns, job.count};
    lsti_start_planner(&planned->planner, target);
    return planned;
}

static void end(planned_t *planned)
{
    lsti_planner_free(&planned->planner);
    free((void *)planned->batch.patterns);
    free(planned->letters);
    free(planned);
}

static const struct {
    const char *what;
    job_t job;
    lst_index_kind_t kind;
    route_t route;
} ROUTED[] = {
    {"primers", {1000, 20, {0}}, LST_INDEX_FULL, ROUTE_FAST_SEARCH},
    {"primers, sparse", {1000, 20, {0}}, LST_INDEX_SPARSE, ROUTE_FAST_SEARCH},
    {"short primers, sparse", {1000, 18, {0}}, LST_INDEX_SPARSE, ROUTE_SCAN},
    {"primers, no trie", {1000, 20, {0}}, LST_INDEX_SEQUENCES, ROUTE_SCAN},
    {"codons", {1000, 30, {0}}, LST_INDEX_WORDS, ROUTE_FAST_SEARCH},
    {"circular primers",
     {1000, 20, {.flags = LST_SEARCH_CIRCULAR}},
     LST_INDEX_FULL,
     ROUTE_FAST_SEARCH},
    {"two mismatches", {64, 20, {.mismatches = 2}}, LST_INDEX_FULL, ROUTE_BRANCH},
    {"two mismatches, sparse", {64, 20, {.mismatches = 2}}, LST_INDEX_SPARSE, ROUTE_SCAN},
    {"codons with a mismatch", {64, 30, {.mismatches = 1}}, LST_INDEX_WORDS, ROUTE_BRANCH},
    {"reads", {64, 150, {.mismatches = 3}}, LST_INDEX_FULL, ROUTE_BRANCH},
    {"reads, sparse", {64, 150, {.mismatches = 3}}, LST_INDEX_SPARSE, ROUTE_LOOK_UP},
    {"one guide", {1, 20, {.mismatches = 4, .pam = "NGG"}}, LST_INDEX_FULL, ROUTE_BRANCH},
    {"many guides", {512, 20, {.mismatches = 6, .pam = "NGG"}}, LST_INDEX_FULL, ROUTE_SCAN},
    {"a guide with a bulge",
     {1, 20, {.mismatches = 3, .pam = "NGG", .gaps = 1}},
     LST_INDEX_FULL,
     ROUTE_LOOK_UP},
    {"guides with edits",
     {512, 20, {.mismatches = 3, .pam = "NGG", .gaps = 3}},
     LST_INDEX_FULL,
     ROUTE_SCAN},
    {"reads with edits", {512, 150, {.mismatches = 4, .gaps = 4}}, LST_INDEX_FULL, ROUTE_LOOK_UP},
    {"reads with edits, sparse",
     {512, 150, {.mismatches = 4, .gaps = 4}},
     LST_INDEX_SPARSE,
     ROUTE_LOOK_UP},
    {"codons with a gap", {1, 30, {.mismatches = 1, .gaps = 1}}, LST_INDEX_WORDS, ROUTE_SCAN},
    {"empty", {2, 0, {.mismatches = 1}}, LST_INDEX_FULL, ROUTE_NONE},
};

START_TEST(a_typical_job_takes_its_route)
{
    planned_t *planned = begin(chrx(ROUTED[_i].kind), ROUTED[_i].job);
    OK(lsti_plan_routes(&planned->planner, planned->batch, &error));
    for (size_t i = 0; i < planned->batch.count; i++)
        REQUIRE(planned->planner.routes.at[i] == ROUTED[_i].route, "%s: route %d", ROUTED[_i].what,
                planned->planner.routes.at[i]);
    end(planned);
}
END_TEST

static const struct {
    const char *what;
    uint64_t symbols;
    job_t job;
    lst_preparation_t preparation;
} PREPARED[] = {
    {"one primer", CHRX, {1, 20, {0}}, LST_PREPARE_NOTHING},
    {"the first hits of primers", CHRX, {100, 20, {.max_hits = 1}}, LST_PREPARE_SEQUENCES},
    {"the best hits of primers",
     CHRX,
     {100, 20, {.max_hits = 1, .mismatches = 1}},
     LST_PREPARE_NOTHING},
    {"long reads with edits",
     CHRX,
     {300, 2000, {.mismatches = 32, .gaps = 32}},
     LST_PREPARE_NOTHING},
    {"gaps in a circle",
     CHRX,
     {1, 20, {.mismatches = 1, .flags = LST_SEARCH_CIRCULAR, .gaps = 1}},
     LST_PREPARE_SEQUENCES},
    {"primers for a plasmid", 5000, {100000, 20, {0}}, LST_PREPARE_INDEX},
    {"more than one scan takes", CHRX, {MOST_PLANNED + 1, 20, {0}}, LST_PREPARE_INDEX},
    /* An index would be slow to build and then slower to branch in than the scan. */
    {"many guides", CHRX, {5000, 20, {.mismatches = 6, .pam = "NGG"}}, LST_PREPARE_NOTHING},
};

START_TEST(a_file_is_scanned_or_indexed)
{
    planned_t *planned = begin(lsti_likely_figures(DNA, PREPARED[_i].symbols), PREPARED[_i].job);
    lst_plan_t plan;
    OK(lsti_plan_for_file(&planned->planner, planned->batch, &plan, &error));
    REQUIRE(plan.preparation == PREPARED[_i].preparation, "%s: %d", PREPARED[_i].what,
            (int)plan.preparation);
    end(planned);
}
END_TEST

START_TEST(only_a_flood_of_candidates_turns_the_rest_to_a_scan)
{
    enum { DONE = 10 };
    planned_t *planned = begin(chrx(LST_INDEX_SPARSE), (job_t){1000, 150, {.mismatches = 3}});
    planner_t *planner = &planned->planner;
    bool turned;
    OK(lsti_plan_routes(planner, planned->batch, &error));
    OK(lsti_review_routes(planner, planned->batch, DONE, 100000, &turned, &error));
    ck_assert(!turned);
    OK(lsti_review_routes(planner, planned->batch, DONE, CHRX, &turned, &error));
    ck_assert(turned);
    for (size_t i = 0; i < planned->batch.count; i++)
        REQUIRE(planner->routes.at[i] == (i < DONE ? ROUTE_LOOK_UP : ROUTE_SCAN), "pattern %zu", i);
    end(planned);
}
END_TEST

START_TEST(a_circular_batch_is_as_large_as_the_origins_are_many)
{
    target_figures_t target = chrx(LST_INDEX_FULL);
    planned_t *planned =
        begin(target, (job_t){1, 20, {.mismatches = 1, .flags = LST_SEARCH_CIRCULAR}});
    lst_plan_t one, many;
    lsti_plan_batches(&target, &planned->request, 0, 1, &one);
    target.sequences = 80000;
    lsti_plan_batches(&target, &planned->request, 0, 1, &many);
    ck_assert_uint_lt(one.batch_queries, 1000);
    ck_assert_uint_ge(many.batch_queries, target.sequences);
    ck_assert_uint_ge(many.batch_symbols, 20 * target.sequences);
    end(planned);
}
END_TEST

/* Five strains of S. aureus, where the scan takes half as long as branching. */
START_TEST(fast_links_do_not_keep_related_genomes_from_a_scan)
{
    target_figures_t target = {
        lsti_kind(LST_INDEX_FULL), DNA, 5, 14163882, 14163882, 4310967, 10, 1};
    planned_t *planned = begin(target, (job_t){1000, 20, {.mismatches = 3}});
    OK(lsti_plan_routes(&planned->planner, planned->batch, &error));
    ck_assert_int_eq(planned->planner.routes.at[0], ROUTE_SCAN);
    end(planned);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, fast_links_do_not_keep_related_genomes_from_a_scan);
    tcase_add_loop_test(tests, a_typical_job_takes_its_route, 0, COUNT_OF(ROUTED));
    tcase_add_loop_test(tests, a_file_is_scanned_or_indexed, 0, COUNT_OF(PREPARED));
    tcase_add_test(tests, only_a_flood_of_candidates_turns_the_rest_to_a_scan);
    tcase_add_test(tests, a_circular_batch_is_as_large_as_the_origins_are_many);
}
