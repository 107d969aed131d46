/* The engine against a naive compacted trie, its counts at scale, and oracles that break the rules.
 *
 * A text here is a number for each place. A string shows the number if it is at most its index
 * there, and otherwise 0, as a parameterized string does. Any text gives a quasi-suffix collection.
 */
#include "support/harness.h"

#include <lstrie/quasi.h>
#include <stdlib.h>

enum { MOST_STRINGS = 120, FIXED = 1 << 30 };
enum { RANDOM, PERIODIC, FADING, RULER, FAMILIES };

typedef struct {
    uint32_t *numbers;
    uint64_t count, lengths[MOST_STRINGS];
    uint64_t real_nodes, seed;
} text_t;

static uint64_t symbol_of(void *context, uint64_t string, uint64_t index)
{
    uint32_t number = ((const text_t *)context)->numbers[string + index];
    return number <= index || number >= FIXED ? number : 0;
}

/* In the last two, strings that branch lose their difference one step later: links go missing. */
static text_t make_text(int family, uint64_t count, uint64_t seed)
{
    text_t text = {.numbers = allocate(count, sizeof *text.numbers), .count = count};
    uint64_t period = 2 + random_below(&seed, 5);
    for (uint64_t i = 0; i < count; i++) {
        uint64_t number = family == RANDOM         ? FIXED + random_below(&seed, period)
                          : family == PERIODIC     ? FIXED + i % period
                          : family == RULER        ? UINT64_C(2) << __builtin_ctzll(i + 1)
                          : random_below(&seed, 8) ? 0
                                                   : 1 + random_below(&seed, 8 * period);
        text.numbers[i] = (uint32_t)number;
    }
    return text;
}

static uint64_t shared(text_t *text, uint64_t one, uint64_t other)
{
    uint64_t length = 0;
    while (length < text->lengths[one] && length < text->lengths[other] &&
           symbol_of(text, one, length) == symbol_of(text, other, length))
        length++;
    return length;
}

/* The range is exactly the strings that share `depth` symbols with `string`. */
static void check_range(text_t *text, const lst_quasi_range_t *range, uint64_t string)
{
    bool is_listed[MOST_STRINGS] = {0};
    for (uint64_t i = 0; i < range->count; i++) {
        REQUIRE(!is_listed[range->strings[i]], "a string is listed twice");
        is_listed[range->strings[i]] = true;
    }
    for (uint64_t other = 0; other < text->count; other++)
        REQUIRE(is_listed[other] == (shared(text, string, other) >= range->depth), "a wrong range");
}

static int check_node(void *context, const lst_quasi_range_t *node)
{
    text_t *text = context;
    check_range(text, node, node->strings[0]);
    bool branches = node->depth == 0;
    for (uint64_t i = 1; i < node->count; i++)
        branches |= shared(text, node->strings[0], node->strings[i]) == node->depth;
    REQUIRE(branches, "a real node does not branch");
    text->real_nodes++;
    return 0;
}

/* Inserted from the root, a string makes a node unless one is where it leaves the earlier ones. */
static uint64_t naive_nodes(text_t *text)
{
    uint64_t nodes = 1;
    for (uint64_t string = 1; string < text->count; string++) {
        uint64_t depth = 0, nearest = 0;
        for (uint64_t other = 0; other < string; other++)
            if (shared(text, string, other) > depth)
                depth = shared(text, string, nearest = other);
        bool exists = depth == 0;
        for (uint64_t other = 0; other < string; other++)
            exists |= other != nearest && shared(text, nearest, other) == depth;
        nodes += !exists;
    }
    return nodes;
}

static size_t cut_into_collections(text_t *text, uint64_t *seed, uint64_t *sizes)
{
    size_t count = 0;
    for (uint64_t done = 0; done < text->count; count++) {
        uint64_t left = text->count - done;
        sizes[count] = count == 5 || random_below(seed, 3) == 0 ? left : random_below(seed, left);
        for (uint64_t length = sizes[count]; length > 0; length--)
            text->lengths[done++] = length;
    }
    return count;
}

