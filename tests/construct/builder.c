/* What the builder takes and refuses, its budget, and what a failed build leaves behind. */
#include "support/reference.h"

#include <dirent.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#define MIB (UINT64_C(1) << 20)

/* Builds `count` random sequences of `length` bases. */
static lst_status_t build_random(lst_build_options_t options, size_t count, size_t length,
                                 lst_index_t **index, lst_error_t *error)
{
    uint64_t seed = 1;
    lst_builder_t *builder;
    options.size = sizeof options;
    lst_status_t status = lst_builder_new(&options, &builder, error);
    for (size_t i = 0; status == LST_OK && i < count; i++) {
        char *text = random_text(&seed, "ACGT", length);
        status = lst_builder_add(builder, "chr", text, length, error);
        free(text);
    }
    if (status == LST_OK)
        status = lst_builder_finish(builder, index, error);
    lst_builder_free(builder);
    return status;
}

static size_t count_files(const char *path)
{
    size_t count = 0;
    DIR *directory = opendir(path);
    REQUIRE(directory, "cannot list %s", path);
    for (const struct dirent *entry; (entry = readdir(directory));)
        count += entry->d_name[0] != '.';
    closedir(directory);
    return count;
}

static lst_status_t load_text(const char *fasta, lst_alphabet_t alphabet, uint64_t *detected,
                              lst_error_t *error)
{
    lst_build_options_t options = {.size = sizeof options, .alphabet = alphabet};
    lst_index_t *index;
    write_file("in.fa", fasta, strlen(fasta));
    lst_status_t status = lst_index_load("in.fa", &options, &index, error);
    *detected = status == LST_OK ? lst_index_stats(index)->alphabet : 0;
    lst_index_close(index);
    return status;
}

START_TEST(the_alphabet_is_told_from_the_content_unless_it_is_given)
{
    static const struct {
        const char *fasta;
        lst_alphabet_t given, expected;
    } cases[] = {
        {">a\nACGUNNRYacgt\n", LST_ALPHABET_AUTO, LST_ALPHABET_DNA},
        {">a\nNNNN\n>empty\n", LST_ALPHABET_AUTO, LST_ALPHABET_DNA},
        {">a\nGATTACA\n>b\nMKVLEEIQPF*\n", LST_ALPHABET_AUTO, LST_ALPHABET_PROTEIN},
        {">a\nGATTACA\n", LST_ALPHABET_PROTEIN, LST_ALPHABET_PROTEIN},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        uint64_t detected;
        OK(load_text(cases[i].fasta, cases[i].given, &detected, &error));
        ck_assert_uint_eq(detected, cases[i].expected);
    }
}
END_TEST

START_TEST(a_residue_in_dna_is_refused_with_its_place)
{
    lst_error_t error;
    uint64_t detected;
    ck_assert_int_eq(load_text(">a\nACGTACGT\n>b\nACGT\nACEGT\n", 0, &detected, &error),
                     LST_ERR_INPUT);
    ck_assert_ptr_nonnull(strstr(error.message, "in.fa: line 5: sequence 'b': 'E' at position 7"));
}
END_TEST

START_TEST(a_builder_that_failed_takes_nothing_more)
{
    lst_builder_t *builder = builder_for(LST_ALPHABET_DNA, (shape_t){0});
    ck_assert_int_eq(lst_builder_add(builder, "a", "AC\nGT", 5, NULL), LST_ERR_INPUT);
    ck_assert_int_eq(lst_builder_add(builder, "b", "ACGT", 4, NULL), LST_ERR_ARGUMENT);
    ck_assert_int_eq(lst_builder_finish(builder, NULL, NULL), LST_ERR_ARGUMENT);
    lst_builder_free(builder);
}
END_TEST

START_TEST(a_name_from_memory_ends_as_one_from_a_file)
{
    lst_index_t *index;
    lst_sequence_t sequence;
    lst_builder_t *builder = builder_for(LST_ALPHABET_DNA, (shape_t){0});
    OK(lst_builder_add(builder, " a\vb", "ACGT", 4, &error));
    OK(lst_builder_finish(builder, &index, &error));
    OK(lst_index_sequence(index, 0, &sequence, &error));
    ck_assert_str_eq(sequence.name, "a");
    lst_index_close(index);
    lst_builder_free(builder);

    builder = builder_for(LST_ALPHABET_DNA, (shape_t){0});
    ck_assert_int_eq(lst_builder_add(builder, " ", "ACGT", 4, NULL), LST_ERR_ARGUMENT);
    lst_builder_free(builder);
}
END_TEST

