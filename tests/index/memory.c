/* Every allocation of building, merging, opening and searching may fail: an error comes back, and
 * nothing leaks or is left on the disk. A warmed-up workspace allocates nothing. */
#include "construct/builder.h"
#include "index/calls.h"
#include "index/samples.h"
#include "support/failing_alloc.h"

#include <dirent.h>

/* Counts the files in the test's directory and the open descriptors. */
static size_t count_entries(void)
{
    size_t count = 0;
    for (int i = 0; i < 2; i++) {
        DIR *directory = opendir(i ? "/dev/fd" : ".");
        INSIST(directory);
        while (readdir(directory))
            count++;
        closedir(directory);
    }
    return count;
}

typedef struct {
    lst_build_options_t options;
    const char *input;
    bool sharded;
} attempt_t;

/* The loop index of a test picks one of these cases. */
enum { IS_PROTEIN = 1, TO_FILE = 2, TWO_THREADS = 4, SHARDED = 8, BUILD_CASES = 16 };

static attempt_t build_case(int number, const char *input)
{
    lst_build_options_t options = {.size = sizeof options,
                                   .path = number & TO_FILE ? "made.lsti" : NULL,
                                   .memory = UINT64_C(1) << 30,
                                   .threads = number & TWO_THREADS ? 2 : 1};
    options.alphabet = number & IS_PROTEIN ? LST_ALPHABET_PROTEIN : LST_ALPHABET_AUTO;
    return (attempt_t){options, input, number & SHARDED};
}

/* The file is whole if only opening it failed. */
static lst_status_t clear_up(const attempt_t *build, lst_status_t status, lst_index_t *index,
                             size_t entries_before)
{
    INSIST((status == LST_OK) == (index != NULL));
    lst_index_close(index);
    if (status == LST_OK && build->options.path)
        INSIST(remove(build->options.path) == 0);
    INSIST(count_entries() == entries_before);
    return status;
}

static lst_status_t build_job(void *context, lst_error_t *error)
{
    const attempt_t *build = context;
    size_t entries = count_entries();
    lst_builder_t *builder;
    lst_index_t *index = NULL;
    lst_status_t status = lst_builder_new(&build->options, &builder, error);
    if (status == LST_OK) {
        builder->budget.shard_positions = build->sharded ? 1000 : 0;
        builder->budget.task_leaves = 1000;
        status = lst_builder_add(builder, "first", "ACCA", 4, error);
    }
    if (status == LST_OK)
        status = lst_builder_add_file(builder, build->input, error);
    if (status == LST_OK)
        status = lst_builder_finish(builder, &index, error);
    INSIST(!index || (lst_index_stats(index)->shards > 1) == build->sharded);
    lst_builder_free(builder);
    return clear_up(build, status, index, entries);
}

START_TEST(a_build_survives_each_failed_allocation)
{
    char *input = sample_path(_i & IS_PROTEIN, "fa");
    attempt_t build = build_case(_i, input);
    ck_assert_uint_gt(fail_each_allocation(build_job, &build), 20);
    free(input);
}
END_TEST

/* The repeat is long enough to need the cover. */
START_TEST(a_sparse_build_survives_each_failed_allocation)
{
    char *repeat = periodic_text(">r\nAC", 30000);
    for (size_t i = 5; i < 30000; i++)
        repeat[i] = "AC"[i % 2];
    write_file("repeat.fa", repeat, 30000);
    attempt_t build = build_case(_i, "repeat.fa");
    build.options.sparse = 30;
    ck_assert_uint_gt(fail_each_allocation(build_job, &build), 20);
    free(repeat);
}
END_TEST

START_TEST(a_collection_survives_each_failed_allocation)
{
    char *input = sample_path(TREE_SAMPLES + (_i & IS_PROTEIN), "fa");
    attempt_t build = build_case(_i, input);
    build.options.collection = 10;
    ck_assert_uint_gt(fail_each_allocation(build_job, &build), 20);
    free(input);
}
END_TEST