START_TEST(the_tree_is_the_naive_compacted_trie)
{
    for (uint64_t round = 0; round < 60; round++) {
        uint64_t seed = round, sizes[6], pattern[MOST_STRINGS];
        text_t text = make_text(_i, 1 + random_below(&seed, MOST_STRINGS), round);
        size_t count = cut_into_collections(&text, &seed, sizes);
        lst_quasi_options_t options = {
            .size = sizeof options, .seed = round, .no_back_propagation = round % 5 == 0};
        lst_quasi_t *tree;
        OK(lst_quasi_new(sizes, count, symbol_of, &text, &options, &tree, &error));
        OK(lst_quasi_walk(tree, check_node, &text, &error));
        ck_assert_uint_eq(text.real_nodes, naive_nodes(&text));
        for (uint64_t string = 0; string < text.count; string++) {
            uint64_t length = 1 + random_below(&seed, text.lengths[string]);
            for (uint64_t i = 0; i < length; i++)
                pattern[i] = symbol_of(&text, string, i);
            lst_quasi_range_t found = lst_quasi_find(tree, pattern, length);
            check_range(&text, &found, string);
            pattern[length - 1] = UINT64_MAX;
            REQUIRE(lst_quasi_find(tree, pattern, length).count == 0, "an absent pattern is found");
        }
        lst_quasi_free(tree);
        free(text.numbers);
    }
}
END_TEST

static lst_quasi_stats_t figures(int family, uint64_t count, bool back_propagates)
{
    text_t text = make_text(family, count, 3);
    lst_quasi_t *tree;
    lst_quasi_options_t options = {.size = sizeof options, .no_back_propagation = !back_propagates};
    OK(lst_quasi_new(&count, 1, symbol_of, &text, &options, &tree, &error));
    lst_quasi_stats_t stats = *lst_quasi_stats(tree);
    lst_quasi_free(tree);
    free(text.numbers);
    return stats;
}

static uint64_t nodes_of(const lst_quasi_stats_t *stats)
{
    return stats->real_nodes + stats->imaginary_nodes + stats->back_propagated_nodes;
}

START_TEST(nodes_and_steps_per_string_stay_level)
{
    lst_quasi_stats_t small = figures(_i, 10000, true), large = figures(_i, 1000000, true);
    ck_assert_uint_le(nodes_of(&large), 125 * nodes_of(&small));
    ck_assert_uint_le(large.steps, 125 * small.steps);
    ck_assert_uint_ge(large.steps, 1000000);
    if (_i == FADING) {
        ck_assert_uint_gt(large.imaginary_nodes, 1000);
        ck_assert_uint_gt(large.back_propagated_nodes, 1000);
        /* No family is known on which back-propagation saves more than a constant factor. */
        lst_quasi_stats_t without = figures(_i, 1000000, false);
        ck_assert_uint_eq(without.back_propagated_nodes, 0);
        ck_assert_uint_le(without.steps, 2 * large.steps);
    }
}
END_TEST

static uint64_t unrelated_symbol(void *context, uint64_t string, uint64_t index)
{
    REQUIRE(string + index < ((const text_t *)context)->count, "a symbol past the end is read");
    uint64_t seed = ((const text_t *)context)->seed + string * 1000 + index;
    return random_below(&seed, 6) == 0;
}

static uint64_t changing_symbol(void *context, uint64_t string, uint64_t index)
{
    (void)string, (void)index;
    return random_below(&((text_t *)context)->seed, 10) == 0;
}

START_TEST(a_bad_oracle_gets_an_error_or_a_tree)
{
    uint64_t refused = 0;
    for (uint64_t round = 0; round < 1000; round++) {
        text_t text = {.count = 2 + round % 90, .seed = round << 20};
        lst_quasi_t *tree;
        lst_status_t status = lst_quasi_new(&text.count, 1, _i ? changing_symbol : unrelated_symbol,
                                            &text, NULL, &tree, NULL);
        REQUIRE(status == LST_OK || status == LST_ERR_INPUT, "status %d", status);
        refused += status != LST_OK;
        if (tree)
            REQUIRE(lst_quasi_find(tree, (uint64_t[]){0, 0, 0}, 3).count <= text.count, "too many");
        lst_quasi_free(tree);
    }
    ck_assert_uint_gt(refused, 0);
}
END_TEST

START_TEST(too_many_strings_are_refused_before_any_is_read)
{
    lst_quasi_t *tree;
    ck_assert_int_eq(
        lst_quasi_new((uint64_t[]){UINT64_MAX, 2}, 2, symbol_of, NULL, NULL, &tree, NULL),
        LST_ERR_LIMIT);
    lst_quasi_options_t options = {.size = sizeof options, .memory = 1 << 20};
    ck_assert_int_eq(lst_quasi_new(&(uint64_t){100000}, 1, symbol_of, NULL, &options, &tree, NULL),
                     LST_ERR_MEMORY);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_tree_is_the_naive_compacted_trie, 0, FAMILIES);
    tcase_add_loop_test(tests, nodes_and_steps_per_string_stay_level, 0, FAMILIES);
    tcase_add_loop_test(tests, a_bad_oracle_gets_an_error_or_a_tree, 0, 2);
    tcase_add_test(tests, too_many_strings_are_refused_before_any_is_read);
}
