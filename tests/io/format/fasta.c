/* FASTA as people have it, and what must not pass for it. */
#include "io/reading.h"

#define MARK "\xef\xbb\xbf"
#define NO_BREAK "\xc2\xa0"

static const example_t spellings[] = {
    {">a\nACGT\n>b\nTT\n", "a=ACGT\nb=TT\n"},
    {">a\nA\nCG\nT", "a=ACGT\n"},
    {"\n \n>a\n\nAC \n\t\nGT\n\n\n  >b\nTT\n\n", "a=ACGT\nb=TT\n"},
    {">a\nacgUuNRy-.\n>p\nMKBJXZUO*\n", "a=acgUuNRy-.\np=MKBJXZUO*\n"},
    {">empty\n>n\nNNNN\n>last", "empty=\nn=NNNN\nlast=\n"},
    {">a\nAC\n>a\nGT\n", "a=AC\na=GT\n"},
    /* Blanks and positions. */
    {">a\nA C\tG" NO_BREAK "T\xe2\x80\xaf"
     "A\xe2\x80\x8b"
     "C\n",
     "a=ACGTAC\n"},
    {">a\n  1 acgt ac\n  7 gt\n", "a=acgtacgt\n"},
    {">a\nACGT 4\nAC\t6\n", "a=ACGTAC\n"},
    {">a\n1ACGT4\n5AC6\n", "a=ACGTAC\n"},
    {">a\n   10   20\nACGT\n", "a=ACGT\n"},
    /* Comments and titles. */
    {"; x\n# y\n>a\n!z\nAC\n ; ACGT\n;>old\nGT\n#end", "a=ACGT\n"},
    {"Constructs for run 7\n=====\n\n>a\nAC\n", "a=AC\n"},
    {"Primers\nMY LIST\nrun_7\n>a\nAC\n", "a=AC\n"},
    /* Names. */
    {"> \ta/1 b  c \nAC\n", "a/1| b  c =AC\n"},
    {">a\tb\nAC\n>c\001d\nAC\n>e" NO_BREAK "f\nAC\n", "a|\tb=AC\nc|\001d=AC\ne|" NO_BREAK "f=AC\n"},
    {">c.35G>A x>y\nAC\n", "c.35G>A| x>y=AC\n"},
    {">\xc3\xa0\xe6\xb0\xb4\xf0\x9f\xa7\xac\nAC\n", "\xc3\xa0\xe6\xb0\xb4\xf0\x9f\xa7\xac=AC\n"},
    {">a\nAC\n> \nGT\n", "a=AC\nunnamed_2=GT\n"},
    {">a\t1\t100\n1 MKV\n", "a|\t1\t100=MKV\n"},
    /* Files joined by cat. */
    {">a\nAC>b\nGT", "a=AC\nb=GT\n"},
    {">a\nAC\n" MARK ">b\nGT" MARK ">c" MARK MARK ">d\nT" MARK "# x\n", "a=AC\nb=GT\nc=\nd=T\n"},
    {">a\nAC\n;x" MARK ">b\nGT\n", "a=AC\nb=GT\n"},
    {">a\nAC\n@b\nGT\n+\nII\n>c\nTT\n", "a=AC\nb=GT/II\nc=TT\n"},
};

START_TEST(every_spelling_gives_its_records)
{
    expect_read_everywhere(spellings[_i], LST_ROLE_REFERENCE);
    const char *text = spellings[_i].text;
    expect_records(read_bytes(text, strlen(text), LST_ROLE_QUERIES), spellings[_i].expected);
}
END_TEST

