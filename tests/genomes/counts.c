/* Genomes, and counts by genome against brute force. */
#include "support/failing_alloc.h"
#include "support/naive_search.h"

/* The sequences of a reference get these names, so that one genome's are not neighbours. */
static const char *const NAMES[MOST_SEQUENCES] = {"b#1#x", "a#y", "b#1#z", "b",
                                                  "b#2#x", "a",   "#x",    "b#"};
static const char *const GENOMES[] = {"b#1", "a", "b", "b#2", "#x"};
static const uint64_t GENOME_OF[MOST_SEQUENCES] = {0, 1, 0, 2, 3, 1, 4, 2};

enum { PATTERNS = 3 };

typedef struct {
    uint64_t columns;
    size_t rows, cancel_at;
    uint64_t counts[PATTERNS][COUNT_OF(GENOMES)];
} table_t;

static int keep_row(void *context, size_t item, const uint64_t *counts)
{
    table_t *table = context;
    REQUIRE(item == table->rows && item < PATTERNS, "row %zu is out of turn", item);
    memcpy(table->counts[item], counts, table->columns * sizeof *counts);
    return ++table->rows == table->cancel_at;
}

static lst_index_t *named_index(const reference_t *reference, shape_t shape)
{
    lst_builder_t *builder = builder_for(reference->alphabet, shape);
    for (size_t i = 0; i < reference->count; i++)
        OK(lst_builder_add(builder, NAMES[i], reference->sequences[i],
                           strlen(reference->sequences[i]), &error));
    lst_index_t *index;
    OK(lst_builder_finish(builder, &index, &error));
    lst_builder_free(builder);
    return index;
}

static reference_t equal_sequences(void)
{
    reference_t reference = reference_of(strdup("GATTACACCCTTGCA"));
    while (reference.count < MOST_SEQUENCES)
        reference_add(&reference, strdup(reference.sequences[0]));
    return reference;
}

START_TEST(a_genome_is_the_name_up_to_its_last_mark)
{
    reference_t reference = equal_sequences();
    lst_index_t *index = named_index(&reference, (shape_t){0});
    lst_genomes_t *genomes;
    OK(lst_genomes_new(index, &genomes, &error));
    ck_assert_uint_eq(lst_genomes_count(genomes), COUNT_OF(GENOMES));
    for (size_t i = 0; i < COUNT_OF(GENOMES); i++)
        ck_assert_str_eq(lst_genome_name(genomes, i), GENOMES[i]);
    for (size_t i = 0; i < MOST_SEQUENCES; i++)
        ck_assert_uint_eq(lst_genome_of(genomes, i), GENOME_OF[i]);
    ck_assert_ptr_null(lst_genome_name(genomes, COUNT_OF(GENOMES)));
    ck_assert_uint_eq(lst_genome_of(genomes, MOST_SEQUENCES), UINT64_MAX);
    lst_genomes_free(genomes);
    lst_index_close(index);
    reference_free(&reference);
}
END_TEST

/* Returns the number of hits. */
static size_t check_patterns(uint64_t *seed, const reference_t *plain, const subject_t *subject,
                             const lst_genomes_t *genomes)
{
    lst_search_options_t options = random_options(seed, plain, 3);
    if (random_below(seed, 3) == 0)
        options = (lst_search_options_t){.size = sizeof options};
    table_t found = {.columns = lst_genomes_count(genomes)}, expected = {0};
    lst_query_t patterns[PATTERNS];
    size_t total = 0;
    for (size_t i = 0; i < PATTERNS; i++) {
        patterns[i] = query_of(random_pattern(seed, plain));
        hits_t hits = naive_search(&subject->reference, patterns[i].symbols, &options);
        for (size_t hit = 0; hit < hits.count; hit++)
            expected.counts[i][GENOME_OF[hits.at[hit].sequence]]++;
        total += hits.count;
        free(hits.at);
    }
    OK(lst_count_by_genome(subject->workspace, genomes, patterns, PATTERNS, &options, keep_row,
                           &found, &error));
    REQUIRE(found.rows == PATTERNS &&
                memcmp(found.counts, expected.counts, sizeof found.counts) == 0,
            "the counts differ in the batch of %s", (const char *)patterns[0].symbols);
    for (size_t i = 0; i < PATTERNS; i++)
        free((void *)patterns[i].symbols);
    return total;
}

