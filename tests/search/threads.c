/* Several threads build one index and then search it. CI runs this under ThreadSanitizer too. */
#include "support/reference.h"

#include <pthread.h>

enum { THREADS = 4, READS = 20 };

typedef struct {
    const subject_t *subject;
    uint64_t seed, checked, wrong;
} searcher_t;

static bool seed_is_right(const subject_t *subject, const char *read, const lst_match_t *seed)
{
    lst_hit_t hit;
    char text[100];
    uint64_t length = seed->end - seed->start;
    if (lst_locate(subject->index, &(lst_slice_t){seed, seed->count - 1, 1, 1}, &hit, NULL) !=
        LST_OK)
        return false;
    lst_region_t region = {hit.sequence, hit.start, hit.start + length};
    return lst_extract(subject->index, &region, hit.strand, LST_SPELL_AS_WRITTEN, text, NULL) ==
               LST_OK &&
           memcmp(text, read + seed->start, length) == 0;
}

static void search_read(searcher_t *searcher, lst_workspace_t *workspace, const char *read)
{
    for (uint32_t kind = LST_SEED_SMEM; kind <= LST_SEED_LONGEST; kind++) {
        lst_seed_options_t options = {.size = sizeof options, .kind = kind};
        lst_seeds_t seeds = {0};
        searcher->wrong += lst_seed(workspace, query_of(read), &options, &seeds, NULL) != LST_OK;
        for (size_t i = 0; i < seeds.count; i++, searcher->checked++)
            searcher->wrong += seeds.seeds[i].count > 0 &&
                               !seed_is_right(searcher->subject, read, &seeds.seeds[i]);
    }
    lst_search_options_t options = {.size = sizeof options, .flags = LST_SEARCH_DEGENERATE};
    hits_t expected = naive_scan(&searcher->subject->reference, read, 12, LST_STRAND_BOTH);
    uint64_t total;
    searcher->wrong +=
        lst_count(workspace, (lst_query_t){read, 12}, &options, &total, NULL) != LST_OK ||
        (!memchr(read, 'N', 12) && total != expected.count);
    free(expected.at);
}

static void *search(void *context)
{
    searcher_t *searcher = context;
    lst_workspace_t *workspace;
    searcher->wrong += lst_workspace_new(searcher->subject->index, &workspace, NULL) != LST_OK;
    for (unsigned i = 0; workspace && i < READS; i++) {
        char *read = random_query(&searcher->seed, &searcher->subject->reference, 100);
        search_read(searcher, workspace, read);
        free(read);
    }
    lst_workspace_free(workspace);
    return NULL;
}

START_TEST(threads_share_one_index)
{
    uint64_t seed = 1;
    reference_t reference = {.alphabet = LST_ALPHABET_DNA};
    while (reference.count < 6)
        reference.sequences[reference.count++] = random_text(&seed, "ACGT", 60000);
    shape_t shape = {.threads = THREADS, .shard_positions = _i ? 70000 : 0, .task_leaves = 2000};
    subject_t subject = subject_of(reference, shape);
    pthread_t threads[THREADS];
    searcher_t searchers[THREADS];
    for (unsigned i = 0; i < THREADS; i++) {
        searchers[i] = (searcher_t){&subject, .seed = i};
        ck_assert_int_eq(pthread_create(&threads[i], NULL, search, &searchers[i]), 0);
    }
    for (unsigned i = 0; i < THREADS; i++) {
        pthread_join(threads[i], NULL);
        ck_assert_uint_gt(searchers[i].checked, 100 * READS);
        ck_assert_uint_eq(searchers[i].wrong, 0);
    }
    subject_free(&subject);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, threads_share_one_index, 0, 2);
}
