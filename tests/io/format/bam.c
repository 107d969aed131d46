/* Queries as BAM. */
#include "io/reading.h"

#include <htslib/hts_log.h>

#define UNALIGNED "\t4\t*\t0\t0\t*\t*\t0\t0\t"
#define ALIGNED "\tchr\t5\t60\t5M\t*\t0\t0\t"

static const char sam[] = "a/1" UNALIGNED "ACGTN\t!I~5#\tRG:Z:x\n"
                          "b" UNALIGNED "MRSVWYHKDB\t*\n"
                          "empty" UNALIGNED "*\t*\n";
static const char records[] = "a/1=ACGTN/!I~5#\nb=MRSVWYHKDB\nempty=\n";

START_TEST(unaligned_reads_come_from_a_file_or_a_pipe)
{
    kstring_t file = KS_INITIALIZE;
    append_bam(&file, sam);
    expect_records(read_bytes(file.s, file.l, LST_ROLE_QUERIES), records);
    expect_records(read_trickle(file.s, file.l, 3, LST_ROLE_QUERIES), records);
    expect_refusal(read_bytes(file.s, file.l, LST_ROLE_REFERENCE), LST_ERR_INPUT, "this is BAM");
    ks_free(&file);
}
END_TEST

START_TEST(aligned_reads_come_once_each_as_they_were_sequenced)
{
    kstring_t file = KS_INITIALIZE;
    append_bam(&file, "a\t16" ALIGNED "AACGT\t12345\n"
                      "a\t256" ALIGNED "AACGT\t*\n"
                      "a\t2048" ALIGNED "AACGT\t*\n"
                      "b\t16" ALIGNED "MRSVW\t*\n"
                      "c\t16" ALIGNED "YHKDB\t*\n");
    expect_records(read_bytes(file.s, file.l, LST_ROLE_QUERIES),
                   "a=ACGTT/54321\nb=WBSYK\nc=VHMDR\n");
    ks_free(&file);
}
END_TEST

START_TEST(a_cut_at_any_length_is_refused)
{
    hts_set_log_level(HTS_LOG_OFF);
    kstring_t file = KS_INITIALIZE;
    append_bam(&file, sam);
    for (size_t size = 2; size < file.l; size++) {
        expect_refusal(read_bytes(file.s, size, LST_ROLE_QUERIES), LST_ERR_INPUT, "cut short");
        expect_refusal(read_trickle(file.s, size, 64, LST_ROLE_QUERIES), LST_ERR_INPUT,
                       "cut short");
    }
    ks_free(&file);
}
END_TEST

START_TEST(a_flipped_bit_is_refused_or_changes_nothing)
{
    hts_set_log_level(HTS_LOG_OFF);
    kstring_t file = KS_INITIALIZE;
    append_bam(&file, sam);
    expect_damage_refused_or_harmless(&file, records);
    ks_free(&file);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, unaligned_reads_come_from_a_file_or_a_pipe);
    tcase_add_test(tests, aligned_reads_come_once_each_as_they_were_sequenced);
    tcase_add_test(tests, a_cut_at_any_length_is_refused);
    tcase_add_test(tests, a_flipped_bit_is_refused_or_changes_nothing);
}