START_TEST(counts_equal_brute_force_with_any_options_and_index)
{
    size_t hits = 0;
    for (uint64_t round = 0, seed = 1; round < 120; round++) {
        lst_alphabet_t alphabet = round % 4 == 3 ? LST_ALPHABET_PROTEIN : LST_ALPHABET_DNA;
        reference_t plain = random_reference(&seed, alphabet, 300);
        shape_t shape = round % 3 == 0   ? random_shape(&seed, alphabet)
                        : round % 6 == 4 ? random_collection_shape(&seed, alphabet)
                        : round % 3 == 1 ? random_sparse_shape(&seed, alphabet)
                                         : (shape_t){.sequences_only = true};
        subject_t subject = {.reference = soft_masked(&seed, &plain)};
        subject.index = named_index(&subject.reference, shape);
        OK(lst_workspace_new(subject.index, &subject.workspace, &error));
        lst_genomes_t *genomes;
        OK(lst_genomes_new(subject.index, &genomes, &error));
        for (int batch = 0; batch < 6; batch++)
            hits += check_patterns(&seed, &plain, &subject, genomes);
        lst_genomes_free(genomes);
        subject_free(&subject);
        reference_free(&plain);
    }
    ck_assert_uint_gt(hits, 10000);
}
END_TEST

START_TEST(pairs_without_products_have_rows_too)
{
    reference_t reference = equal_sequences();
    lst_index_t *index = named_index(&reference, (shape_t){0});
    lst_workspace_t *workspace;
    lst_genomes_t *genomes;
    OK(lst_workspace_new(index, &workspace, &error));
    OK(lst_genomes_new(index, &genomes, &error));
    lst_pair_t absent = {query_of("GGGGGG"), query_of("TGCAAGG")};
    lst_pair_t pairs[PATTERNS] = {absent, {query_of("GATTACA"), query_of("TGCAAGG")}, absent};
    table_t found = {COUNT_OF(GENOMES), .rows = 0}, expected = {.counts[1] = {2, 2, 2, 1, 1}};
    OK(lst_amplicons_by_genome(workspace, genomes, pairs, PATTERNS, NULL, 100, NULL, keep_row,
                               &found, &error));
    ck_assert_uint_eq(found.rows, PATTERNS);
    ck_assert_mem_eq(found.counts, expected.counts, sizeof found.counts);

    found = (table_t){COUNT_OF(GENOMES), .cancel_at = 1};
    ck_assert_int_eq(lst_amplicons_by_genome(workspace, genomes, pairs, PATTERNS, NULL, 100, NULL,
                                             keep_row, &found, NULL),
                     LST_ERR_CANCELLED);
    ck_assert_uint_eq(found.rows, 1);
    lst_genomes_free(genomes);
    lst_workspace_free(workspace);
    lst_index_close(index);
    reference_free(&reference);
}
END_TEST

static lst_status_t label_and_count(void *context, lst_error_t *error)
{
    table_t *table = context;
    *table = (table_t){.columns = 2};
    lst_builder_t *builder = NULL;
    lst_index_t *index = NULL;
    lst_workspace_t *workspace = NULL;
    lst_genomes_t *genomes = NULL;
    lst_query_t pattern = {"GATTACA", 7};
    bool failed =
        lst_builder_new(NULL, &builder, error) ||
        lst_builder_add_labelled_files(builder, (const char *[]){"one.fa", "two.fa"}, 2, error) ||
        lst_builder_finish(builder, &index, error) || lst_workspace_new(index, &workspace, error) ||
        lst_genomes_new(index, &genomes, error) ||
        lst_count_by_genome(workspace, genomes, &pattern, 1, NULL, keep_row, table, error);
    lst_genomes_free(genomes);
    lst_workspace_free(workspace);
    lst_index_close(index);
    lst_builder_free(builder);
    return failed ? error->status : LST_OK;
}

START_TEST(any_allocation_may_fail)
{
    write_file("one.fa", ">c\nGATTACA\n", 11);
    write_file("two.fa", ">c\nGATTACATGTAATC\n", 18);
    table_t table;
    ck_assert_uint_gt(fail_each_allocation(label_and_count, &table), 10);
    ck_assert(table.counts[0][0] == 1 && table.counts[0][1] == 2);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_genome_is_the_name_up_to_its_last_mark);
    tcase_add_test(tests, counts_equal_brute_force_with_any_options_and_index);
    tcase_add_test(tests, pairs_without_products_have_rows_too);
    tcase_add_test(tests, any_allocation_may_fail);
}
