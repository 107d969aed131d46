/* FASTQ, wrapped or not, whole or cut. */
#include "io/reading.h"

static const example_t spellings[] = {
    {"@a x\nACGT\n+\n!I~5\n@b\nuN\n+\nII", "a| x=ACGT/!I~5\nb=uN/II\n"},
    {"@a x\nAC\n+a x\nII\n@b y\nAC\n+b\nII\n", "a| x=AC/II\nb| y=AC/II\n"},
    {"@a\nAC\nGT\nA\n+\n@+\n+@\n>\n@b\nA\n+\n@\n", "a=ACGTA/@++@>\nb=A/@\n"},
    {"@a\n\n+\n\n@b\n+\n@c\nA\n+\n#\n@d\n\n+", "a=/\nb=/\nc=A/#\nd=/\n"},
    {"\n@ a\n\nAC \n\n+ \n\nII\t\n\n\n@b\nA\n+\nI\n\n", "a=AC/II\nb=A/I\n"},
    {"@a\nAC\n+\nI@@b\nA\n+\nI\xef\xbb\xbf@c\nG\n+\nI", "a=AC/I@\nb=A/I\nc=G/I\n"},
    {"@a\nAC\n+b\nII\n@ab\nG\n+a\n+\n", "a=AC/II\nab=G/+\n"},
    {"# x\nReads of run 7\n@a\nMKV*\n+\nIIII\n", "a=MKV*/IIII\n"},
};

START_TEST(every_spelling_gives_its_reads)
{
    expect_read_everywhere(spellings[_i], LST_ROLE_REFERENCE);
    const char *text = spellings[_i].text;
    expect_records(read_bytes(text, strlen(text), LST_ROLE_QUERIES), spellings[_i].expected);
}
END_TEST

START_TEST(renamed_reads_get_one_warning)
{
    reading_t reading = read_bytes(LITERAL("@a\nA\n+a\nI\n@b_ACGT\nC\n+b\nI\n@c_TTGA\nG\n+c\nI\n"),
                                   LST_ROLE_QUERIES);
    ck_assert_ptr_nonnull(strstr(reading.warnings.s, "line 7: the '+' line has another name"));
    ck_assert_str_eq(strchr(reading.warnings.s, '\n'), "\n");
    expect_records(reading, "a=A/I\nb_ACGT=C/I\nc_TTGA=G/I\n");
}
END_TEST

static const example_t faults[] = {
    {"@a\nACGT\n", "line 2, record 'a': the file is cut short before"},
    {"@a\nACGT\n+\nIII", "line 4, record 'a': the file is cut short after 3 of 4 qualities"},
    {"@a\nAC\n+\nIII\n@b\nA\n+\nI\n", "line 4, record 'a': expected the next '@' header"},
    {"@a\nAC\n+\nII>\n@b\nA\n+\nI\n", "line 4, record 'a': expected the next '@' header"},
    {"@a\nAC\n+\nII@\n@b\nA\n+\nI\n", "another header comes before"},
    {"@a\nAC\n+\nII\n>I\n@b\nA\n+\nI\n", "line 5, record 'I': this is neither"},
    {"@a\nACGT\n+\nII\n@b\nA\n+\nI\n", "line 6, record 'a': expected the next '@' header"},
    {"@a\nAC\n@b\nAC\n+\nII\n", "line 3, record 'a': another header comes before"},
    {"@a\nA C\n+\nIII\n", "line 2, record 'a': ' ' cannot be part of a FASTQ sequence"},
    {"@a\nT012\n+\nIIII\n", "line 2, record 'a': '0' cannot be part of a FASTQ sequence"},
    {"@a\nAC\n+\n40 40\n", "line 4, record 'a': expected the next '@' header"},
    {"@a\nACG\n+\nI I\n", "line 4, record 'a': ' ' cannot be part of the qualities"},
    {"@a\nAC\n+\nI\x7f\n", "line 4, record 'a': the byte 0x7F cannot be part of the qualities"},
    {"@a\nAC\n+\nI\xc3\xa9\n", "line 4, record 'a': the byte 0xC3 cannot be part of the qualities"},
};

START_TEST(a_malformed_read_is_refused_with_its_place)
{
    expect_refused_everywhere(faults[_i], LST_ROLE_REFERENCE);
}
END_TEST

START_TEST(a_cut_anywhere_inside_a_read_is_refused)
{
    static const char first[] = "@a\nAC\n+\nII\n";
    static const char both[] = "@a\nAC\n+\nII\n@bb x\nACG\nT\n+bb x\n@II\n+";
    for (size_t size = sizeof first; size < sizeof both - 1; size++) {
        reading_t reading = read_bytes(both, size, LST_ROLE_QUERIES);
        ck_assert_str_eq(reading.records.s, "a=AC/II\n");
        expect_refusal(reading, LST_ERR_INPUT, "the file is cut short");
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, every_spelling_gives_its_reads, 0, COUNT_OF(spellings));
    tcase_add_test(tests, renamed_reads_get_one_warning);
    tcase_add_loop_test(tests, a_malformed_read_is_refused_with_its_place, 0, COUNT_OF(faults));
    tcase_add_test(tests, a_cut_anywhere_inside_a_read_is_refused);
}
