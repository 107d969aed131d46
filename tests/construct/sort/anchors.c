/* The leaves of a sparse index are the anchors of the definition, in the full index's order. */
#include "construct/builder.h"
#include "index/index.h"
#include "support/reference.h"

/* The rule as docs/format.md states it, a letter at a time. */
static size_t naive_anchor(const lst_index_t *index, const char *window)
{
    const anchor_rule_t *rule = &index->rule;
    const char *letters = is_dna(index->alphabet) ? "ACGT" : "ACDEFGHIKLMNOPQRSTUVWY";
    uint32_t least = UINT32_MAX, bits = index->alphabet.bits;
    size_t best = 0;
    for (size_t place = 0; place + rule->tmer <= rule->length; place++) {
        uint32_t value = 0;
        for (uint32_t i = 0; i < rule->tmer && (i + 1) * bits <= 18; i++)
            value += (uint32_t)(strchr(letters, window[place + i]) - letters) << i * bits;
        uint32_t hash = (value * rule->multiplier + rule->addend) >> 25;
        if (hash < least) {
            least = hash;
            best = place;
        }
    }
    return best % rule->places;
}

static bool *naive_anchors(const reference_t *reference, const lst_index_t *index)
{
    bool *anchors = allocate(index->header.positions, sizeof *anchors);
    for (size_t number = 0, start = 0; number < reference->count; number++) {
        const char *text = reference->sequences[number];
        size_t length = strlen(text);
        for (size_t end = 1, run = 0; end <= length; end++) {
            run = is_matchable(reference, text[end - 1]) ? run + 1 : 0;
            if (run >= index->rule.length)
                anchors[start + end - index->rule.length +
                        naive_anchor(index, text + end - index->rule.length)] = true;
        }
        start += length + 1;
    }
    return anchors;
}

static void require_anchors_in_order(const reference_t *reference, shape_t shape)
{
    lst_index_t *full = index_of(reference, (shape_t){0}), *sparse = index_of(reference, shape);
    bool *anchors = naive_anchors(reference, sparse);
    uint64_t kept = 0;
    for (uint64_t rank = 0; rank < full->tree.leaf_count; rank++) {
        uint64_t position = leaf_position(&full->tree, rank);
        if (anchors[position])
            REQUIRE(kept < sparse->tree.leaf_count &&
                        leaf_position(&sparse->tree, kept++) == position,
                    "L = %u: a leaf differs", shape.sparse);
    }
    REQUIRE(kept == lst_index_stats(sparse)->leaves, "a leaf is no anchor");
    OK(lst_index_check(sparse, &error));
    free(anchors);
    lst_index_close(full);
    lst_index_close(sparse);
}

static lst_alphabet_t alphabet_in(unsigned round)
{
    return round % 3 ? LST_ALPHABET_DNA : LST_ALPHABET_PROTEIN;
}

START_TEST(the_leaves_are_the_anchors_in_order)
{
    uint64_t seed = 1;
    for (unsigned round = 0; round < 200; round++) {
        reference_t reference = random_reference(&seed, alphabet_in(round), 1500);
        require_anchors_in_order(&reference, random_sparse_shape(&seed, reference.alphabet));
        reference_free(&reference);
    }
}
END_TEST

/* These are far longer than the cover's period. It is built at once, or part of the way through. */
START_TEST(long_repeats_are_ordered_through_the_cover)
{
    uint64_t seed = 2;
    for (unsigned round = 0; round < 12; round++) {
        reference_t reference = random_reference(&seed, alphabet_in(round), 30000);
        char *copied = round % 2 ? fibonacci_text(20000) : random_text(&seed, "ACG", 20000);
        reference_add(&reference, strdup(copied + round));
        reference_add(&reference, copied);
        shape_t shape = random_sparse_shape(&seed, reference.alphabet);
        shape.cover_allowance = round % 4 < 2 ? 1 : 50000;
        require_anchors_in_order(&reference, shape);
        reference_free(&reference);
    }
}
END_TEST

