/* A mapper's three rounds against their definitions, and their work in the worst texts. */
#include "seed/oracle.h"

#include <inttypes.h>

static uint64_t count_of(const oracle_t *oracle, uint64_t start, uint64_t end)
{
    uint64_t count = 0;
    for (size_t i = 0; i < oracle->maximal.count; i++)
        count += oracle->maximal.at[i].start <= start && oracle->maximal.at[i].end >= end;
    return count;
}

/* Adds the SMEMs with a least count that cover `position`, or with UINT64_MAX all of them. */
static void add_smems(const oracle_t *oracle, uint64_t min_count, uint64_t position, seeds_t *seeds)
{
    uint64_t *ends = frequent_ends(oracle, min_count);
    for (uint64_t start = 0; start < oracle->length; start++)
        if (ends[start] - start >= oracle->options.min_length &&
            (start == 0 || ends[start - 1] < ends[start]) &&
            (position == UINT64_MAX || (start <= position && position < ends[start])))
            add_seed(seeds, (seed_t){.start = start, .end = ends[start]});
    free(ends);
}

static void add_tiles(const oracle_t *oracle, seeds_t *seeds)
{
    uint64_t *frequent = frequent_ends(oracle, oracle->options.tile_count);
    for (uint64_t start = 0, end = 1; end <= oracle->length; end++) {
        if (!is_matchable(oracle->reference, oracle->query[end - 1])) {
            start = end;
        } else if (end - start > oracle->options.min_length && end > frequent[start]) {
            if (count_of(oracle, start, end) > 0)
                add_seed(seeds, (seed_t){.start = start, .end = end});
            start = end;
        }
    }
    free(frequent);
}

static void find_expected(oracle_t *oracle, seeds_t expected[LST_ROUNDS])
{
    size_t kept = 0;
    for (size_t i = 0; i < oracle->maximal.count; i++) /* the short ones only slow the counts */
        if (oracle->maximal.at[i].end - oracle->maximal.at[i].start >= oracle->options.min_length)
            oracle->maximal.at[kept++] = oracle->maximal.at[i];
    oracle->maximal.count = kept;
    seeds_t *smems = &expected[LST_ROUND_SMEM], *reseeds = &expected[LST_ROUND_RESEED];
    add_smems(oracle, 1, UINT64_MAX, smems);
    for (size_t i = 0; i < smems->count; i++) {
        seed_t smem = smems->at[i];
        uint64_t count = count_of(oracle, smem.start, smem.end);
        if (smem.end - smem.start >= oracle->options.reseed_length &&
            count <= oracle->options.reseed_count)
            add_smems(oracle, count + 1, (smem.start + smem.end) / 2, reseeds);
    }
    if (reseeds->count > 0)
        qsort(reseeds->at, reseeds->count, sizeof *reseeds->at, compare_seeds);
    add_tiles(oracle, &expected[LST_ROUND_TILE]);
}

/* Each occurrence of a seed lies in one of the maximal matches that cover it. */
static void check_places(subject_t *subject, const oracle_t *oracle, const lst_match_t *seed)
{
    hits_t expected = {0}, listed = listed_hits(subject->workspace, seed, 0);
    for (size_t i = 0; i < oracle->maximal.count; i++) {
        seed_t around = oracle->maximal.at[i];
        if (around.start > seed->start || around.end < seed->end)
            continue;
        around.hit.start += around.hit.strand == LST_STRAND_FORWARD ? seed->start - around.start
                                                                    : around.end - seed->end;
        add_hit(&expected, around.hit);
    }
    REQUIRE(seed->count == expected.count, "%.300s: a count differs", oracle->query);
    if (expected.count > 0)
        qsort(expected.at, expected.count, sizeof *expected.at, compare_hits);
    require_hits(&listed, &expected, oracle->query);
}

static void check_query(subject_t *subject, const char *query, lst_seed_options_t options,
                        const lst_seeds_t found[LST_ROUNDS], size_t totals[LST_ROUNDS])
{
    oracle_t oracle = oracle_of(&subject->reference, query, options);
    seeds_t expected[LST_ROUNDS] = {{0}};
    find_expected(&oracle, expected);
    for (int round = 0; round < LST_ROUNDS; round++) {
        REQUIRE(found[round].count == expected[round].count,
                "%.300s: round %d has %zu seeds, not %zu", query, round + 1, found[round].count,
                expected[round].count);
        for (size_t i = 0; i < expected[round].count; i++) {
            const lst_match_t *seed = &found[round].seeds[i];
            REQUIRE(seed->start == expected[round].at[i].start &&
                        seed->end == expected[round].at[i].end,
                    "%.300s: seed %zu of round %d differs", query, i, round + 1);
            check_places(subject, &oracle, seed);
        }
        totals[round] += found[round].count;
        vector_free(&expected[round]);
    }
    vector_free(&oracle.maximal);
}

