/* Counted steps stay within the stated bounds. Each test loops over the two directions. */
#include "live/model.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static uint64_t steps_to_grow(int direction, const char *text)
{
    lst_live_t *live = live_of(direction, text);
    OK(lst_live_end(live, &error));
    uint64_t steps = lst_live_stats(live)->steps;
    lst_live_free(live);
    return steps;
}

/* O(log n) a symbol: at most log2 n, and growing no faster than that, by 6/5 from 10^5 to 10^6. */
static void check_growth(int direction, char *text)
{
    uint64_t large = steps_to_grow(direction, text);
    text[100000] = '\0';
    uint64_t small = steps_to_grow(direction, text);
    free(text);
    ck_assert_uint_ge(small, 100000);
    ck_assert_uint_le(small, 16 * 100000);
    ck_assert_uint_le(large, 12 * small);
}

START_TEST(random_text_grows_in_logarithmic_steps)
{
    check_growth(_i, random_text(&(uint64_t){1}, "ACGT", 1000000));
}
END_TEST

START_TEST(poly_a_grows_in_logarithmic_steps)
{
    check_growth(_i, periodic_text("A", 1000000));
}
END_TEST

START_TEST(a_fibonacci_string_grows_in_logarithmic_steps)
{
    check_growth(_i, fibonacci_text(1000000));
}
END_TEST

/* AC AAC AAAC ...: long chains of type-2 nodes are promoted, one node at a time. */
START_TEST(lengthening_runs_grow_in_logarithmic_steps)
{
    char *text = periodic_text("A", 1000000);
    for (size_t place = 1, gap = 3; place < 1000000; place += gap++)
        text[place] = 'C';
    check_growth(_i, text);
}
END_TEST

static void add_sequence(lst_live_t *live, const char *context, const char *ending)
{
    char *text;
    ck_assert_int_gt(asprintf(&text, "%s%s", context, ending), 0);
    OK(lst_live_begin(live, "run", &error));
    OK(lst_live_add(live, text, strlen(text), &error));
    OK(lst_live_end(live, &error));
    free(text);
}

/* The edges from wG to wGTT share a fast link, for w = A, AA, ... and for w = C, or the other way
 * round. The sequence GT then splits them into a group of 10,000 and a group of one. */
START_TEST(only_the_smaller_half_of_a_group_is_relabelled)
{
    for (size_t long_one = 0; long_one < 2; long_one++) {
        lst_live_t *live = new_live(_i, LST_ALPHABET_DNA);
        for (size_t i = 0; i < 2; i++) {
            char *context = periodic_text(i ? "C" : "A", i == long_one ? 10000 : 1);
            add_sequence(live, context, "G");
            add_sequence(live, context, "GTT");
            add_sequence(live, context, "GTT");
            free(context);
        }
        uint64_t before = lst_live_stats(live)->steps;
        add_sequence(live, "", "GT");
        ck_assert_uint_le(lst_live_stats(live)->steps - before, 40);
        lst_live_free(live);
    }
}
END_TEST

/* In random text a pattern of a dozen symbols is already on a leaf's edge, which runs on to the end
 * of the text. In a Fibonacci string the fast links nest deeply. */
START_TEST(a_search_takes_steps_in_proportion_to_the_pattern)
{
    enum { LENGTH = 100000 };
    uint64_t seed = 2;
    char *texts[] = {random_text(&seed, "ACGT", LENGTH), fibonacci_text(LENGTH),
                     periodic_text("ACGTTGA", LENGTH)};
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        lst_live_t *live = live_of(_i, texts[i]);
        for (uint64_t length = 1; length < LENGTH; length += 1 + length / 8) {
            lst_query_t pattern = {texts[i] + random_below(&seed, LENGTH - length), length};
            uint64_t before = lst_live_stats(live)->steps, found;
            OK(lst_live_longest_prefix(live, pattern, LST_STRAND_FORWARD, &found, &error));
            uint64_t steps = lst_live_stats(live)->steps - before;
            REQUIRE(found == length && steps >= length && steps <= 3 * length,
                    "%" PRIu64 " steps for %" PRIu64 " symbols of text %zu", steps, length, i);
        }
        lst_live_free(live);
        free(texts[i]);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, random_text_grows_in_logarithmic_steps, 0, 2);
    tcase_add_loop_test(tests, poly_a_grows_in_logarithmic_steps, 0, 2);
    tcase_add_loop_test(tests, a_fibonacci_string_grows_in_logarithmic_steps, 0, 2);
    tcase_add_loop_test(tests, lengthening_runs_grow_in_logarithmic_steps, 0, 2);
    tcase_add_loop_test(tests, only_the_smaller_half_of_a_group_is_relabelled, 0, 2);
    tcase_add_loop_test(tests, a_search_takes_steps_in_proportion_to_the_pattern, 0, 2);
}
