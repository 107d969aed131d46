/* The live trie's interface: sequences, files, limits, and calls that it must refuse. */
#include "live/model.h"

#include <stdlib.h>
#include <string.h>

/* Requires `call` to fail with `expected`, and with `words` in the message in `&error`. */
#define REFUSED(call, expected, words)                                                             \
    do {                                                                                           \
        lst_error_t error;                                                                         \
        ck_assert_int_eq(call, expected);                                                          \
        ck_assert_msg(strstr(error.message, words), "the message is: %s", error.message);          \
    } while (0)

static lst_live_t *live_with(lst_live_options_t options)
{
    lst_live_t *live;
    options.size = sizeof options;
    OK(lst_live_new(&options, &live, &error));
    return live;
}

static uint64_t count_of(lst_live_t *live, const char *pattern)
{
    uint64_t total;
    lst_query_t query = {pattern, strlen(pattern)};
    OK(lst_live_count(live, query, LST_STRAND_FORWARD, &total, &error));
    return total;
}

static const char *write_text(const char *path, const char *text)
{
    write_file(path, text, strlen(text));
    return path;
}

START_TEST(pieces_are_given_in_reading_order)
{
    lst_live_t *live = live_of(_i, "GT");
    OK(lst_live_add(live, "AC", 2, &error));
    ck_assert_uint_eq(count_of(live, _i == LST_LEFT_TO_RIGHT ? "GTAC" : "ACGT"), 1);
    lst_live_free(live);
}
END_TEST

START_TEST(a_sequence_has_a_name_a_description_and_a_length)
{
    lst_live_t *live;
    OK(lst_live_new(NULL, &live, &error));
    OK(lst_live_begin(live, " chr1\tthe first", &error));
    OK(lst_live_add(live, "NNAC-", 5, &error));
    lst_sequence_t sequence;
    OK(lst_live_sequence(live, 0, &sequence, &error));
    ck_assert_str_eq(sequence.name, "chr1");
    ck_assert_str_eq(sequence.description, "\tthe first");
    ck_assert_uint_eq(sequence.length, 5);
    ck_assert_uint_eq(lst_live_stats(live)->alphabet, LST_ALPHABET_DNA);
    REFUSED(lst_live_sequence(live, 1, &sequence, &error), LST_ERR_ARGUMENT, "no sequence 1");
    lst_live_free(live);
}
END_TEST

START_TEST(a_refused_piece_adds_nothing)
{
    lst_live_t *live = live_with((lst_live_options_t){.direction = (uint32_t)_i, .max_symbols = 8});
    OK(lst_live_begin(live, "chr1", &error));
    OK(lst_live_add(live, "ACGT", 4, &error));
    REFUSED(lst_live_add(live, "CECC", 4, &error), LST_ERR_INPUT, "'E'");
    REFUSED(lst_live_add(live, "CC\nC", 4, &error), LST_ERR_INPUT, "chr1");
    REFUSED(lst_live_add(live, "CCCCC", 5, &error), LST_ERR_LIMIT, "8 symbols");
    ck_assert_uint_eq(count_of(live, "C"), 1);
    OK(lst_live_add(live, "CCCC", 4, &error));
    ck_assert_uint_eq(count_of(live, "C"), 5);
    lst_live_free(live);
}
END_TEST

START_TEST(calls_out_of_turn_are_refused)
{
    lst_live_t *live = live_of(LST_LEFT_TO_RIGHT, "ACGT");
    REFUSED(lst_live_begin(live, "next", &error), LST_ERR_ARGUMENT, "'text' is open");
    REFUSED(lst_live_add_files(live, NULL, 0, &error), LST_ERR_ARGUMENT, "'text' is open");
    OK(lst_live_end(live, &error));
    REFUSED(lst_live_add(live, "A", 1, &error), LST_ERR_ARGUMENT, "no sequence is open");
    REFUSED(lst_live_end(live, &error), LST_ERR_ARGUMENT, "no sequence is open");
    lst_live_free(live);
}
END_TEST

START_TEST(senseless_values_are_refused)
{
    lst_live_t *live;
    lst_live_options_t options = {.size = sizeof options, .direction = 2};
    REFUSED(lst_live_new(&options, &live, &error), LST_ERR_ARGUMENT, "direction");
    options = (lst_live_options_t){.size = sizeof options, .alphabet = 3};
    REFUSED(lst_live_new(&options, &live, &error), LST_ERR_ARGUMENT, "alphabet");
    ck_assert_ptr_null(live);

    live = new_live(LST_LEFT_TO_RIGHT, LST_ALPHABET_PROTEIN);
    REFUSED(lst_live_begin(live, NULL, &error), LST_ERR_ARGUMENT, "header");
    REFUSED(lst_live_begin(live, "two\nlines", &error), LST_ERR_INPUT, "one line");
    char *header = periodic_text("h", LST_MAX_HEADER_LENGTH + 1);
    REFUSED(lst_live_begin(live, header, &error), LST_ERR_LIMIT, "longer");
    free(header);
    OK(lst_live_begin(live, "protein", &error));
    REFUSED(lst_live_add(live, NULL, 1, &error), LST_ERR_ARGUMENT, "missing");

    uint64_t total;
    lst_query_t pattern = {"A", 1}, endless = {"A", LST_MAX_SEQUENCE_LENGTH + 1};
    REFUSED(lst_live_count(live, pattern, (lst_strand_t)3, &total, &error), LST_ERR_ARGUMENT,
            "strand");
    REFUSED(lst_live_count(live, pattern, LST_STRAND_REVERSE, &total, &error), LST_ERR_ARGUMENT,
            "protein");
    REFUSED(lst_live_count(live, endless, LST_STRAND_BOTH, &total, &error), LST_ERR_LIMIT,
            "longer");
    lst_live_free(live);
}
END_TEST