/* Copies of one element that have drifted apart, as Alus have, some of them reversed or cut by a
 * gap. A short element that is not reversed makes a satellite. */
static reference_t family_of_repeats(uint64_t *seed)
{
    enum { SIZE = 14000 };
    size_t length = random_below(seed, 3) ? 30 + random_below(seed, 60) : 1 + random_below(seed, 8);
    uint64_t drift = 8 + random_below(seed, 60);
    char *element = random_text(seed, "ACGT", length),
         *reversed = reverse_complement(element, length);
    char *text = periodic_text(element, SIZE);
    for (size_t at = 0; length >= 30 && at + length <= SIZE; at += length)
        if (random_below(seed, 3) == 0)
            memcpy(text + at, reversed, length);
    for (size_t at = 0; at < SIZE; at++)
        if (random_below(seed, drift) == 0)
            text[at] = "ACGTN"[random_below(seed, 50) ? random_below(seed, 4) : 4];
    free(element);
    free(reversed);
    reference_t reference = reference_of(text);
    reference.alphabet = LST_ALPHABET_DNA;
    return reference;
}

enum { MOST_QUERIES = 500 };

static void check_batch(uint64_t *seed, subject_t *subject, size_t count, size_t length,
                        size_t totals[LST_ROUNDS])
{
    lst_seed_options_t options = {.size = sizeof options,
                                  .strand = random_strand(seed, &subject->reference)};
    options.min_length = max_u64(lst_index_min_length(subject->index), 4) +
                         random_below(seed, 2) * random_below(seed, 16);
    options.reseed_length = options.min_length + random_below(seed, 12);
    options.reseed_count = 1 + random_below(seed, 20);
    options.tile_count = 1 + random_below(seed, 30);
    lst_query_t queries[MOST_QUERIES] = {{0}};
    lst_seeds_t found[MOST_QUERIES * LST_ROUNDS];
    for (size_t i = 0; i < count; i++)
        queries[i] = query_of(random_query(seed, &subject->reference, random_below(seed, length)));
    OK(lst_seed_rounds(subject->workspace, queries, count, &options, found, &error));
    for (size_t i = 0; i < count; i++) {
        check_query(subject, queries[i].symbols, options, &found[i * LST_ROUNDS], totals);
        free((void *)queries[i].symbols);
    }
}

static const struct {
    unsigned subjects;
    size_t reference_length, queries, query_length; /* a family of repeats if the first is 0 */
} JOBS[] = {{150, 300, 4, 150}, {25, 0, 4, 130}, {2, 200, MOST_QUERIES, 60}, {6, 900, 1, 2600}};

START_TEST(all_rounds_equal_brute_force)
{
    uint64_t seed = 1 + (uint64_t)_i;
    size_t totals[LST_ROUNDS] = {0};
    bool sparse = _i % 2;
    for (unsigned round = 0; round < JOBS[_i / 2].subjects; round++) {
        size_t length = JOBS[_i / 2].reference_length;
        lst_alphabet_t alphabet =
            length > 0 && round % 4 == 3 ? LST_ALPHABET_PROTEIN : LST_ALPHABET_DNA;
        shape_t shape = (sparse ? random_sparse_shape : random_shape)(&seed, alphabet);
        shape.sparse = shape.sparse > 30 ? 19 : shape.sparse;
        subject_t subject = subject_of(
            length ? random_reference(&seed, alphabet, length) : family_of_repeats(&seed), shape);
        check_batch(&seed, &subject, JOBS[_i / 2].queries, JOBS[_i / 2].query_length, totals);
        subject_free(&subject);
    }
    for (int round = 0; round < LST_ROUNDS; round++)
        ck_assert_uint_gt(totals[round], 3);
}
END_TEST

/* Brute force allows only a few reads. The two kinds of index choose among a crowd of copies in
 * different ways, so thousands more are checked by their agreement. */
START_TEST(both_kinds_of_index_agree_in_families_of_repeats)
{
    uint64_t seed = 1 + (uint64_t)_i, same = seed;
    subject_t subjects[2] = {subject_of(family_of_repeats(&seed), (shape_t){0}),
                             subject_of(family_of_repeats(&same), (shape_t){.sparse = 19})};
    lst_query_t reads[MOST_QUERIES];
    lst_seeds_t found[2][MOST_QUERIES * LST_ROUNDS];
    for (size_t i = 0; i < MOST_QUERIES; i++)
        reads[i] = (lst_query_t){subjects[0].reference.sequences[0] + 27 * i, 40 + i % 80};
    for (int kind = 0; kind < 2; kind++)
        OK(lst_seed_rounds(subjects[kind].workspace, reads, MOST_QUERIES, NULL, found[kind],
                           &error));
    for (size_t list = 0; list < COUNT_OF(found[0]); list++) {
        REQUIRE(found[0][list].count == found[1][list].count, "list %zu differs", list);
        for (size_t i = 0; i < found[0][list].count; i++) {
            const lst_match_t *full = &found[0][list].seeds[i], *sparse = &found[1][list].seeds[i];
            REQUIRE(full->start == sparse->start && full->end == sparse->end &&
                        full->count == sparse->count,
                    "seed %zu of list %zu differs", i, list);
        }
    }
    subject_free(&subjects[0]);
    subject_free(&subjects[1]);
}
END_TEST

