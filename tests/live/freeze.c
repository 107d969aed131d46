/* A frozen live trie is, byte for byte, the index that the builder makes of the same sequences.
 * Each test loops over the two directions. */
#include "live/model.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void require_same_files(const char *what)
{
    size_t built_size, frozen_size;
    char *built = read_file("built.lsti", &built_size);
    char *frozen = read_file("frozen.lsti", &frozen_size);
    REQUIRE(built_size == frozen_size && memcmp(built, frozen, built_size) == 0,
            "the indexes of %.200s differ", what);
    free(built);
    free(frozen);
}

static lst_builder_t *new_builder(lst_alphabet_t alphabet)
{
    lst_build_options_t options = {
        .size = sizeof options, .path = "built.lsti", .alphabet = alphabet};
    lst_builder_t *builder;
    OK(lst_builder_new(&options, &builder, &error));
    return builder;
}

static void finish_and_compare(lst_builder_t *builder, lst_live_t *live, const char *what)
{
    lst_build_options_t options = {.size = sizeof options, .path = "frozen.lsti"};
    OK(lst_builder_finish(builder, NULL, &error));
    OK(lst_live_freeze(live, &options, NULL, &error));
    require_same_files(what);
    lst_builder_free(builder);
}

/* Freezes at each end of a sequence, so the trie also grows on after a freeze. */
static void check_frozen(const model_t *model)
{
    if (model->open || model->count == 0)
        return;
    lst_builder_t *builder = new_builder(model->alphabet);
    for (size_t i = 0; i < model->count; i++)
        OK(lst_builder_add(builder, "name", model->sequences[i], strlen(model->sequences[i]),
                           &error));
    finish_and_compare(builder, model->live, model->sequences[model->count - 1]);
}

static void check_file(int direction, const char *path)
{
    lst_builder_t *builder = new_builder(LST_ALPHABET_AUTO);
    lst_live_t *live = new_live(direction, LST_ALPHABET_AUTO);
    OK(lst_builder_add_file(builder, path, &error));
    OK(lst_live_add_files(live, &path, 1, &error));
    finish_and_compare(builder, live, path);
    lst_live_free(live);
}

START_TEST(seeded_dna_and_protein_freeze_into_the_built_index)
{
    check_seeded_texts(_i, 24, check_frozen);
}
END_TEST

START_TEST(phage_lambda_freezes_into_the_built_index)
{
    char *path = source_path("data/lambda.fa.gz");
    check_file(_i, path);
    free(path);
}
END_TEST

START_TEST(headers_case_uracil_and_gap_letters_survive)
{
    static const char *const files[] = {
        ">rna with a\tdescription\nacgUUuTtACGUnnNN-.RyACGU\n>empty\n>gaps\nNNNN\n>rna\nuACg\n",
        ">protein\nMKvluUTtOxX*bJzeeEF\n>second\n-MKVL.\n",
    };
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        write_file("spelled.fa", files[i], strlen(files[i]));
        check_file(_i, "spelled.fa");
    }
}
END_TEST

START_TEST(long_repeats_freeze_into_the_built_index)
{
    enum { LENGTH = 70000 };
    char *texts[] = {fibonacci_text(LENGTH), periodic_text("A", LENGTH),
                     periodic_text("ACGTTGCAN", 900)};
    FILE *file = fopen("repeats.fa", "w");
    ck_assert_ptr_nonnull(file);
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        fprintf(file, ">%zu\n%s\n", i, texts[i]);
        free(texts[i]);
    }
    ck_assert_int_eq(fclose(file), 0);
    check_file(_i, "repeats.fa");
}
END_TEST

START_TEST(a_refused_freeze_leaves_the_trie_usable)
{
    lst_live_t *live = live_of(_i, "GATTACA");
    lst_index_t *index;
    ck_assert_int_eq(lst_live_freeze(live, NULL, &index, NULL), LST_ERR_ARGUMENT);
    ck_assert_ptr_null(index);
    OK(lst_live_end(live, &error));
    lst_build_options_t options = {.size = sizeof options, .path = "no/such/directory.lsti"};
    ck_assert_int_eq(lst_live_freeze(live, &options, &index, NULL), LST_ERR_IO);
    options = (lst_build_options_t){.size = sizeof options, .memory = lst_live_stats(live)->bytes};
    ck_assert_int_eq(lst_live_freeze(live, &options, &index, NULL), LST_ERR_MEMORY);

    OK(lst_live_freeze(live, NULL, &index, &error));
    lst_live_free(live);
    OK(lst_index_check(index, &error));
    ck_assert_uint_eq(lst_index_stats(index)->type2_nodes, 7);
    lst_index_close(index);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, seeded_dna_and_protein_freeze_into_the_built_index, 0, 2);
    tcase_add_loop_test(tests, phage_lambda_freezes_into_the_built_index, 0, 2);
    tcase_add_loop_test(tests, headers_case_uracil_and_gap_letters_survive, 0, 2);
    tcase_add_loop_test(tests, long_repeats_freeze_into_the_built_index, 0, 2);
    tcase_add_loop_test(tests, a_refused_freeze_leaves_the_trie_usable, 0, 2);
}