START_TEST(a_small_budget_makes_shards)
{
    lst_index_t *index;
    OK(build_random((lst_build_options_t){.path = "small", .memory = 48 * MIB}, 10, 100000, &index,
                    &error));
    ck_assert_uint_gt(lst_index_stats(index)->shards, 2);
    OK(lst_index_check(index, &error));
    lst_index_close(index);
}
END_TEST

START_TEST(a_sequence_too_long_for_the_budget_is_refused_with_one_that_suffices)
{
    lst_build_options_t options = {.path = "long", .memory = 50 * MIB};
    lst_error_t refusal;
    ck_assert_int_eq(build_random(options, 1, 1000000, NULL, &refusal), LST_ERR_MEMORY);
    const char *words = "sequence 'chr', of 1000000 symbols, needs at least ";
    const char *figure = strstr(refusal.message, words);
    REQUIRE(figure, "%s", refusal.message);
    ck_assert_int_ne(access("long", F_OK), 0);
    options.memory = strtoull(figure + strlen(words), NULL, 10) * MIB;
    OK(build_random(options, 1, 1000000, NULL, &error));
}
END_TEST

START_TEST(an_output_that_cannot_be_written_is_refused_at_once)
{
    static const char *const paths[] = {"missing/index", ".", "/dev/null", ""};
    for (size_t i = 0; i < COUNT_OF(paths); i++) {
        lst_build_options_t options = {.size = sizeof options, .path = paths[i]};
        lst_builder_t *builder;
        ck_assert_int_eq(lst_builder_new(&options, &builder, NULL), LST_ERR_IO);
        ck_assert_ptr_null(builder);
    }
}
END_TEST

typedef struct {
    unsigned calls_left;
    lst_phase_t phase;
    uint64_t done;
} watcher_t;

static int watch(void *context, lst_phase_t phase, uint64_t done, uint64_t total)
{
    watcher_t *watcher = context;
    REQUIRE(phase > watcher->phase || (phase == watcher->phase && done >= watcher->done),
            "progress went back");
    REQUIRE(phase == LST_PHASE_READ || done <= total, "progress passed its total");
    *watcher = (watcher_t){watcher->calls_left - 1, phase, done};
    return watcher->calls_left == 0;
}

START_TEST(a_cancelled_build_leaves_the_earlier_index_and_nothing_else)
{
    ck_assert_int_eq(mkdir("out", 0777), 0);
    write_file("out/index", "earlier", 7);
    watcher_t watcher;
    lst_build_options_t options = {
        .path = "out/index", .progress = watch, .context = &watcher, .threads = 2};
    for (unsigned calls = 1;; calls++) {
        watcher = (watcher_t){.calls_left = calls};
        lst_status_t status = build_random(options, 2, 50000, NULL, NULL);
        ck_assert_uint_eq(count_files("out"), 1);
        if (status == LST_OK)
            break;
        ck_assert_int_eq(status, LST_ERR_CANCELLED);
        size_t size;
        free(read_file("out/index", &size));
        ck_assert_uint_eq(size, 7);
    }
    ck_assert_int_eq(watcher.phase, LST_PHASE_PACK);
    ck_assert_uint_eq(watcher.done, 100000);
}
END_TEST

static void keep_warning(void *context, const char *message)
{
    snprintf(context, 200, "%s", message);
}

START_TEST(a_repeated_name_is_kept_with_a_warning)
{
    char warning[200] = "";
    lst_index_t *index;
    OK(build_random((lst_build_options_t){.warn = keep_warning, .context = warning}, 3, 10, &index,
                    &error));
    ck_assert_uint_eq(lst_index_stats(index)->sequences, 3);
    ck_assert_ptr_nonnull(strstr(warning, "2 sequences repeat an earlier name, such as 'chr'"));
    lst_index_close(index);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_alphabet_is_told_from_the_content_unless_it_is_given);
    tcase_add_test(tests, a_residue_in_dna_is_refused_with_its_place);
    tcase_add_test(tests, a_builder_that_failed_takes_nothing_more);
    tcase_add_test(tests, a_name_from_memory_ends_as_one_from_a_file);
    tcase_add_test(tests, a_small_budget_makes_shards);
    tcase_add_test(tests, a_sequence_too_long_for_the_budget_is_refused_with_one_that_suffices);
    tcase_add_test(tests, an_output_that_cannot_be_written_is_refused_at_once);
    tcase_add_test(tests, a_cancelled_build_leaves_the_earlier_index_and_nothing_else);
    tcase_add_test(tests, a_repeated_name_is_kept_with_a_warning);
}
