/* Files, pipes, compression, encodings and foreign formats. */
#include "io/bytes/decoder.h"
#include "io/reading.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

static const char fasta[] = ">a\nACGTACGTTTGACCA\n>b\nGGATCCA\n";
static const char records[] = "a=ACGTACGTTTGACCA\nb=GGATCCA\n";

static kstring_t pack(bool as_blocks)
{
    kstring_t file = KS_INITIALIZE;
    if (as_blocks)
        append_bgzf(&file, LITERAL(fasta), 11);
    else
        append_gzip(&file, LITERAL(fasta));
    return file;
}

static void capture_stderr(void)
{
    int file = open("stderr", O_WRONLY | O_CREAT | O_TRUNC, 0600);
    ck_assert_int_eq(dup2(file, STDERR_FILENO), STDERR_FILENO);
    close(file);
}

static void expect_nothing_printed(void)
{
    size_t size;
    char *printed = read_file("stderr", &size);
    ck_assert_str_eq(printed, "");
    free(printed);
}

START_TEST(compressed_data_cut_at_any_length_is_refused_in_silence)
{
    kstring_t file = pack(_i);
    capture_stderr();
    for (size_t size = 2; size < file.l; size++) {
        expect_refusal(read_bytes(file.s, size, LST_ROLE_QUERIES), LST_ERR_INPUT,
                       "input: the compressed data is cut short");
        expect_refusal(read_trickle(file.s, size, 16, LST_ROLE_QUERIES), LST_ERR_INPUT,
                       "standard input: the compressed data is cut short");
    }
    expect_refusal(read_bytes(file.s, 1, LST_ROLE_QUERIES), LST_ERR_INPUT, "input: ");
    expect_nothing_printed();
    ks_free(&file);
}
END_TEST

START_TEST(a_flipped_bit_is_refused_in_silence_or_changes_nothing)
{
    kstring_t file = pack(_i);
    capture_stderr();
    expect_damage_refused_or_harmless(&file, records);
    expect_nothing_printed();
    ks_free(&file);
}
END_TEST

START_TEST(a_cut_far_into_a_file_is_never_a_clean_end)
{
    static const char *const units[] = {">a\nACGT\n", "@a\nACG\n+\nIII\n", "a,ACGT\n"};
    char *text = periodic_text(units[_i], strlen(units[_i]) * 30000);
    kstring_t file = KS_INITIALIZE;
    append_gzip(&file, text, strlen(text));
    reading_t reading = read_bytes(file.s, file.l - 1, LST_ROLE_QUERIES);
    ck_assert_uint_gt(reading.records.l, 0);
    expect_refusal(reading, LST_ERR_INPUT, "the compressed data is cut short");
    ks_free(&file);
    free(text);
}
END_TEST

START_TEST(compressed_files_of_both_kinds_can_be_joined)
{
    kstring_t file = KS_INITIALIZE;
    append_gzip(&file, LITERAL(""));
    append_bgzf(&file, LITERAL(">a\nAC\n"), 4);
    append_bgzf(&file, LITERAL(">b\nGT"), 4);
    append_gzip(&file, LITERAL(">c\nTT\n"));
    append_bgzf(&file, LITERAL(">d\nGG\n"), 4);
    expect_records(read_trickle(file.s, file.l, 1, LST_ROLE_REFERENCE), "a=AC\nb=GT\nc=TT\nd=GG\n");

    enum { END_MARKER_SIZE = 28 };
    file.l -= END_MARKER_SIZE;
    append_gzip(&file, LITERAL(">e\nTT\n"));
    expect_refusal(read_bytes(file.s, file.l, LST_ROLE_REFERENCE), LST_ERR_INPUT,
                   "no BGZF end marker");
    ks_free(&file);
}
END_TEST

START_TEST(plain_text_after_compressed_data_is_not_dropped)
{
    kstring_t file = pack(_i);
    kputs(">c\nACGT\n", &file);
    expect_refusal(read_bytes(file.s, file.l, LST_ROLE_REFERENCE), LST_ERR_INPUT, "corrupt");
    ks_free(&file);
}
END_TEST

