/* Opening tells apart what is no index, one cut short, a damaged one and a newer one. */
#include "index/forge.h"
#include "index/samples.h"

#include <sys/stat.h>
#include <unistd.h>

static void require_refusal(const char *path, lst_status_t expected, const char *words)
{
    lst_error_t error = {0};
    lst_index_t *index = (lst_index_t *)&error;
    lst_status_t status = lst_index_open(path, &index, &error);
    REQUIRE(status == expected && error.status == expected && !index, "status %d: %s", status,
            error.message);
    REQUIRE(strstr(error.message, path) && strstr(error.message, words), "'%s' lacks '%s'",
            error.message, words);
}

START_TEST(other_files_are_not_indexes)
{
    const char *contents[] = {"", ">a\nACGT\n", "\x1f\x8b\x08", "\x89LSTI\n\x1a as text",
                              "\x89PNG"};
    for (size_t i = 0; i < COUNT_OF(contents); i++) {
        write_file("other", contents[i], strlen(contents[i]));
        require_refusal("other", LST_ERR_NOT_INDEX, "not an index");
    }
    ck_assert(mkdir("folder", 0700) == 0 && mkfifo("fifo", 0600) == 0);
    require_refusal("folder", LST_ERR_NOT_INDEX, "a directory");
    require_refusal("fifo", LST_ERR_NOT_INDEX, "a pipe");
    require_refusal("missing", LST_ERR_IO, "No such file");
}
END_TEST

START_TEST(every_shorter_length_is_cut_short)
{
    size_t size;
    uint8_t *bytes = sample_bytes(_i, &size);
    write_file("cut.lsti", bytes, size);
    while (--size > 0) {
        REQUIRE(truncate("cut.lsti", (off_t)size) == 0, "truncating");
        require_refusal("cut.lsti", LST_ERR_TRUNCATED, "cut short");
    }
    free(bytes);
}
END_TEST

START_TEST(a_byte_after_the_end_is_damage)
{
    size_t size;
    uint8_t *bytes = sample_bytes(DNA_SAMPLE, &size);
    write_file("long.lsti", bytes, size);
    ck_assert_int_eq(truncate("long.lsti", (off_t)size + 1), 0);
    require_refusal("long.lsti", LST_ERR_DAMAGED, "bytes follow");
    free(bytes);
}
END_TEST

/* So a damaged version is not taken for a newer one, nor a damaged size for a cut. */
START_TEST(any_changed_bit_after_the_magic_number_is_damage)
{
    size_t size;
    uint8_t *bytes = sample_bytes(_i, &size);
    for (size_t bit = 0, bits = 8 * header_size((const header_t *)bytes); bit < bits; bit++) {
        lst_index_t *index;
        bytes[bit / 8] ^= (uint8_t)(1 << bit % 8);
        lst_status_t status = open_copy(bytes, size, &index, NULL);
        REQUIRE(status == (bit < 64 ? LST_ERR_NOT_INDEX : LST_ERR_DAMAGED), "bit %zu: status %d",
                bit, status);
        bytes[bit / 8] ^= (uint8_t)(1 << bit % 8);
    }
    free(bytes);
}
END_TEST

START_TEST(a_newer_version_is_named_whatever_follows_it)
{
    preamble_t preamble = {.version = FORMAT_VERSION + 1};
    memcpy(preamble.magic, INDEX_MAGIC, sizeof preamble.magic);
    preamble.checksum = preamble_checksum(&preamble);
    write_file("new.lsti", &preamble, sizeof preamble);
    require_refusal("new.lsti", LST_ERR_VERSION, "newer lstrie");
    ck_assert_int_eq(truncate("new.lsti", 10000), 0);
    require_refusal("new.lsti", LST_ERR_VERSION, "newer lstrie");
}
END_TEST

START_TEST(a_section_table_that_does_not_tile_the_file_is_damage)
{
    size_t size;
    uint8_t *bytes = sample_bytes(DNA_SAMPLE, &size);
    const uint64_t shifts[] = {64, (uint64_t)-64, UINT64_C(1) << 63};
    for (size_t i = 0; i < 2 * SECTION_COUNT * COUNT_OF(shifts); i++) {
        section_t *section = &((header_t *)bytes)->sections[i / 2 % SECTION_COUNT];
        uint64_t *field = i % 2 ? &section->size : &section->offset;
        *field += shifts[i / 2 / SECTION_COUNT];
        reseal(bytes, size);
        write_file("table.lsti", bytes, size);
        require_refusal("table.lsti", LST_ERR_DAMAGED, "section table");
        *field -= shifts[i / 2 / SECTION_COUNT];
    }
    free(bytes);
}
END_TEST

START_TEST(opening_reads_the_header_alone)
{
    size_t size;
    lst_index_t *index;
    uint8_t *bytes = sample_bytes(DNA_SAMPLE, &size);
    memset(bytes + sizeof(header_t), 0xff, size - sizeof(header_t));
    OK(open_copy(bytes, size, &index, &error));
    ck_assert_int_eq(lst_index_check(index, NULL), LST_ERR_DAMAGED);
    lst_index_close(index);
    free(bytes);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, other_files_are_not_indexes);
    tcase_add_loop_test(tests, every_shorter_length_is_cut_short, 0, SAMPLE_COUNT);
    tcase_add_test(tests, a_byte_after_the_end_is_damage);
    tcase_add_loop_test(tests, any_changed_bit_after_the_magic_number_is_damage, 0, SAMPLE_COUNT);
    tcase_add_test(tests, a_newer_version_is_named_whatever_follows_it);
    tcase_add_test(tests, a_section_table_that_does_not_tile_the_file_is_damage);
    tcase_add_test(tests, opening_reads_the_header_alone);
}
