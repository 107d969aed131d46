/* Word indexes against brute force, in both orders, and what they cost to build. */
#include "construct/builder.h"
#include "index/index.h"
#include "search/workspace.h"
#include "support/failing_alloc.h"
#include "support/naive_search.h"

#include <stdio.h>
#include <string.h>

typedef struct {
    char text[24];
    uint64_t period, seed; /* with a seed, the starts are given */
} rule_t;

static bool starts_a_word(const rule_t *rule, const reference_t *reference, size_t number,
                          size_t place)
{
    if (rule->seed)
        return random_below(&(uint64_t){rule->seed + number * 100000 + place}, 4) == 0;
    return rule->period ? place % rule->period == 0
                        : naive_cut(rule->text, reference->sequences[number], place);
}

static rule_t random_rule(uint64_t *seed, const reference_t *reference)
{
    rule_t rule = {"given", .seed = 1 + random_below(seed, 1000)};
    lst_search_options_t options = {0};
    while (reference->alphabet == LST_ALPHABET_PROTEIN && !options.enzyme)
        options = random_options(seed, reference, 0);
    uint64_t choice = random_below(seed, 5);
    if (choice == 1) {
        rule = (rule_t){.period = 1 + random_below(seed, 9)};
        snprintf(rule.text, sizeof rule.text, "every:%d", (int)rule.period);
    } else if (choice > 1) {
        rule = (rule_t){.period = options.enzyme ? 0 : 3};
        snprintf(rule.text, sizeof rule.text, "%s", options.enzyme ? options.enzyme : "codon");
    }
    return rule;
}

typedef struct {
    const reference_t *reference;
    rule_t rule;
    bool online;
    unsigned jump_depth;
    uint64_t steps;
} job_t;

static lst_status_t add_all(const job_t *job, lst_builder_t *builder, lst_error_t *error)
{
    builder->budget.jump_depth = job->jump_depth;
    builder->budget.task_leaves = job->jump_depth ? 5 : 0;
    for (size_t number = 0; number < job->reference->count; number++) {
        const char *sequence = job->reference->sequences[number];
        TRY(lst_builder_add(builder, "name", sequence, strlen(sequence), error));
        for (uint64_t place = 0; job->rule.seed && sequence[place]; place++)
            if (starts_a_word(&job->rule, job->reference, number, place))
                TRY(lst_builder_add_starts(builder, number, &place, 1, error));
    }
    return LST_OK;
}

static lst_status_t build(job_t *job, lst_index_t **index, lst_error_t *error)
{
    lst_build_options_t options = {.size = sizeof options,
                                   .alphabet = job->reference->alphabet,
                                   .words = job->rule.text,
                                   .words_online = job->online};
    lst_builder_t *builder;
    TRY(lst_builder_new(&options, &builder, error));
    lst_status_t status = add_all(job, builder, error);
    if (status == LST_OK)
        status = lst_builder_finish(builder, index, error);
    job->steps = builder->steps;
    lst_builder_free(builder);
    return status;
}

/* Builds in both orders, which must give the same sound file. */
static lst_index_t *build_both_ways(job_t job)
{
    lst_index_t *index, *online;
    OK(build(&job, &index, &error));
    job.online = true;
    OK(build(&job, &online, &error));
    OK(lst_index_check(index, &error));
    REQUIRE(index->stats.bytes == online->stats.bytes &&
                memcmp(index->file.at, online->file.at, index->stats.bytes) == 0,
            "the orders differ under %s", job.rule.text);
    lst_index_close(online);
    return index;
}

static size_t compare_pattern(uint64_t *seed, const job_t *job, lst_workspace_t *workspace)
{
    const reference_t *reference = job->reference;
    char *pattern = random_pattern(seed, reference);
    lst_search_options_t options = random_options(seed, reference, 3);
    if (random_below(seed, 3) == 0)
        options = (lst_search_options_t){.size = sizeof options};
    options.max_hits = 0;
    options.strand = LST_STRAND_FORWARD;
    hits_t all = naive_search(reference, pattern, &options), expected = {0};
    for (size_t i = 0; i < all.count; i++)
        if (starts_a_word(&job->rule, reference, all.at[i].sequence, all.at[i].start))
            add_hit(&expected, all.at[i]);
    size_t count = expected.count;

    workspace->planner.forced =
        (route_t[]){ROUTE_NONE, ROUTE_BRANCH, ROUTE_SCAN}[random_below(seed, 3)];
    options.strand = (uint32_t)random_below(seed, 2);
    received_t received = {0};
    uint64_t total;
    OK(lst_count(workspace, query_of(pattern), &options, &total, &error));
    OK(lst_search(workspace, query_of(pattern), &options, receive_listing, &received, &error));
    REQUIRE(total == count, "%s has a wrong count under %s", pattern, job->rule.text);
    require_hits(&received.hits[0], &expected, pattern);
    free(all.at);
    free(pattern);
    return count;
}

START_TEST(hits_are_the_forward_ones_that_start_a_word)
{
    size_t total = 0;
    for (uint64_t round = 0; round < 150; round++) {
        uint64_t seed = round;
        reference_t reference =
            random_reference(&seed, _i ? LST_ALPHABET_PROTEIN : LST_ALPHABET_DNA, 300);
        for (size_t i = 0; _i && i < reference.count; i++)
            if (*reference.sequences[i] && random_below(&seed, 2))
                *reference.sequences[i] = 'M';
        job_t job = {&reference, random_rule(&seed, &reference),
                     .jump_depth = (unsigned)random_below(&seed, 4)};
        lst_index_t *index = build_both_ways(job);
        lst_workspace_t *workspace;
        OK(lst_workspace_new(index, &workspace, &error));
        for (int trial = 0; trial < 20; trial++)
            total += compare_pattern(&seed, &job, workspace);
        lst_workspace_free(workspace);
        lst_index_close(index);
        reference_free(&reference);
    }
    ck_assert_uint_gt(total, 3000);
}
END_TEST