START_TEST(files_of_any_encodings_can_be_joined_at_any_place_in_a_chunk)
{
    kstring_t joined = KS_INITIALIZE, file = KS_INITIALIZE;
    append_utf16(&joined,
                 ">b\xf0\x9f\xa7\xac\r\nC\xc2\xa0"
                 "C",
                 false);
    append_utf16(&joined, ">c\r\nG\r\n", true);
    kputs(">d\nTTTTTT", &joined);
    append_utf16(&joined, ">e\nA", false);
    kputs(UTF8_MARK ">f\nC", &joined);
    char *comment = periodic_text("#", TEXT_CHUNK);
    for (size_t shift = 0; shift < joined.l + BLOCK_SIZE; shift++) {
        ksprintf(ks_clear(&file), "%s\n>a\nA", comment + 5 + shift);
        kputsn(joined.s, joined.l, &file);
        expect_records(read_bytes(file.s, file.l, LST_ROLE_REFERENCE),
                       "a=A\nb\xf0\x9f\xa7\xac=CC\nc=G\nd=TTTTTT\ne=A\nf=C\n");
    }
    free(comment);
    ks_free(&joined);
    ks_free(&file);
}
END_TEST

START_TEST(broken_utf16_is_refused_or_replaced)
{
    expect_refusal(read_bytes(LITERAL("\xff\xfe>\0a\0\n\0A"), LST_ROLE_REFERENCE), LST_ERR_INPUT,
                   "UTF-16 text is cut short");
    expect_records(read_bytes(LITERAL("\xff\xfe>\0\0\xd8\n\0A\0"), LST_ROLE_REFERENCE),
                   "\xef\xbf\xbd=A\n");
}
END_TEST

static const struct {
    const char *bytes;
    size_t size;
    const char *message;
} foreigners[] = {
    {LITERAL("\x89LSTI\r\n\x1a\1\0\0\0"), "input: this is an lstrie index"},
    {LITERAL("BZh91AY&SY\1\2"), "bzip2 -dc"},
    {LITERAL("\3757zXZ\0\0\4"), "xz -dc"},
    {LITERAL("\x28\xb5\x2f\xfd\4"), "zstd -dc"},
    {LITERAL("PK\3\4\24\0"), "zip archive"},
    {LITERAL("CRAM\3\0"), "samtools fastq"},
    {LITERAL("@HD\tVN:1.6\n"), "this is SAM"},
    {LITERAL("LOCUS       X  4 bp\nORIGIN\n  1 acgt\n//\n"), "GenBank file; convert it to FASTA"},
    {LITERAL("ID   X; SV 1;\n"), "EMBL"},
    {LITERAL(UTF8_MARK "\r\n <!DOCTYPE html>\n<p\n>a\n"), "HTML"},
    {LITERAL("{\"error\": 404}"), "JSON"},
    {LITERAL(">\0a\0\n\0A\0"), "UTF-16 text without a byte-order mark"},
    {LITERAL("\xff\xfe\0\0>\0\0\0"), "UTF-32"},
    {LITERAL("\177ELF\2\1\1\0\0"), "binary data"},
};

START_TEST(a_foreign_format_is_named_even_inside_gzip)
{
    kstring_t packed = KS_INITIALIZE;
    append_gzip(&packed, foreigners[_i].bytes, foreigners[_i].size);
    for (lst_role_t role = LST_ROLE_QUERIES; role <= LST_ROLE_REFERENCE; role++) {
        expect_refusal(read_bytes(foreigners[_i].bytes, foreigners[_i].size, role), LST_ERR_INPUT,
                       foreigners[_i].message);
        expect_refusal(read_bytes(packed.s, packed.l, role), LST_ERR_INPUT, foreigners[_i].message);
    }
    ks_free(&packed);
}
END_TEST

START_TEST(a_tar_archive_is_refused_whatever_its_first_member_is_called)
{
    char archive[1024] = "@reads.fq";
    memcpy(archive + 257, "ustar  ", 8);
    expect_refusal(read_trickle(archive, sizeof archive, 100, LST_ROLE_QUERIES), LST_ERR_INPUT,
                   "tar -xf");
}
END_TEST

START_TEST(a_reference_needs_a_record)
{
    expect_refusal(read_bytes(LITERAL(""), LST_ROLE_REFERENCE), LST_ERR_INPUT, "file is empty");
    expect_refusal(read_bytes(LITERAL("# x\n\n"), LST_ROLE_REFERENCE), LST_ERR_INPUT, "no records");
}
END_TEST

