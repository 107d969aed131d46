/* The real-time trie at length: its worst step, its owed links, and its memory under a window. */
#include "live/model.h"

#include <stdlib.h>
#include <string.h>

static char *ending_in(char *text, size_t length, char last)
{
    text[length - 1] = last;
    return text;
}

static char *hard_text(int family, size_t length)
{
    if (family == 0)
        return ending_in(periodic_text("A", length), length, 'C');
    if (family == 1)
        return ending_in(periodic_text("AC", length), length, 'G');
    return family == 2 ? fibonacci_text(length) : random_text(&(uint64_t){1}, "ACGT", length);
}

static uint64_t most_steps(int direction, int family, size_t length)
{
    char *text = hard_text(family, length);
    lst_live_t *live = live_of(REAL_TIME + direction, "");
    uint64_t most = 0;
    for (size_t i = 0; i < length; i++) {
        uint64_t before = lst_live_stats(live)->steps;
        OK(lst_live_add(live, text + i, 1, &error));
        if (lst_live_stats(live)->steps - before > most)
            most = lst_live_stats(live)->steps - before;
    }
    lst_live_free(live);
    free(text);
    return most;
}

START_TEST(the_worst_step_at_a_million_is_at_most_twice_that_at_ten_thousand)
{
    uint64_t small = most_steps(_i % 2, _i / 2, 10000);
    ck_assert_uint_gt(small, 0);
    ck_assert_uint_le(most_steps(_i % 2, _i / 2, 1000000), 2 * small);
}
END_TEST

/* Long copies that are broken off leave deep links owed, and later copies come back to them. */
static char *nested_repeats(uint64_t *seed, size_t length)
{
    char *text = random_text(seed, random_below(seed, 2) ? "AC" : "AAAAACGN", length);
    for (size_t to = 1; to < length; to += 1 + random_below(seed, 2)) {
        size_t period = 1 + random_below(seed, random_below(seed, 2) || to < 4 ? to : 4);
        for (size_t left = random_below(seed, 300); left > 0 && to < length; left--, to++)
            text[to] = text[to - period];
    }
    return text;
}

/* No search runs in between, so only growth itself makes the links. */
START_TEST(insertion_points_are_those_of_the_lst_while_links_are_owed)
{
    enum { LENGTH = 4000 };
    for (uint64_t round = 0; round < 150; round++) {
        char *text = nested_repeats(&(uint64_t){round}, LENGTH);
        lst_live_t *live = live_of(REAL_TIME + _i, ""), *lst = live_of(_i, "");
        for (size_t i = 0; i < LENGTH; i++) {
            OK(lst_live_add(live, text + i, 1, &error));
            OK(lst_live_add(lst, text + i, 1, &error));
            REQUIRE(lst_live_longest_repeat(live) == lst_live_longest_repeat(lst),
                    "round %d differs at %zu", (int)round, i);
        }
        lst_live_free(live);
        lst_live_free(lst);
        free(text);
    }
}
END_TEST

static void add_read(lst_live_t *live, const char *letters, size_t length)
{
    OK(lst_live_begin(live, "read", &error));
    OK(lst_live_add(live, letters, length, &error));
    OK(lst_live_end(live, &error));
}

START_TEST(a_window_keeps_memory_and_steps_level_and_equals_a_fresh_trie)
{
    enum { READ = 200, WINDOW = 50, READS = 2000 };
    char *text = nested_repeats(&(uint64_t){7}, (size_t)READ * READS);
    lst_live_options_t options = {
        .size = sizeof options, .kind = LST_LIVE_REAL_TIME, .max_symbols = (uint64_t)READ * WINDOW};
    lst_live_t *live, *fresh = new_live(REAL_TIME, LST_ALPHABET_DNA);
    OK(lst_live_new(&options, &live, &error));
    for (size_t i = 0; i < READS; i++) {
        if (i >= WINDOW)
            OK(lst_live_remove(live, i - WINDOW, &error));
        add_read(live, text + i * READ, READ);
        if (i >= READS - WINDOW)
            add_read(fresh, text + i * READ, READ);
    }
    const lst_live_stats_t *stats = lst_live_stats(live), *expected = lst_live_stats(fresh);
    ck_assert_uint_eq(stats->symbols, expected->symbols);
    ck_assert_uint_eq(stats->type1_nodes, expected->type1_nodes);
    ck_assert_uint_eq(stats->substrings, expected->substrings);
    ck_assert_uint_le(stats->bytes, 130 * stats->symbols);
    ck_assert_uint_le(stats->steps, (uint64_t)60 * READ * READS);

    lst_index_t *index;
    char last[READ];
    OK(lst_live_freeze(live, NULL, &index, &error));
    ck_assert_uint_eq(lst_index_stats(index)->sequences, WINDOW);
    OK(lst_extract_batch(index, &(lst_region_t){WINDOW - 1, 0, READ}, 1, LST_STRAND_FORWARD,
                         LST_SPELL_AS_WRITTEN, last, &error));
    ck_assert_mem_eq(last, text + (size_t)READ * (READS - 1), READ);
    lst_index_close(index);
    lst_live_free(live);
    lst_live_free(fresh);
    free(text);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_worst_step_at_a_million_is_at_most_twice_that_at_ten_thousand, 0,
                        8);
    tcase_add_loop_test(tests, insertion_points_are_those_of_the_lst_while_links_are_owed, 0, 2);
    tcase_add_test(tests, a_window_keeps_memory_and_steps_level_and_equals_a_fresh_trie);
}