static const example_t faults[] = {
    {"ACGT\n>a\nAC\n", "line 1: sequence with no header"},
    {"Title\n\nacGT\n>a\nAC\n", "line 3: sequence with no header"},
    {"MKVLAT\n>a\nMK\n", "line 1: sequence with no header"},
    {"1 mkvlatpqrs efgh\n>a\nMK\n", "line 1: sequence with no header"},
    {"chr1: ACGTACGTACGT\n>a\nAC\n", "line 1: sequence with no header"},
    {">a x\nAC\nError: 503\n", "line 3, record 'a': ':' cannot be part of a sequence"},
    {">a\nAC\n>b\nA?C\n", "line 4, record 'b': '?' cannot"},
    {">a\nAC;GT\n", "line 2, record 'a': ';' cannot"},
    {">a\nAC@GT\n", "line 2, record 'a': '@' cannot"},
    {">a\nAC\n<html>\n", "line 3, record 'a': '<' cannot"},
    {">a\nAC\xd0\xa1T\n", "line 2, record 'a': the byte 0xD0 cannot"},
    {">a\nAC\033\n", "line 2, record 'a': the byte 0x1B cannot"},
    {">a\nAC" MARK "Title\n>b\nAC\n", "line 2, record 'a': the byte 0xEF cannot"},
    {">a\nAC2GT\n", "line 2, record 'a': '2' cannot"},
    {">a\nAC\nchr2\nGT\n", "line 3, record 'a': '2' cannot"},
    {">a\n1. ACGT\n", "line 2, record 'a': '1' cannot"},
    {">a\n5-ACGT-3\n", "line 2, record 'a': '5' cannot"},
};

START_TEST(a_fault_is_refused_with_its_place)
{
    expect_refused_everywhere(faults[_i], LST_ROLE_REFERENCE);
    const char *text = faults[_i].text;
    expect_refusal(read_bytes(text, strlen(text), LST_ROLE_QUERIES), LST_ERR_INPUT,
                   faults[_i].expected);
}
END_TEST

START_TEST(only_symbols_and_blanks_pass_at_any_place_in_a_line)
{
    for (int byte = 0; byte < 256; byte++) {
        char text[64] = ">a\n", expected[64];
        int place = 1 + byte % 33;
        memset(text + 3, "AE"[byte % 2], 40);
        text[3 + place] = (char)byte;
        reading_t reading = read_bytes(text, 43, LST_ROLE_REFERENCE);
        bool is_kept =
            byte && strchr("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz-.*", byte);
        if (byte == '>') {
            reading_free(&reading);
        } else if (is_kept || (byte && strchr(" \t\r\n\xa0", byte))) {
            snprintf(expected, sizeof expected, "a=%.*s%.39s\n", place + is_kept, text + 3,
                     text + 4 + place);
            expect_records(reading, expected);
        } else {
            expect_refusal(reading, LST_ERR_INPUT, "input: line 2, record 'a'");
        }
    }
}
END_TEST

START_TEST(zeros_in_place_of_lost_data_are_refused)
{
    expect_refusal(read_bytes(LITERAL(">a\nAC\n>b\0\0\0GT\nAC\n"), LST_ROLE_REFERENCE),
                   LST_ERR_INPUT, "line 3: the byte 0x00");
    expect_refusal(read_bytes(LITERAL(">a\nAC\n;b\0\0\0GT\nAC\n"), LST_ROLE_REFERENCE),
                   LST_ERR_INPUT, "line 3, record 'a': the byte 0x00");
}
END_TEST

START_TEST(latin1_names_keep_their_bytes)
{
    expect_records(read_bytes(LITERAL(">g\xe8ne\xff\xef x\nAC\n"), LST_ROLE_REFERENCE),
                   "g\xe8ne\xff\xef| x=AC\n");
}
END_TEST

START_TEST(a_title_and_a_missing_name_each_warn_once)
{
    reading_t reading =
        read_bytes(LITERAL("# no\nRun 7\nBy Monday\n>\nAC\n>\nGT\n"), LST_ROLE_REFERENCE);
    ck_assert_str_eq(reading.warnings.s,
                     "input: line 2: skipped the title 'Run 7' above the first record\n"
                     "input: a record has no name; it is called 'unnamed_1' after its number, as "
                     "are any others\n");
    expect_records(reading, "unnamed_1=AC\nunnamed_2=GT\n");
}
END_TEST

