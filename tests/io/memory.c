/* The reader's limits, how much it allocates, and what it does when it cannot. */
#include "io/format/parser.h"
#include "io/reading.h"
#include "support/failing_alloc.h"

static lst_status_t drain(void *options, lst_error_t *error)
{
    lst_reader_t *reader;
    const lst_record_t *record;
    lst_status_t status = lst_reader_open("input", options, &reader, error);
    while (status == LST_OK && (status = lst_reader_next(reader, &record, error)) == LST_OK &&
           record)
        ;
    lst_reader_close(reader);
    return status;
}

static const char *const texts[] = {
    "Run 7\n>\n>a\nACGT\n",
    "@a\n\n+\n\n@b\nACGT\n+b\nIIII\n",
    "name,sequence\n\"a\nb\",AC\n",
    "ACGTACGTACGT\n",
    "5'-ACGT-3'\n",
};

START_TEST(every_failed_allocation_is_reported_without_a_leak)
{
    kstring_t file = KS_INITIALIZE;
    if ((size_t)_i < COUNT_OF(texts))
        append_gzip(&file, texts[_i], strlen(texts[_i]));
    else
        append_bam(&file, "a\t4\t*\t0\t0\t*\t*\t0\t0\tACGT\tIIII\n");
    write_file("input", file.s, file.l);
    ck_assert_uint_ge(fail_each_allocation(drain, NULL), 4);
    ks_free(&file);
}
END_TEST

START_TEST(so_is_one_in_a_scheme_or_an_alignment)
{
    static const char *const files[] = {"a_F ACGTACGT\na_R GGATCCAA\nb_F ACGTACGT\n",
                                        "# STOCKHOLM 1.0\na AC\nb GT\n\na A\nb C\n//\n"};
    lst_reader_options_t options = {.size = sizeof options,
                                    .role = _i ? LST_ROLE_ALIGNMENT : LST_ROLE_PAIRS};
    write_file("input", files[_i], strlen(files[_i]));
    ck_assert_uint_ge(fail_each_allocation(drain, &options), 4);
}
END_TEST

static void write_repeats(const char *unit, size_t count)
{
    char *text = periodic_text(unit, count * strlen(unit));
    write_file("input", text, strlen(text));
    free(text);
}

START_TEST(more_records_take_no_more_allocations)
{
    static const char *const units[] = {">a\nACGT\n", "@a\nACGT\n+\nIIII\n", "\"a\",ACGT\n"};
    write_repeats(units[_i], 20000);
    size_t few = fail_each_allocation(drain, NULL);
    write_repeats(units[_i], 100000);
    ck_assert_uint_eq(fail_each_allocation(drain, NULL), few);
}
END_TEST

static void expect_next(lst_reader_t *reader, uint64_t length, const char *symbols)
{
    const lst_record_t *record;
    OK(lst_reader_next(reader, &record, &error));
    ck_assert_uint_eq(record->length, length);
    ck_assert_pstr_eq(record->symbols, symbols);
    ck_assert(symbols || !record->qualities);
}

START_TEST(a_sequence_past_keep_length_is_measured_but_not_kept)
{
    static const char *const files[] = {
        ">a\nACGT\n>b\nACG\nTAC\nG\n>c\nGT\n",
        "@a\nACGT\n+\nIIII\n@b\nACGTACG\n+\nIIIIIII\n@c\nGT\n+\nII\n",
        "ACGT\nACG TAC G\nc,GT\n",
    };
    write_file("input", files[_i], strlen(files[_i]));
    lst_reader_options_t options = {.size = sizeof options, .keep_length = 4};
    lst_reader_t *reader;
    OK(lst_reader_open("input", &options, &reader, &error));
    expect_next(reader, 4, "ACGT");
    expect_next(reader, 7, NULL);
    expect_next(reader, 2, "GT");
    lst_reader_close(reader);
}
END_TEST

START_TEST(keep_length_bounds_the_memory)
{
    char *run = periodic_text("ACGT", 4000000);
    kstring_t file = KS_INITIALIZE;
    ksprintf(&file, ">a\n%s\n;%s\n@b\n%s\n+\n%s\n", run, run, run, run);
    write_file("input", file.s, file.l);
    lst_reader_options_t options = {.size = sizeof options, .keep_length = 1000};
    fail_allocation_after(SIZE_MAX);
    lst_status_t status = drain(&options, NULL);
    ck_assert_uint_lt(stop_failing_allocations().largest, 500000);
    ck_assert_int_eq(status, LST_OK);
    ks_free(&file);
    free(run);
}
END_TEST

START_TEST(a_header_may_reach_its_limit_but_not_pass_it)
{
    char *text = periodic_text("a", LST_MAX_HEADER_LENGTH + 2);
    text[0] = '>';
    write_file("input", text, LST_MAX_HEADER_LENGTH + 1);
    OK(drain(NULL, &error));
    expect_refusal(read_bytes(text, LST_MAX_HEADER_LENGTH + 2, LST_ROLE_REFERENCE), LST_ERR_LIMIT,
                   "line 1: the line passes the limit of 16777216 bytes");
    free(text);
}
END_TEST

/* Reading two billion symbols takes too long, so the record is given a head start. */
START_TEST(a_sequence_may_reach_its_limit_but_not_pass_it)
{
    parser_t *parser = allocate(1, sizeof *parser);
    parser->source.name = strdup("input");
    parser->record.length = LST_MAX_SEQUENCE_LENGTH - 4;
    const char line[2 * BLOCK_SIZE] = "ACGT\nA", *first = line, *second = line + 5;
    ck_assert_int_eq(lsti_add_symbols(parser, &first, line + 6, 1), LST_OK);
    ck_assert_int_eq(lsti_add_symbols(parser, &second, line + 6, 2), LST_ERR_LIMIT);
    ck_assert_str_eq(
        parser->error.message,
        "input: line 2: the sequence passes the limit of 2147483000 symbols; split it");
    lsti_parser_free(parser);
    free(parser);
}
END_TEST

START_TEST(a_long_file_of_prose_is_refused_early)
{
    write_repeats("Nothing to see here.\n", 5000);
    for (lst_role_t role = LST_ROLE_QUERIES; role <= LST_ROLE_REFERENCE; role++)
        expect_refusal(read_all("input", role), LST_ERR_INPUT, "line 1001: no record after");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, every_failed_allocation_is_reported_without_a_leak, 0,
                        COUNT_OF(texts) + 1);
    tcase_add_loop_test(tests, so_is_one_in_a_scheme_or_an_alignment, 0, 2);
    tcase_add_loop_test(tests, more_records_take_no_more_allocations, 0, 3);
    tcase_add_loop_test(tests, a_sequence_past_keep_length_is_measured_but_not_kept, 0, 3);
    tcase_add_test(tests, keep_length_bounds_the_memory);
    tcase_add_test(tests, a_header_may_reach_its_limit_but_not_pass_it);
    tcase_add_test(tests, a_sequence_may_reach_its_limit_but_not_pass_it);
    tcase_add_test(tests, a_long_file_of_prose_is_refused_early);
}
