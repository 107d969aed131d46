/* Regions as samtools faidx takes them. Where it guesses at a spelling that makes no sense, such as
 * a position of 0 or 1.5, lstrie refuses. */
#include "index/samples.h"

#include <stdlib.h>
#include <string.h>

enum { LENGTH = 2500 };

static lst_index_t *awkward_names(void)
{
    char *text = periodic_text("N", LENGTH);
    lst_index_t *index = index_of_records(
        LST_ALPHABET_DNA,
        (const char *[]){"a first", text, "a:1-2", text, "HLA-A*01:01", text, "{d}", text, "empty",
                         "", "twin", text, "twin", text, "aa", text, NULL});
    free(text);
    return index;
}

static const struct {
    const char *text;
    lst_region_t region;
    int clipped;
} ACCEPTED[] = {
    {"a", {0, 0, LENGTH}, 0},
    {"aa", {7, 0, LENGTH}, 0},
    {"a:", {0, 0, LENGTH}, 0},
    {"a:5", {0, 4, LENGTH}, 0},
    {"a:5-", {0, 4, LENGTH}, 0},
    {"a:-5", {0, 0, 5}, 0},
    {"a:5-5", {0, 4, 5}, 0},
    {"a:007-2500", {0, 6, LENGTH}, 0},
    {"a:1,000-2,0,00", {0, 999, 2000}, 0},
    {"a:.5k-2K", {0, 499, 2000}, 0},
    {"a:0.001M-0.000002g", {0, 999, 2000}, 0},
    {"a:1e+03-2.25E3", {0, 999, 2250}, 0},
    {"a:100e-1-20.0", {0, 9, 20}, 0},
    {"a: +5- 9", {0, 4, 9}, 0},
    {"a:2500", {0, LENGTH - 1, LENGTH}, 0},
    {"a:2400-2501", {0, 2399, LENGTH}, 1},
    {"a:2501", {0, LENGTH, LENGTH}, 1},
    {"a:5-9223372036854775807", {0, 4, LENGTH}, 1},
    {"a:5-18446744073709551625", {0, 4, LENGTH}, 1}, /* 9 more than 64 bits hold */
    {"a:5-1e99999999999999999999", {0, 4, LENGTH}, 1},
    {"{a}:1-2", {0, 0, 2}, 0},
    {"{a:1-2}", {1, 0, LENGTH}, 0},
    {"a:1-2:3-4", {1, 2, 4}, 0},
    {"HLA-A*01:01", {2, 0, LENGTH}, 0},
    {"HLA-A*01:01:7-8", {2, 6, 8}, 0},
    {"{d}", {3, 0, LENGTH}, 0},
    {"{{d}}:2-3", {3, 1, 3}, 0},
    {"empty", {4, 0, 0}, 0},
    {"empty:1-5", {4, 0, 0}, 1},
};

START_TEST(spellings_of_a_region_are_read)
{
    lst_index_t *index = awkward_names();
    for (size_t i = 0; i < COUNT_OF(ACCEPTED); i++) {
        lst_region_t region;
        int clipped = -1;
        OK(lst_index_parse_region(index, ACCEPTED[i].text, &region, &clipped, &error));
        REQUIRE(memcmp(&region, &ACCEPTED[i].region, sizeof region) == 0 &&
                    clipped == ACCEPTED[i].clipped,
                "%s is misread", ACCEPTED[i].text);
    }
    lst_index_close(index);
}
END_TEST

static const char *const REFUSED[][2] = {
    {"", "no sequence named ''"},
    {"A:1-2", "no sequence named 'A'"},
    {"a first", "no sequence named"},
    {"{a", "no sequence named"},
    {"{a}x", "no sequence named"},
    {"a\nb", "no sequence named"},
    {"twin:1-2", "more than one"},
    {"a:1-2", "{braces}"},
    {"a:0", "count from 1"},
    {"a:0-5", "count from 1"},
    {"a:5-0", "count from 1"},
    {"a:5-4", "ends before it starts"},
    {"a:1.5", "whole numbers"},
    {"a:1.2345k", "whole numbers"},
    {"a:5e-99999999999", "whole numbers"},
    {"a:1e", "whole numbers"},
    {"a:k", "whole numbers"},
    {"a:5x", "whole numbers"},
    {"a:5--9", "whole numbers"},
    {"a:5-9-12", "whole numbers"},
    {"a:5..9", "whole numbers"},
    {"a:5-9\r\n", "whole numbers"},
};

START_TEST(senseless_regions_are_refused_with_the_cause_in_one_line)
{
    lst_index_t *index = awkward_names();
    for (size_t i = 0; i < COUNT_OF(REFUSED); i++) {
        lst_region_t region;
        lst_error_t error = {0};
        lst_status_t status = lst_index_parse_region(index, REFUSED[i][0], &region, NULL, &error);
        REQUIRE(status == LST_ERR_INPUT && strstr(error.message, REFUSED[i][1]) &&
                    !strpbrk(error.message, "\r\n"),
                "%s: status %d, '%s'", REFUSED[i][0], status, error.message);
    }
    lst_index_close(index);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, spellings_of_a_region_are_read);
    tcase_add_test(tests, senseless_regions_are_refused_with_the_cause_in_one_line);
}