START_TEST(a_name_that_looks_like_a_url_is_a_local_file)
{
    write_file("data:,>x", LITERAL(fasta));
    expect_records(read_all("data:,>x", LST_ROLE_REFERENCE), records);
    expect_refusal(read_all("data:,>y", LST_ROLE_REFERENCE), LST_ERR_IO,
                   "cannot open data:,>y: No such file");
}
END_TEST

START_TEST(a_directory_is_an_error_of_the_system)
{
    ck_assert_int_eq(mkdir("folder", 0700), 0);
    expect_refusal(read_all("folder", LST_ROLE_QUERIES), LST_ERR_IO,
                   "cannot read folder: Is a directory");
}
END_TEST

START_TEST(standard_input_stays_open)
{
    expect_records(read_trickle(LITERAL(fasta), 1, LST_ROLE_REFERENCE), records);
    ck_assert_int_ne(fcntl(STDIN_FILENO, F_GETFD), -1);
}
END_TEST

START_TEST(senseless_arguments_are_refused)
{
    lst_reader_t *reader;
    lst_reader_options_t options = {.size = sizeof options, .role = LST_ROLE_ALIGNMENT + 1};
    ck_assert_int_eq(lst_reader_open("-", &options, &reader, NULL), LST_ERR_ARGUMENT);
    ck_assert_int_eq(lst_reader_open(NULL, NULL, &reader, NULL), LST_ERR_ARGUMENT);
    ck_assert_ptr_null(reader);
    lst_reader_close(NULL);
}
END_TEST

/* The sizes lie around the end of a chunk, and the last is more than the thread holds. */
START_TEST(a_thread_that_inflates_ahead_changes_nothing)
{
    static const size_t sizes[] = {10, TEXT_CHUNK - 1, TEXT_CHUNK, TEXT_CHUNK + 1,
                                   40 * (size_t)TEXT_CHUNK};
    kstring_t text = KS_INITIALIZE, expected = KS_INITIALIZE, file = KS_INITIALIZE;
    for (size_t i = 0; text.l < sizes[_i]; i++) {
        size_t length = text.l + 200 < sizes[_i] ? i % 97 : sizes[_i] - text.l - 4;
        kputs(">r\n", &text);
        kputs("r=", &expected);
        for (size_t base = 0; base < length; base++)
            kputc(kputc("ACGT"[(i + base * base) % 4], &text), &expected);
        kputc(kputc('\n', &text), &expected);
    }
    append_gzip(&file, text.s, text.l);
    write_file("whole", file.s, file.l);
    expect_records(read_on_threads("whole", LST_ROLE_QUERIES, 2), expected.s);
    write_file("cut", file.s, file.l - 1);
    expect_refusal(read_on_threads("cut", LST_ROLE_QUERIES, 2), LST_ERR_INPUT, "cut short");

    lst_reader_t *unread;
    lst_reader_options_t options = {.size = sizeof options, .threads = 2};
    OK(lst_reader_open("whole", &options, &unread, &error));
    lst_reader_close(unread);
    ks_free(&text);
    ks_free(&expected);
    ks_free(&file);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, compressed_data_cut_at_any_length_is_refused_in_silence, 0, 2);
    tcase_add_loop_test(tests, a_flipped_bit_is_refused_in_silence_or_changes_nothing, 0, 2);
    tcase_add_loop_test(tests, a_cut_far_into_a_file_is_never_a_clean_end, 0, 3);
    tcase_add_test(tests, compressed_files_of_both_kinds_can_be_joined);
    tcase_add_loop_test(tests, plain_text_after_compressed_data_is_not_dropped, 0, 2);
    tcase_add_test(tests, files_of_any_encodings_can_be_joined_at_any_place_in_a_chunk);
    tcase_add_test(tests, broken_utf16_is_refused_or_replaced);
    tcase_add_loop_test(tests, a_foreign_format_is_named_even_inside_gzip, 0, COUNT_OF(foreigners));
    tcase_add_test(tests, a_tar_archive_is_refused_whatever_its_first_member_is_called);
    tcase_add_test(tests, a_reference_needs_a_record);
    tcase_add_test(tests, a_name_that_looks_like_a_url_is_a_local_file);
    tcase_add_test(tests, a_directory_is_an_error_of_the_system);
    tcase_add_test(tests, standard_input_stays_open);
    tcase_add_loop_test(tests, a_thread_that_inflates_ahead_changes_nothing, 0, 5);
    tcase_add_test(tests, senseless_arguments_are_refused);
}