/* Copies with a change every few checkpoints meet the cache at many distances, and in each slot. */
START_TEST(related_sequences_are_ordered_through_the_match_cache)
{
    uint64_t seed = 5;
    for (unsigned round = 0; round < 12; round++) {
        char *first = random_text(&seed, "ACGT", 4000);
        reference_t reference = reference_of(first);
        for (unsigned copy = 0; copy < MOST_SEQUENCES - 1; copy++) {
            char *changed = strdup(first + random_below(&seed, 300));
            for (unsigned change = 0; change < round % 6; change++)
                changed[random_below(&seed, 3700)] = "ACGTN"[random_below(&seed, 5)];
            reference_add(&reference, changed);
        }
        require_anchors_in_order(&reference, random_sparse_shape(&seed, reference.alphabet));
        reference_free(&reference);
    }
}
END_TEST

static void require_same_file(const lst_index_t *a, const lst_index_t *b)
{
    REQUIRE(a->header.file_size == b->header.file_size &&
                memcmp(a->file.at, b->file.at, a->header.file_size) == 0,
            "the files differ");
}

START_TEST(threads_and_passes_leave_no_trace)
{
    uint64_t seed = 3;
    for (unsigned round = 0; round < 30; round++) {
        reference_t reference = random_reference(&seed, alphabet_in(round), 6000);
        shape_t shape = random_sparse_shape(&seed, reference.alphabet);
        shape.threads = 1;
        shape.pass_leaves = 0;
        lst_index_t *alone = index_of(&reference, shape);
        shape.threads = 2 + round % 4;
        shape.pass_leaves = 1 + random_below(&seed, 2000);
        lst_index_t *together = index_of(&reference, shape);
        require_same_file(alone, together);
        lst_index_close(alone);
        lst_index_close(together);
        reference_free(&reference);
    }
}
END_TEST

START_TEST(only_indexes_of_one_kind_are_merged)
{
    uint64_t seed = 4;
    reference_t reference = reference_of(random_text(&seed, "ACGT", 900));
    lst_index_close(index_of(&reference, (shape_t){.path = "full"}));
    lst_index_close(index_of(&reference, (shape_t){.path = "19", .sparse = 19}));
    lst_index_close(index_of(&reference, (shape_t){.path = "20", .sparse = 20}));
    const char *const pairs[][2] = {{"full", "19"}, {"19", "full"}, {"19", "20"}};
    for (size_t i = 0; i < COUNT_OF(pairs); i++) {
        lst_error_t error;
        ck_assert_int_eq(lst_merge(pairs[i], 2, NULL, NULL, &error), LST_ERR_INPUT);
        ck_assert_msg(strstr(error.message, "a sparse index for a length of 19"), "%s",
                      error.message);
    }
    reference_free(&reference);
}
END_TEST

START_TEST(a_length_out_of_range_is_refused)
{
    const lst_build_options_t refused[] = {{.sparse = 4},
                                           {.sparse = 129},
                                           {.sparse = UINT64_C(1) << 32},
                                           {.sparse = 7, .alphabet = LST_ALPHABET_DNA}};
    lst_builder_t *builder;
    for (size_t i = 0; i < COUNT_OF(refused); i++) {
        lst_build_options_t options = refused[i];
        options.size = sizeof options;
        ck_assert_int_eq(lst_builder_new(&options, &builder, NULL), LST_ERR_ARGUMENT);
    }
    OK(lst_builder_new(&(lst_build_options_t){.size = sizeof(lst_build_options_t), .sparse = 7},
                       &builder, &error));
    OK(lst_builder_add(builder, "found to be DNA", "ACGTACGT", 8, &error));
    ck_assert_int_eq(lst_builder_finish(builder, NULL, NULL), LST_ERR_ARGUMENT);
    lst_builder_free(builder);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_leaves_are_the_anchors_in_order);
    tcase_add_test(tests, long_repeats_are_ordered_through_the_cover);
    tcase_add_test(tests, related_sequences_are_ordered_through_the_match_cache);
    tcase_add_test(tests, threads_and_passes_leave_no_trace);
    tcase_add_test(tests, only_indexes_of_one_kind_are_merged);
    tcase_add_test(tests, a_length_out_of_range_is_refused);
}
