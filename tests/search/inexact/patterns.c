/* Mismatches, codes and classes, PAMs, enzymes, masks and circles, against brute force. */
#include "search/workspace.h"
#include "support/naive_search.h"

enum { BATCH = 3 };

/* `plain` is the subject's reference in capitals. Returns the number of hits. */
static uint64_t check_batch(uint64_t *seed, subject_t *subject, const reference_t *plain,
                            const lst_search_options_t *options)
{
    lst_query_t patterns[BATCH];
    uint64_t totals[BATCH], counts[BATCH * (LST_MAX_MISMATCHES + 1)], all = 0;
    received_t received = {0};
    lst_workspace_t *workspace = subject->workspace;
    for (size_t i = 0; i < BATCH; i++)
        patterns[i] = query_of(random_pattern(seed, plain));
    OK(lst_count_batch(workspace, patterns, BATCH, options, totals, &error));
    OK(lst_count_by_mismatches(workspace, patterns, BATCH, options, counts, &error));
    OK(lst_search_batch(workspace, patterns, BATCH, options, receive_listing, &received, &error));
    REQUIRE(received.items == BATCH, "an item was left out");
    for (size_t i = 0; i < BATCH; i++) {
        const char *pattern = patterns[i].symbols;
        hits_t expected = naive_search(&subject->reference, pattern, options);
        REQUIRE(totals[i] == expected.count && received.totals[i] == expected.count,
                "%s: the total differs", pattern);
        REQUIRE(received.lengths[i] == naive_length(pattern, options), "%s: wrong length", pattern);
        require_counts(&expected, counts + i * (options->mismatches + 1), options->mismatches,
                       pattern);
        all += expected.count;
        keep_best(&expected, options->max_hits);
        require_hits(&received.hits[i], &expected, pattern);
        free((void *)pattern);
    }
    return all;
}

enum { BRANCHING, SCANNING, SPARSE, SEQUENCES_ONLY, WAYS };

START_TEST(every_mix_of_options_equals_brute_force)
{
    uint64_t seed = 1 + (uint64_t)_i, hits = 0;
    for (unsigned round = 0; round < 150; round++) {
        lst_alphabet_t alphabet = round % 3 ? LST_ALPHABET_DNA : LST_ALPHABET_PROTEIN;
        reference_t plain = random_reference(&seed, alphabet, 200);
        shape_t shape = (_i == SPARSE ? random_sparse_shape : random_shape)(&seed, alphabet);
        shape.sequences_only = _i == SEQUENCES_ONLY;
        subject_t subject = subject_of(soft_masked(&seed, &plain), shape);
        subject.workspace->collector.limit = round % 2 ? 50 : 0;
        subject.workspace->planner.forced = _i == BRANCHING ? ROUTE_BRANCH : ROUTE_SCAN;
        for (unsigned request = 0; request < 6; request++) {
            lst_search_options_t options = random_options(&seed, &plain,
                                                          request % 2    ? 6
                                                          : request == 0 ? LST_MAX_MISMATCHES
                                                                         : 2);
            if (!options.mismatches && !options.flags && !options.pam && !options.enzyme)
                options.max_hits = 0; /* that keeps other hits, as exact.c tests */
            subject.workspace->planner.forced_last = (uint32_t)random_below(&seed, 20);
            /* Keys that are chosen for a large target are long enough for a sieve. */
            subject.workspace->runs.keys.forced_positions =
                request == 2 && round % 5 == 0 ? 1 << 18 : 0;
            hits += check_batch(&seed, &subject, &plain, &options);
        }
        subject_free(&subject);
        reference_free(&plain);
    }
    ck_assert_uint_gt(hits, 10000);
}
END_TEST

/* This pattern has 4^40 spellings. */
START_TEST(degenerate_letters_branch_in_the_trie)
{
    uint64_t seed = 2, total;
    subject_t subject = subject_of(reference_of(random_text(&seed, "ACGT", 2000)), (shape_t){0});
    char *pattern = periodic_text("N", 40);
    lst_search_options_t options = {.size = sizeof options, .flags = LST_SEARCH_DEGENERATE};
    OK(lst_count(subject.workspace, query_of(pattern), &options, &total, &error));
    ck_assert_uint_eq(total, 2 * (2000 - 39));
    ck_assert_uint_lt(lst_workspace_steps(subject.workspace), 10 * total);
    free(pattern);
    subject_free(&subject);
}
END_TEST

START_TEST(options_that_make_no_sense_are_refused)
{
    const lst_search_options_t refused[] = {
        {sizeof *refused, .mismatches = LST_MAX_MISMATCHES + 1},
        {sizeof *refused, .mismatches = 1, .gaps = 2},
        {sizeof *refused, .strand = 3},
        {sizeof *refused, .flags = LST_SEARCH_IL},
        {sizeof *refused, .flags = LST_SEARCH_PAM_BEFORE},
        {sizeof *refused, .flags = LST_SEARCH_ONE_CUT},
        {sizeof *refused, .pam = ""},
        {sizeof *refused, .pam = "NGX"},
        {sizeof *refused, .pam = "NGG,"},
        {sizeof *refused, .pam = "NGG,NNGG"},
        {sizeof *refused, .pam = "NNNNNNNNNNNNNNNGG"},
        {sizeof *refused, .enzyme = "trypsin"},
    };
    subject_t subject = subject_of(reference_of(strdup("ACGT")), (shape_t){0});
    uint64_t total;
    for (size_t i = 0; i < COUNT_OF(refused); i++)
        ck_assert_int_eq(lst_count(subject.workspace, query_of("A"), &refused[i], &total, NULL),
                         LST_ERR_ARGUMENT);
    subject_free(&subject);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, every_mix_of_options_equals_brute_force, 0, WAYS);
    tcase_add_test(tests, degenerate_letters_branch_in_the_trie);
    tcase_add_test(tests, options_that_make_no_sense_are_refused);
}
