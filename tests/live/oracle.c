/* The brute-force LST against examples that were worked without it. */
#include "support/harness.h"
#include "support/naive_lst.h"

#include <string.h>

static bool spells(const naive_lst_t *lst, size_t index, const char *string)
{
    const naive_node_t *node = &lst->nodes[index];
    return node->depth == strlen(string) && memcmp(node->string, string, node->depth) == 0;
}

static const naive_node_t *find(const naive_lst_t *lst, const char *string)
{
    size_t index = 0;
    while (index < lst->count && !spells(lst, index, string))
        index++;
    REQUIRE(index < lst->count, "%s is no node", string);
    return &lst->nodes[index];
}

static const struct {
    const char *runs[2];
    size_t type1_nodes, type2_nodes, plus_nodes;
} examples[] = {
    {{"ACAACA"}, 11, 3, 4},
    {{"GATTACA"}, 11, 7, 5},
    {{"AAAAAAAA"}, 17, 1, 0},
    {{"ACGTAC", "GTACGG"}, 22, 5, 8},
};

START_TEST(worked_examples_have_their_counts)
{
    naive_lst_t lst = naive_lst(examples[_i].runs, examples[_i].runs[1] ? 2 : 1);
    ck_assert_uint_eq(lst.type1_nodes, examples[_i].type1_nodes);
    ck_assert_uint_eq(lst.type2_nodes, examples[_i].type2_nodes);
    ck_assert_uint_eq(lst.plus_nodes, examples[_i].plus_nodes);
    naive_lst_free(&lst);
}
END_TEST

START_TEST(a_fast_link_skips_edges_that_are_parent_and_child)
{
    naive_lst_t lst = naive_lst((const char *[]){"ACAACA"}, 1);
    ck_assert_uint_eq(find(&lst, "AACA")->type, 2);
    const naive_node_t *leaf = find(&lst, "ACAACA$");
    ck_assert(leaf->leaf && leaf->plus && leaf->letter == 'A');
    ck_assert(spells(&lst, leaf->parent, "ACA"));
    ck_assert(spells(&lst, leaf->suffix_link, "CAACA$"));
    ck_assert(spells(&lst, leaf->fast_link_top, "A"));
    ck_assert(spells(&lst, leaf->fast_link_bottom, "AACA$"));
    naive_lst_free(&lst);
}
END_TEST

START_TEST(repeated_suffixes_of_a_pre_lst_have_no_leaf)
{
    naive_lst_t lst = naive_pre_lst((const char *[]){"AAAA"}, 1);
    ck_assert_uint_eq(lst.count, 3);
    ck_assert_uint_eq(find(&lst, "A")->type, 2);
    ck_assert_uint_eq(find(&lst, "AAAA")->suffix_link, NAIVE_NONE);
    naive_lst_free(&lst);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, worked_examples_have_their_counts, 0, COUNT_OF(examples));
    tcase_add_test(tests, a_fast_link_skips_edges_that_are_parent_and_child);
    tcase_add_test(tests, repeated_suffixes_of_a_pre_lst_have_no_leaf);
}