START_TEST(a_later_round_alone_has_the_same_seeds_and_defaults)
{
    uint64_t seed = 3;
    subject_t subject = subject_of(family_of_repeats(&seed), (shape_t){.sparse = 19});
    char *read = strndup(subject.reference.sequences[0] + 1000, 400);
    lst_seed_options_t stated = {sizeof stated, .min_length = 19, .reseed_length = 28,
                                 .reseed_count = 10, .tile_count = 20};
    lst_seeds_t found[LST_ROUNDS];
    size_t totals[LST_ROUNDS] = {0};
    lst_workspace_t *others[LST_ROUNDS];
    for (int round = 0; round < LST_ROUNDS; round++) {
        lst_seed_options_t options = {
            sizeof options,
            .kind = (uint32_t[]){LST_SEED_SMEM, LST_SEED_RESEED, LST_SEED_TILE}[round]};
        OK(lst_workspace_new(subject.index, &others[round], &error));
        OK(lst_seed(others[round], query_of(read), &options, &found[round], &error));
    }
    check_query(&subject, read, stated, found, totals);
    for (int round = 0; round < LST_ROUNDS; round++) {
        ck_assert_uint_gt(totals[round], 0);
        lst_workspace_free(others[round]);
    }
    stated.kind = LST_SEED_TILE;
    ck_assert_int_eq(lst_seed_rounds(subject.workspace, NULL, 0, &stated, NULL, NULL),
                     LST_ERR_ARGUMENT);
    ck_assert_int_eq(lst_seed_batch(subject.workspace, NULL, 0, &stated, NULL, NULL),
                     LST_ERR_ARGUMENT);
    free(read);
    subject_free(&subject);
}
END_TEST

enum { HOMOPOLYMER, SATELLITE, FIBONACCI, TEXTS };

/* The reference is the text with a few slips, and the queries are pieces of it. */
/* Those of the two later rounds. scaling.c bounds the first. */
static uint64_t steps_in_repeat(int test, size_t size, size_t count, size_t length)
{
    uint64_t seed = 1;
    char *unit = random_text(&seed, test % TEXTS == SATELLITE ? "ACGT" : "A", 7);
    char *text = test % TEXTS == FIBONACCI ? fibonacci_text(size) : periodic_text(unit, size);
    for (size_t at = 50; at < size / 2; at += 97)
        text[at] = "CGT"[random_below(&seed, 3)];
    subject_t subject = subject_of(reference_of(text), (shape_t){.sparse = test / TEXTS ? 19 : 0});
    lst_query_t *queries = allocate(count, sizeof *queries);
    lst_seeds_t *seeds = allocate(count * LST_ROUNDS, sizeof *seeds);
    for (size_t i = 0; i < count; i++)
        queries[i] = (lst_query_t){text + (size - length) * i / count, length};
    OK(lst_seed_batch(subject.workspace, queries, count, NULL, seeds, &error));
    uint64_t first_round = lst_workspace_steps(subject.workspace);
    OK(lst_seed_rounds(subject.workspace, queries, count, NULL, seeds, &error));
    uint64_t steps = lst_workspace_steps(subject.workspace) - 2 * first_round;
    free(queries);
    free(seeds);
    free(unit);
    subject_free(&subject);
    return steps;
}

START_TEST(reads_cost_little_more_in_ten_times_the_repeat)
{
    uint64_t small = steps_in_repeat(_i, 20000, 200, 250),
             large = steps_in_repeat(_i, 200000, 200, 250);
    REQUIRE(large <= 3 * small && large <= 200 * 250 * 60, "from %" PRIu64 " steps to %" PRIu64,
            small, large);
}
END_TEST

START_TEST(a_long_query_costs_no_more_than_it_grows)
{
    uint64_t small = steps_in_repeat(_i, 20000, 4, 10000),
             large = steps_in_repeat(_i, 200000, 4, 100000);
    REQUIRE(large > 2 * small && large <= 25 * small, "from %" PRIu64 " steps to %" PRIu64, small,
            large);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, all_rounds_equal_brute_force, 0, 2 * COUNT_OF(JOBS));
    tcase_add_loop_test(tests, both_kinds_of_index_agree_in_families_of_repeats, 0, 24);
    tcase_add_test(tests, a_later_round_alone_has_the_same_seeds_and_defaults);
    tcase_add_loop_test(tests, reads_cost_little_more_in_ten_times_the_repeat, 0, 2 * TEXTS);
    tcase_add_loop_test(tests, a_long_query_costs_no_more_than_it_grows, 0, 2 * TEXTS);
}