START_TEST(a_trie_stays_within_its_memory_limit)
{
    enum { LIMIT = 8 << 20 };
    lst_live_t *live = live_with((lst_live_options_t){.direction = (uint32_t)_i, .memory = LIMIT});
    char *text = random_text(&(uint64_t){3}, "ACGT", 200000);
    OK(lst_live_begin(live, "long", &error));
    REFUSED(lst_live_add(live, text, 200000, &error), LST_ERR_MEMORY, "budget of 8M");
    ck_assert_uint_le(lst_live_stats(live)->bytes, LIMIT);
    ck_assert_uint_ge(lst_live_stats(live)->bytes, LIMIT / 2);
    REFUSED(lst_live_end(live, &error), LST_ERR_MEMORY, "can only be freed");
    lst_live_free(live);
    free(text);
}
END_TEST

static int stop_listing(void *context, const lst_listing_t *listing)
{
    (void)context, (void)listing;
    return 1;
}

static int stop_walk(void *context, const lst_live_node_t *node)
{
    (void)context, (void)node;
    return 1;
}

static int stop_reading(void *context, lst_phase_t phase, uint64_t done, uint64_t total)
{
    (void)context;
    return phase == LST_PHASE_READ && done == 4 && total == 0;
}

START_TEST(callbacks_can_cancel)
{
    lst_live_t *live = live_with((lst_live_options_t){.progress = stop_reading});
    const char *path = write_text("two.fa", ">a\nACGT\n>b\nACGT\n");
    REFUSED(lst_live_add_files(live, &path, 1, &error), LST_ERR_CANCELLED, "cancelled");
    ck_assert_uint_eq(lst_live_stats(live)->symbols, 4);
    REFUSED(lst_live_walk(live, stop_walk, NULL, &error), LST_ERR_CANCELLED, "cancelled");
    REFUSED(lst_live_search(live, (lst_query_t){"A", 1}, 0, stop_listing, NULL, &error),
            LST_ERR_CANCELLED, "cancelled");
    lst_live_free(live);
}
END_TEST

START_TEST(phage_lambda_has_its_known_counts)
{
    lst_live_t *live = new_live(_i, LST_ALPHABET_AUTO);
    char *path = source_path("data/lambda.fa.gz");
    OK(lst_live_add_files(live, (const char *[]){path}, 1, &error));
    const lst_live_stats_t *stats = lst_live_stats(live);
    ck_assert_uint_eq(stats->symbols, 48502);
    ck_assert_uint_eq(stats->type1_nodes, 79346);
    ck_assert_uint_eq(stats->type2_nodes, 44143);
    ck_assert_uint_eq(stats->plus_nodes, 55936);
    ck_assert_uint_le(stats->bytes, 120 * stats->symbols);
    lst_live_free(live);
    free(path);
}
END_TEST

START_TEST(the_alphabet_is_told_from_more_than_the_first_record)
{
    lst_live_t *live = new_live(_i, LST_ALPHABET_AUTO);
    const char *path = write_text("p.fa", ">like-dna\nGANT\n>protein\nMEEPQLLFIKGANT\n");
    OK(lst_live_add_files(live, &path, 1, &error));
    ck_assert_uint_eq(lst_live_stats(live)->alphabet, LST_ALPHABET_PROTEIN);
    ck_assert_uint_eq(count_of(live, "GANT"), 2);
    lst_live_free(live);
}
END_TEST

START_TEST(a_bad_file_is_refused_by_name_and_line)
{
    lst_live_t *live = live_with((lst_live_options_t){.max_symbols = 30});
    const char *path = write_text("stray.fa", ">a\nACGTACGTACGT\nACGTEACGT\n");
    REFUSED(lst_live_add_files(live, &path, 1, &error), LST_ERR_INPUT, "stray.fa: line 3");
    path = write_text("long.fa", ">a\nACGTACGTACGTACGTACGTACGTACGTACGT\n");
    REFUSED(lst_live_add_files(live, &path, 1, &error), LST_ERR_LIMIT, "long.fa: line 1");
    path = "absent.fa";
    REFUSED(lst_live_add_files(live, &path, 1, &error), LST_ERR_IO, "absent.fa");
    ck_assert_uint_eq(lst_live_stats(live)->sequences, 0);
    lst_live_free(live);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, pieces_are_given_in_reading_order, 0, 2);
    tcase_add_test(tests, a_sequence_has_a_name_a_description_and_a_length);
    tcase_add_loop_test(tests, a_refused_piece_adds_nothing, 0, 2);
    tcase_add_test(tests, calls_out_of_turn_are_refused);
    tcase_add_test(tests, senseless_values_are_refused);
    tcase_add_loop_test(tests, a_trie_stays_within_its_memory_limit, 0, 2);
    tcase_add_test(tests, callbacks_can_cancel);
    tcase_add_loop_test(tests, phage_lambda_has_its_known_counts, 0, 2);
    tcase_add_loop_test(tests, the_alphabet_is_told_from_more_than_the_first_record, 0, 2);
    tcase_add_test(tests, a_bad_file_is_refused_by_name_and_line);
}
