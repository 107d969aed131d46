/* Each allocation of the live trie fails in turn. Each test loops over the two directions and the
 * two kinds. */
#include "base/status.h"
#include "live/model.h"
#include "support/failing_alloc.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    int direction;
    const char *text;
} job_t;

static int ignore_listing(void *context, const lst_listing_t *listing)
{
    (void)context, (void)listing;
    return 0;
}

static lst_status_t grow_search_and_freeze(lst_live_t *live, const char *text, lst_error_t *error)
{
    TRY(lst_live_add_files(live, (const char *[]){"small.fa"}, 1, error));
    TRY(lst_live_begin(live, "text", error));
    TRY(lst_live_add(live, text, strlen(text), error));
    const lst_query_t patterns[] = {{text + 100, 500}, {"CA", 2}, {"TG", 2}};
    TRY(lst_live_search_batch(live, patterns, COUNT_OF(patterns), LST_STRAND_BOTH, ignore_listing,
                              NULL, error));
    TRY(lst_live_end(live, error));
    return lst_live_freeze(live, NULL, NULL, error);
}

static lst_status_t run_job(void *context, lst_error_t *error)
{
    const job_t *job = context;
    lst_live_options_t options = {.size = sizeof options,
                                  .direction = (uint32_t)job->direction % REAL_TIME,
                                  .kind = (uint64_t)job->direction / REAL_TIME};
    lst_live_t *live;
    TRY(lst_live_new(&options, &live, error));
    lst_status_t status = grow_search_and_freeze(live, job->text, error);
    lst_live_free(live);
    return status;
}

START_TEST(every_failed_allocation_is_reported_and_leaks_nothing)
{
    const char *records = ">a\nACGTnnACGU\n>b\nGATTACA\n";
    write_file("small.fa", records, strlen(records));
    char *text = fibonacci_text(2000);
    ck_assert_uint_gt(fail_each_allocation(run_job, &(job_t){_i, text}), 30);
    free(text);
}
END_TEST

START_TEST(a_query_that_runs_out_of_memory_harms_nothing)
{
    lst_live_t *live = live_of(_i, "GATTACAGATTACA");
    lst_query_t pattern = {"GATTACA", 7};
    fail_allocation_after(0);
    lst_status_t status = lst_live_search(live, pattern, 0, ignore_listing, NULL, NULL);
    stop_failing_allocations();
    ck_assert_int_eq(status, LST_ERR_MEMORY);

    uint64_t total;
    OK(lst_live_add(live, "GATTACA", 7, &error));
    OK(lst_live_count(live, pattern, LST_STRAND_BOTH, &total, &error));
    ck_assert_uint_eq(total, 3);
    lst_live_free(live);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, every_failed_allocation_is_reported_and_leaks_nothing, 0, 4);
    tcase_add_loop_test(tests, a_query_that_runs_out_of_memory_harms_nothing, 0, 4);
}