/* Few letters make words repeat, and equal suffixes meet those after an initial M. */
START_TEST(both_orders_agree_on_few_residues)
{
    static const rule_t rules[] = {
        {.text = "trypsin"}, {.text = "asp-n"}, {.text = "cnbr"}, {.text = "lysarginase"}};
    for (uint64_t round = 0; round < 400; round++) {
        uint64_t seed = round;
        reference_t reference = {LST_ALPHABET_PROTEIN, .count = MOST_SEQUENCES};
        for (size_t i = 0; i < MOST_SEQUENCES; i++)
            reference.sequences[i] = random_text(&seed, round % 3 ? "MKKPD" : "MMKPX",
                                                 random_below(&seed, 2 + round / 8));
        lst_index_close(build_both_ways((job_t){&reference, .rule = rules[round % 4]}));
        reference_free(&reference);
    }
}
END_TEST

/* Figure 5 of the paper has ab#ab#a#, whose tree branches at a and at ab#a. Here # is K. */
START_TEST(the_papers_example_has_its_tree)
{
    reference_t reference = {LST_ALPHABET_PROTEIN, {strdup("ACKACKAK")}, 1};
    lst_index_t *index = build_both_ways((job_t){&reference, .rule = {.text = "lys-c"}});
    ck_assert_uint_eq(index->stats.leaves, 3);
    for (uint64_t rank = 0; rank < 3; rank++)
        ck_assert_uint_eq(leaf_position(&index->tree, rank), 3 * rank);
    subtree_t top = read_bucket(&index->jump, 0);
    node_t upper = read_node(PROTEIN, &index->tree, top.node);
    ck_assert(upper.tail_length == 0 && count_bits(upper.children) == 2 && upper.inner == 1U << 1);
    node_t lower =
        read_node(PROTEIN, &index->tree, child_of(PROTEIN, &index->tree, &upper, top, 1).node);
    ck_assert(lower.tail_length == 2 && count_bits(lower.children) == 2 && lower.inner == 0);
    lst_index_close(index);
    reference_free(&reference);
}
END_TEST

/* Words that are all alike, a few that are very long, and ordinary ones. */
static uint64_t steps_for(int family, bool online, size_t length)
{
    char *text = family == 2 ? random_text(&(uint64_t){1}, "ACDEFGHIKLMNPQRSTVWY", length)
                             : periodic_text(family ? "A" : "ACK", length);
    for (size_t i = 1; family == 1 && i < 4; i++)
        text[i * length / 4] = 'K';
    reference_t reference = {LST_ALPHABET_PROTEIN, {text}, 1};
    job_t job = {&reference, {.text = "trypsin"}, .online = online};
    OK(build(&job, NULL, &error));
    reference_free(&reference);
    return job.steps;
}

/* Sorting may cost a logarithm more, which is 6/5 from one size to the other. */
START_TEST(ten_times_the_text_takes_ten_times_the_steps)
{
    uint64_t small = steps_for(_i / 2, _i % 2, 400000), large = steps_for(_i / 2, _i % 2, 4000000);
    ck_assert_uint_gt(small, 0);
    ck_assert_uint_le(large, (_i % 2 ? 11 : 13) * small);
}
END_TEST

/* The full index of this text needs four times the budget. */
START_TEST(few_words_need_little_memory_in_either_order)
{
    enum { LENGTH = 8000000 };
    char *text = random_text(&(uint64_t){1}, "ACGT", LENGTH);
    for (int words = 0; words < 2; words++) {
        lst_build_options_t options = {.size = sizeof options,
                                       .path = "few.lsti",
                                       .memory = 56 << 20,
                                       .alphabet = LST_ALPHABET_DNA,
                                       .words = words ? "every:100" : NULL,
                                       .words_online = (uint64_t)_i};
        lst_builder_t *builder;
        OK(lst_builder_new(&options, &builder, &error));
        lst_status_t status = lst_builder_add(builder, "name", text, LENGTH, NULL);
        status = status == LST_OK ? lst_builder_finish(builder, NULL, NULL) : status;
        ck_assert_int_eq(status, words ? LST_OK : LST_ERR_MEMORY);
        lst_builder_free(builder);
    }
    free(text);
}
END_TEST

static lst_status_t run_job(void *job, lst_error_t *error)
{
    return build(job, NULL, error);
}

START_TEST(every_failed_allocation_is_reported_and_leaks_nothing)
{
    reference_t reference = {LST_ALPHABET_PROTEIN, {strdup("MACKACKPAKRRAACKW")}, 1};
    job_t job = {&reference, _i == 2 ? (rule_t){"given", .seed = 1} : (rule_t){.text = "trypsin"},
                 .online = _i == 1};
    ck_assert_uint_gt(fail_each_allocation(run_job, &job), 10);
    reference_free(&reference);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, hits_are_the_forward_ones_that_start_a_word, 0, 2);
    tcase_add_test(tests, both_orders_agree_on_few_residues);
    tcase_add_test(tests, the_papers_example_has_its_tree);
    tcase_add_loop_test(tests, ten_times_the_text_takes_ten_times_the_steps, 0, 6);
    tcase_add_loop_test(tests, few_words_need_little_memory_in_either_order, 0, 2);
    tcase_add_loop_test(tests, every_failed_allocation_is_reported_and_leaks_nothing, 0, 3);
}