static lst_status_t merge_job(void *context, lst_error_t *error)
{
    const attempt_t *build = context;
    size_t entries = count_entries();
    const char *paths[] = {build->input, build->input};
    lst_index_t *index;
    lst_status_t status = lst_merge(paths, 2, &build->options, &index, error);
    return clear_up(build, status, index, entries);
}

/* The cases after the usual ones are collections. */
START_TEST(a_merge_survives_each_failed_allocation)
{
    char *input = sample_path((_i & IS_PROTEIN) + _i / SHARDED * FULL_SAMPLES, "lsti");
    attempt_t build = build_case(_i, input);
    ck_assert_uint_gt(fail_each_allocation(merge_job, &build), 20);
    free(input);
}
END_TEST

static lst_status_t check_job(void *path, lst_error_t *error)
{
    lst_index_t *index;
    TRY(lst_index_load(path, NULL, &index, error));
    lst_status_t status = lst_index_check(index, error);
    lst_index_close(index);
    return status;
}

START_TEST(opening_and_checking_survive_each_failed_allocation)
{
    char *path = sample_path(_i, "lsti");
    ck_assert_uint_gt(fail_each_allocation(check_job, path), 2);
    free(path);
}
END_TEST

typedef struct {
    trial_t trial;
    size_t call;
} search_job_t;

/* Only one allocation fails, so the workspace must serve the same call straight afterwards. */
static lst_status_t search_job(void *context, lst_error_t *error)
{
    search_job_t *job = context;
    TRY(lst_workspace_new(job->trial.index, &job->trial.workspace, error));
    lst_status_t status = make_call(&job->trial, job->call, error);
    INSIST(status == LST_OK || make_call(&job->trial, job->call, NULL) == LST_OK);
    lst_workspace_free(job->trial.workspace);
    return status;
}

START_TEST(every_kind_of_query_survives_each_failed_allocation)
{
    lst_index_t *index = open_sample(_i);
    search_job_t job = {.trial.index = index};
    choose_queries(&job.trial, index);
    for (job.call = 0; job.call < CALL_COUNT; job.call++)
        ck_assert_uint_gt(fail_each_allocation(search_job, &job), 0);
    lst_index_close(index);
}
END_TEST

START_TEST(a_warmed_up_workspace_allocates_nothing)
{
    lst_index_t *index = open_sample(_i);
    trial_t trial = {.index = index};
    choose_queries(&trial, index);
    OK(lst_workspace_new(index, &trial.workspace, &error));
    /* A search that met too many candidates makes the planner scan when it comes again. */
    for (size_t call = 0; call < 2 * (size_t)CALL_COUNT; call++)
        OK(make_call(&trial, call % CALL_COUNT, &error));
    for (size_t call = 0; call < CALL_COUNT; call++) {
        fail_allocation_after(0);
        lst_status_t status = make_call(&trial, call, NULL);
        bool allocated = stop_failing_allocations().failed;
        REQUIRE(status == LST_OK && !allocated, "call %zu allocates", call);
    }
    lst_workspace_free(trial.workspace);
    lst_index_close(index);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_build_survives_each_failed_allocation, 0, BUILD_CASES);
    tcase_add_loop_test(tests, a_merge_survives_each_failed_allocation, 0,
                        BUILD_CASES + TWO_THREADS);
    tcase_add_loop_test(tests, a_collection_survives_each_failed_allocation, 0, TWO_THREADS);
    tcase_add_loop_test(tests, a_sparse_build_survives_each_failed_allocation, 0, SHARDED);
    tcase_add_loop_test(tests, opening_and_checking_survive_each_failed_allocation, 0,
                        SAMPLE_COUNT);
    tcase_add_loop_test(tests, every_kind_of_query_survives_each_failed_allocation, 0,
                        SAMPLE_COUNT);
    tcase_add_loop_test(tests, a_warmed_up_workspace_allocates_nothing, 0, SAMPLE_COUNT);
}