START_TEST(a_comment_that_may_have_swallowed_a_header_warns_once)
{
    reading_t reading =
        read_bytes(LITERAL(">a\n;>x -> y > z\nAC\n# end>b\nGT\n# end>c\n"), LST_ROLE_REFERENCE);
    ck_assert_str_eq(reading.warnings.s, "input: line 4: skipped a comment that holds a '>'; if a "
                                         "header starts there, put it on a line of its own\n");
    expect_records(reading, "a=ACGT\n");
}
END_TEST

START_TEST(a_record_knows_its_line_and_that_of_its_first_protein_letter)
{
    for (int letter = 'A'; letter <= 'Z' + 1; letter++) {
        char text[64], symbol = (char)(letter > 'Z' ? '*' : letter | (letter % 2 ? ' ' : 0));
        int size = snprintf(text, sizeof text, "\n>e\r\nACGT\nAC%cT\nE\n>f\nACGT\n", symbol);
        write_file("input", text, (size_t)size);
        lst_reader_t *reader;
        const lst_record_t *record;
        OK(lst_reader_open("input", NULL, &reader, &error));
        OK(lst_reader_next(reader, &record, &error));
        ck_assert_uint_eq(record->line, 2);
        ck_assert_uint_eq(record->protein_line, strchr("EFIJLOPQZ[", letter) ? 4 : 5);
        OK(lst_reader_next(reader, &record, &error));
        ck_assert_uint_eq(record->line, 6);
        ck_assert_uint_eq(record->protein_line, 0);
        lst_reader_close(reader);
    }
}
END_TEST

START_TEST(lines_and_names_of_any_width_span_chunks)
{
    uint64_t seed = (uint64_t)_i;
    kstring_t text = KS_INITIALIZE, expected = KS_INITIALIZE, blocks = KS_INITIALIZE;
    while (text.l < 400000) {
        size_t length = random_below(&seed, 1U << random_below(&seed, 19));
        size_t width = 1 + random_below(&seed, 1U << random_below(&seed, 19));
        char *name = random_text(&seed, "ab|>1", width);
        char *symbols = random_text(&seed, _i % 2 ? "ACGTacgtN" : "ACDEFGHIKLMNPQ*-", length);
        ksprintf(&text, ">%s\n", name);
        for (size_t done = 0; done < length; done += width)
            ksprintf(&text, "%.*s\n", (int)width, symbols + done);
        ksprintf(&expected, "%s=%s\n", name, symbols);
        free(name);
        free(symbols);
    }
    append_bgzf(&blocks, text.s, text.l, 65280);
    expect_records(read_bytes(text.s, text.l, LST_ROLE_REFERENCE), expected.s);
    expect_records(read_trickle(blocks.s, blocks.l, 4000, LST_ROLE_QUERIES), expected.s);
    ks_free(&text);
    ks_free(&expected);
    ks_free(&blocks);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, every_spelling_gives_its_records, 0, COUNT_OF(spellings));
    tcase_add_loop_test(tests, a_fault_is_refused_with_its_place, 0, COUNT_OF(faults));
    tcase_add_test(tests, only_symbols_and_blanks_pass_at_any_place_in_a_line);
    tcase_add_test(tests, zeros_in_place_of_lost_data_are_refused);
    tcase_add_test(tests, latin1_names_keep_their_bytes);
    tcase_add_test(tests, a_title_and_a_missing_name_each_warn_once);
    tcase_add_test(tests, a_comment_that_may_have_swallowed_a_header_warns_once);
    tcase_add_test(tests, a_record_knows_its_line_and_that_of_its_first_protein_letter);
    tcase_add_loop_test(tests, lines_and_names_of_any_width_span_chunks, 0, 4);
}
