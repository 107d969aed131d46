/* Shards and merges must leave no trace in the tree, however wide the positions get. */
#include "construct/builder.h"
#include "index/index.h"
#include "support/reference.h"

#include <stdio.h>

static void require_same_sections(const lst_index_t *a, const lst_index_t *b, section_id_t first,
                                  section_id_t last)
{
    for (section_id_t id = first; id <= last; id++)
        REQUIRE(section_size(a, id) == section_size(b, id) &&
                    memcmp(section_start(a, id), section_start(b, id), section_size(a, id)) == 0,
                "section %d differs", id);
}

/* Only the tape may differ, and it must spell the same sequences. */
static void require_same_trie(const reference_t *reference, const lst_index_t *whole,
                              const lst_index_t *joined)
{
    OK(lst_index_check(joined, &error));
    require_same_sections(whole, joined, SECTION_SPELLING, SECTION_SPELLING);
    require_same_sections(whole, joined, SECTION_LEAVES, SECTION_JUMP_WIDE);
    REQUIRE(whole->stats.type2_nodes == joined->stats.type2_nodes &&
                whole->stats.plus_nodes == joined->stats.plus_nodes,
            "the node counts differ");
    for (uint64_t i = 0; i < reference->count; i++) {
        lst_region_t region = {i, 0, strlen(reference->sequences[i])};
        char *text = allocate(region.end + 1, 1);
        OK(lst_extract(joined, &region, LST_STRAND_FORWARD, LST_SPELL_AS_WRITTEN, text, &error));
        REQUIRE(strcmp(text, reference->sequences[i]) == 0, "a sequence differs");
        free(text);
    }
}

static lst_alphabet_t alphabet_in(unsigned round)
{
    return round % 3 ? LST_ALPHABET_DNA : LST_ALPHABET_PROTEIN;
}

START_TEST(shards_give_the_same_tree_at_any_thread_count)
{
    uint64_t seed = 1, most_shards = 0;
    for (unsigned round = 0; round < 100; round++) {
        reference_t reference = random_reference(&seed, alphabet_in(round), 3000);
        shape_t shape = random_shape(&seed, reference.alphabet);
        lst_index_t *whole = index_of(&reference, (shape_t){.jump_depth = shape.jump_depth});
        shape.shard_positions = 1 + random_below(&seed, 3000);
        shape.threads = 1;
        lst_index_t *alone = index_of(&reference, shape);
        shape.threads = 4;
        lst_index_t *together = index_of(&reference, shape);
        require_same_trie(&reference, whole, alone);
        REQUIRE(memcmp(&alone->header, &together->header, sizeof(header_t)) == 0,
                "the files differ");
        most_shards = max_u64(most_shards, alone->stats.shards);
        lst_index_close(whole);
        lst_index_close(alone);
        lst_index_close(together);
        reference_free(&reference);
    }
    ck_assert_uint_ge(most_shards, 5);
}
END_TEST

START_TEST(merged_indexes_give_the_same_tree)
{
    static const char *const paths[] = {"a", "b", "c", "d", "e", "f"};
    uint64_t seed = 2;
    for (unsigned round = 0; round < 40; round++) {
        reference_t reference = random_reference(&seed, alphabet_in(round), 3000);
        size_t parts = 0;
        for (size_t next = 0; next < reference.count; parts++) {
            reference_t part = {reference.alphabet, .count = 1 + random_below(&seed, 2)};
            part.count = min_u64(part.count, reference.count - next);
            for (size_t i = 0; i < part.count; i++)
                part.sequences[i] = reference.sequences[next++];
            shape_t shape = random_shape(&seed, part.alphabet);
            shape.path = paths[parts];
            lst_index_close(index_of(&part, shape));
        }
        lst_build_options_t options = {.size = sizeof options, .threads = round % 3};
        lst_index_t *merged, *whole = index_of(&reference, (shape_t){0});
        OK(lst_merge(paths, parts, &options, &merged, &error));
        require_same_trie(&reference, whole, merged);
        lst_index_close(merged);
        lst_index_close(whole);
        reference_free(&reference);
    }
}
END_TEST

START_TEST(dna_and_protein_are_not_merged)
{
    reference_t reference = reference_of((char[]){"ACGT"});
    lst_index_close(index_of(&reference, (shape_t){.path = "dna"}));
    reference.alphabet = LST_ALPHABET_PROTEIN;
    lst_index_close(index_of(&reference, (shape_t){.path = "protein"}));
    lst_error_t error;
    ck_assert_int_eq(lst_merge((const char *[]){"dna", "protein"}, 2, NULL, NULL, &error),
                     LST_ERR_INPUT);
    ck_assert_ptr_nonnull(strstr(error.message, "protein: an index of protein"));
}
END_TEST

static void require_wide_hits(lst_workspace_t *workspace, const reference_t *reference,
                              const char *query, const lst_match_t *match)
{
    hits_t expected =
        naive_scan(reference, query + match->start, match->end - match->start, LST_STRAND_BOTH);
    for (size_t i = 0; i < expected.count; i++)
        expected.at[i].sequence += expected.at[i].sequence > 0 ? 2 : 0;
    hits_t found = listed_hits(workspace, match, 0);
    require_hits(&found, &expected, query);
}

/* Two all-N sequences, which take no memory, put the others beyond position 2^32. */
START_TEST(positions_beyond_32_bits_work)
{
    uint64_t seed = 3;
    reference_t reference = reference_of(random_text(&seed, "ACGT", 3000));
    reference.sequences[reference.count++] = periodic_text("CA", 900);
    reference.sequences[reference.count++] = strdup(reference.sequences[0]);
    reference.sequences[reference.count++] = strdup(reference.sequences[0] + 1000);
    lst_builder_t *builder = builder_for(LST_ALPHABET_DNA, (shape_t){0});
    lst_record_t gap = {
        .header = "gap", .header_length = 3, .name_length = 3, .length = LST_MAX_SEQUENCE_LENGTH};
    for (size_t i = 0; i < reference.count; i++) {
        for (unsigned copy = 0; i == 1 && copy < 2; copy++)
            OK(lsti_builder_add_record(builder, &gap, NULL, &error));
        OK(lst_builder_add(builder, "s", reference.sequences[i], strlen(reference.sequences[i]),
                           &error));
    }
    subject_t subject = {.reference = reference};
    OK(lst_builder_finish(builder, &subject.index, &error));
    lst_builder_free(builder);
    ck_assert_uint_gt(subject.index->sequences[3].start, UINT32_MAX);

    OK(lst_workspace_new(subject.index, &subject.workspace, &error));
    size_t total = 0;
    for (unsigned round = 0; round < 30; round++) {
        char *query = random_query(&seed, &reference, 1200);
        lst_seeds_t smems;
        OK(lst_seed(subject.workspace, query_of(query), NULL, &smems, &error));
        for (size_t i = 0; i < smems.count; i++)
            require_wide_hits(subject.workspace, &reference, query, &smems.seeds[i]);
        total += smems.count;
        free(query);
    }
    ck_assert_uint_gt(total, 30);
    char text[3001] = "";
    OK(lst_extract(subject.index, &(lst_region_t){4, 0, 3000}, LST_STRAND_FORWARD,
                   LST_SPELL_AS_WRITTEN, text, &error));
    ck_assert_str_eq(text, reference.sequences[0]);
    subject_free(&subject);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, shards_give_the_same_tree_at_any_thread_count);
    tcase_add_test(tests, merged_indexes_give_the_same_tree);
    tcase_add_test(tests, dna_and_protein_are_not_merged);
    tcase_add_test(tests, positions_beyond_32_bits_work);
}
