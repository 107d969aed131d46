/* A check finds any damage, and without a check no damage makes a query crash, hang or read out of
 * bounds. The last of these shows under AddressSanitizer. */
#include "index/calls.h"
#include "index/forge.h"
#include "index/samples.h"

typedef struct {
    uint8_t *sound, *bytes;
    size_t size;
    header_t header;
    trial_t trial;
    uint64_t seed;
} victim_t;

static victim_t *victim_of(int sample)
{
    victim_t *victim = allocate(1, sizeof *victim);
    victim->sound = sample_bytes(sample, &victim->size);
    victim->bytes = sample_bytes(sample, &victim->size);
    lst_index_t *index = open_sample(sample);
    victim->header = index->header;
    choose_queries(&victim->trial, index);
    lst_index_close(index);
    return victim;
}

static void victim_free(victim_t *victim)
{
    free(victim->sound);
    free(victim->bytes);
    free(victim);
}

static void heal(victim_t *victim)
{
    memcpy(victim->bytes, victim->sound, victim->size);
}

static uint8_t *section_of(victim_t *victim, section_id_t id)
{
    return victim->bytes + victim->header.sections[id].offset;
}

static lst_status_t open_and_check(const victim_t *victim, lst_error_t *error)
{
    lst_index_t *index;
    TRY(open_copy(victim->bytes, victim->size, &index, error));
    lst_status_t status = lst_index_check(index, error);
    lst_index_close(index);
    return status;
}

/* Puts the changed bytes, with checksums to fit, through everything that reads an index. */
static void survive(victim_t *victim)
{
    lst_index_t *index;
    reseal(victim->bytes, victim->size);
    if (open_copy(victim->bytes, victim->size, &index, NULL) == LST_OK) {
        survive_calls(&victim->trial, index);
        lst_status_t status = lst_index_check(index, NULL);
        REQUIRE(status == LST_OK || status == LST_ERR_DAMAGED, "check gives status %d", status);
        if (status == LST_OK && random_below(&victim->seed, 4) == 0)
            survive_merge(victim->bytes, victim->size, 2);
    }
    lst_index_close(index);
    heal(victim);
}

START_TEST(a_change_to_any_byte_is_found)
{
    victim_t *victim = victim_of(_i);
    OK(open_and_check(victim, &error));
    for (size_t at = 0; at < victim->size; at++) {
        victim->bytes[at] ^= (uint8_t)(1 + random_below(&victim->seed, 255));
        REQUIRE(open_and_check(victim, NULL) == (at < 8 ? LST_ERR_NOT_INDEX : LST_ERR_DAMAGED),
                "byte %zu", at);
        victim->bytes[at] = victim->sound[at];
    }
    victim_free(victim);
}
END_TEST

START_TEST(a_merge_refuses_a_damaged_input)
{
    victim_t *victim = victim_of(_i);
    ck_assert_int_eq(survive_merge(victim->bytes, victim->size, 2), LST_OK);
    for (section_id_t id = 0; id < SECTION_COUNT; id++) {
        *section_of(victim, id) ^= 1;
        ck_assert_int_eq(survive_merge(victim->bytes, victim->size, 2), LST_ERR_DAMAGED);
        heal(victim);
    }
    victim_free(victim);
}
END_TEST

/* A query of a collection visits every occurrence, so those samples get fewer trials. */
static size_t thinning(const victim_t *victim)
{
    return victim->header.extension.kind == LST_INDEX_COLLECTION ? 5 : 1;
}

/* It takes every 13th byte, which meets each field of the records that repeat. With THOROUGH set in
 * the environment it takes them all. */
START_TEST(queries_survive_a_changed_byte)
{
    victim_t *victim = victim_of(_i);
    size_t stride = getenv("THOROUGH") ? 1 : 13 * thinning(victim);
    for (size_t at = 0; at < victim->size - FILE_SLACK;
         at += at < sizeof(header_t) ? 1 + stride / 32 : stride) {
        uint64_t bits = at % 2 ? 1 + random_below(&victim->seed, 255)
                               : UINT64_C(1) << random_below(&victim->seed, 8);
        victim->bytes[at] ^= (uint8_t)bits;
        survive(victim);
    }
    victim_free(victim);
}
END_TEST

/* As a failing disk does it: a stretch of zeros, of ones, of noise or of bytes from elsewhere. */
static void overwrite_stretch(victim_t *victim)
{
    uint64_t *seed = &victim->seed, kind = random_below(seed, 4);
    section_t section = victim->header.sections[random_below(seed, SECTION_COUNT)];
    size_t at = section.offset + random_below(seed, section.size);
    size_t length = 1 + random_below(seed, UINT64_C(1) << random_below(seed, 10));
    size_t from = section.offset + random_below(seed, section.size);
    for (size_t i = 0; i < length; i++) {
        uint8_t values[] = {0, 0xff, (uint8_t)random_below(seed, 256), victim->sound[from + i]};
        victim->bytes[at + i] = values[kind];
    }
}

START_TEST(queries_survive_overwritten_stretches)
{
    victim_t *victim = victim_of(_i);
    for (int round = 0; round < (getenv("THOROUGH") ? 5000 : 500 / (int)thinning(victim));
         round++) {
        for (int stretches = round % 5; stretches >= 0; stretches--)
            overwrite_stretch(victim);
        survive(victim);
    }
    victim_free(victim);
}
END_TEST

/* Followed one position at a time, such a link would take its length squared to spell. */
START_TEST(a_fast_link_into_itself_is_not_followed)
{
    victim_t *victim = victim_of(_i);
    tape_t tape = {.segments = section_of(victim, SECTION_TAPE_SEGMENTS)};
    uint64_t number = 0;
    while (read_segment(&tape, number).kind != SEGMENT_FAST_LINK)
        number++;
    uint64_t start = read_segment(&tape, number).start, target = start + 1;
    memcpy(section_of(victim, SECTION_TAPE_SEGMENTS) + number * SEGMENT_BYTES + 5, &target, 5);
    reseal(victim->bytes, victim->size);
    lst_index_t *index;
    OK(open_copy(victim->bytes, victim->size, &index, &error));
    ck_assert_int_eq(segment_at(&index->tape, start).kind, SEGMENT_GAP);
    ck_assert_int_eq(lst_index_check(index, NULL), LST_ERR_DAMAGED);
    lst_index_close(index);
    victim_free(victim);
}
END_TEST

/* A leaf that ends above the jump table comes after one that does not. */
START_TEST(a_merge_refuses_leaves_out_of_order)
{
    lst_index_t *index = index_of_records(
        LST_ALPHABET_DNA,
        (const char *[]){"s", "AACGTTGCCTGGTCTCGCTGCGGGTTTCCCGTGTCTTCGGCCGCTCTGCGTGGCTTGTCCGA",
                         NULL});
    ck_assert_uint_eq(index->jump.depth, 2);
    size_t size = index->header.file_size;
    uint8_t *bytes = memcpy(allocate(size, 1), index->file.at, size);
    uint8_t *leaves = bytes + index->header.sections[SECTION_LEAVES].offset;
    uint64_t swap = leaf_position(&index->tree, 0) ^ leaf_position(&index->tree, 1);
    store64(leaves, load64(leaves) ^ swap ^ swap << index->tree.leaf_bits);
    reseal(bytes, size);
    ck_assert_int_eq(survive_merge(bytes, size, 1), LST_ERR_DAMAGED);
    lst_index_close(index);
    free(bytes);
}
END_TEST

/* Looks up a few lengths at every 7th place of the sequences. */
static void require_same_matches(const lst_index_t *sound, const lst_index_t *forged)
{
    lst_workspace_t *workspaces[2];
    OK(lst_workspace_new(sound, &workspaces[0], &error));
    OK(lst_workspace_new(forged, &workspaces[1], &error));
    for (uint64_t position = 0; position < sound->header.positions; position += 7) {
        uint8_t letters[64];
        lst_query_t query = {letters, sound->stats.min_length + position % 40};
        lsti_tape_codes(sound->alphabet, &sound->tape, position, query.length, letters);
        for (size_t i = 0; i < query.length; i++)
            letters[i] = (uint8_t)letter_of(sound->alphabet, letters[i] - 1U);
        lst_match_t matches[2];
        for (int i = 0; i < 2; i++)
            OK(lst_find(workspaces[i], query, LST_STRAND_BOTH, &matches[i], &error));
        REQUIRE(memcmp(&matches[0], &matches[1], sizeof *matches) == 0, "a match differs");
    }
    lst_workspace_free(workspaces[0]);
    lst_workspace_free(workspaces[1]);
}

/* Whatever is changed in the leaves, the table or the tree, a file that still passes gives the
 * answers that it gave before. */
START_TEST(a_forged_file_that_passes_answers_rightly)
{
    victim_t *victim = victim_of(_i);
    lst_index_t *sound = open_sample(_i);
    size_t refused = 0;
    for (int round = 0; round < 400; round++, heal(victim)) {
        section_id_t id =
            (section_id_t)(SECTION_LEAVES + random_below(&victim->seed, _i < TREE_SAMPLES ? 3 : 4));
        uint64_t bit = random_below(&victim->seed, 8 * victim->header.sections[id].size);
        section_of(victim, id)[bit / 8] ^= (uint8_t)(1 << bit % 8);
        reseal(victim->bytes, victim->size);
        lst_index_t *forged;
        OK(open_copy(victim->bytes, victim->size, &forged, &error));
        if (lst_index_check(forged, NULL) == LST_OK)
            require_same_matches(sound, forged);
        else
            refused++;
        lst_index_close(forged);
    }
    ck_assert_uint_gt(refused, 200);
    lst_index_close(sound);
    victim_free(victim);
}
END_TEST

START_TEST(a_tape_that_contradicts_the_tree_is_found)
{
    victim_t *victim = victim_of(_i);
    lst_error_t error;
    section_of(victim,
               SECTION_TAPE_SYMBOLS)[victim->header.sections[SECTION_TAPE_SYMBOLS].size / 16] ^= 1;
    reseal(victim->bytes, victim->size);
    ck_assert_int_eq(open_and_check(victim, &error), LST_ERR_DAMAGED);
    victim_free(victim);
}
END_TEST

static const struct {
    section_id_t section;
    unsigned offset;
    uint8_t bits;
    const char *words;
} CONTRADICTIONS[] = {
    {SECTION_SEQUENCES, 16, 0x04, "sequence table"}, /* the second starts within the first */
    {SECTION_SEQUENCES, 31, 0x80, "sequence table"}, /* its header lies outside the section */
    {SECTION_NAME_ORDER, 0, 0x40, "sequence table"}, /* a number that no sequence has */
    {SECTION_SPELLING, 7, 0x01, "spelling"},         /* marks out of order */
    {SECTION_SPELLING, 0, 0x44, "spelling"},         /* a line feed as the letter of gaps */
    {SECTION_SPELLING, 1, 0x04, "spelling"},         /* a style that does not exist */
    {SECTION_TAPE_SEGMENTS, 5, 0x01, "tape"},        /* labels that start at the wrong symbol */
    {SECTION_TAPE_SEGMENTS, 10, 0x04, "tape"},       /* a kind that does not exist */
    {SECTION_TAPE_DIRECTORY, 0, 0x01, "tape"},       /* the wrong segment */
    {SECTION_LEAVES, 0, 0x01, "leaves"},             /* one position twice */
    {SECTION_JUMP_WIDE, 0, 0x01, "tree"},            /* a first bucket that skips a leaf */
    {SECTION_TREE, 1, 0x02, "tree"},                 /* a node whose leaves do not add up */
};

START_TEST(contradictions_are_found_although_the_checksums_fit)
{
    victim_t *victim = victim_of(DNA_SAMPLE);
    lst_error_t error;
    section_of(victim, CONTRADICTIONS[_i].section)[CONTRADICTIONS[_i].offset] ^=
        CONTRADICTIONS[_i].bits;
    reseal(victim->bytes, victim->size);
    ck_assert_int_eq(open_and_check(victim, &error), LST_ERR_DAMAGED);
    ck_assert_msg(strstr(error.message, CONTRADICTIONS[_i].words), "%s", error.message);
    victim_free(victim);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_change_to_any_byte_is_found, 0, SAMPLES_WITH_WORDS);
    tcase_add_loop_test(tests, a_merge_refuses_a_damaged_input, 0, SAMPLES_WITH_WORDS);
    tcase_add_loop_test(tests, queries_survive_a_changed_byte, 0, SAMPLES_WITH_WORDS);
    tcase_add_loop_test(tests, queries_survive_overwritten_stretches, 0, SAMPLES_WITH_WORDS);
    tcase_add_loop_test(tests, a_fast_link_into_itself_is_not_followed, 0, FULL_SAMPLES);
    tcase_add_loop_test(tests, a_fast_link_into_itself_is_not_followed, TREE_SAMPLES, SAMPLE_COUNT);
    tcase_add_loop_test(tests, a_forged_file_that_passes_answers_rightly, 0, SAMPLE_COUNT);
    tcase_add_loop_test(tests, a_tape_that_contradicts_the_tree_is_found, 0, SAMPLE_COUNT);
    tcase_add_test(tests, a_merge_refuses_leaves_out_of_order);
    tcase_add_loop_test(tests, contradictions_are_found_although_the_checksums_fit, 0,
                        COUNT_OF(CONTRADICTIONS));
}
