/* Mappability against brute force, and its steps on repeats. */
#include "mappability/mappability.h"
#include "support/failing_alloc.h"
#include "support/reference.h"

#include <inttypes.h>

enum { LONGEST = 400, MOST_REGIONS = 4 };

/* The hits at each position, or 0. */
typedef struct {
    uint64_t *hits[MOST_SEQUENCES];
    lst_region_t last;
} track_t;

static track_t empty_track(const reference_t *reference)
{
    track_t track = {.last = {0}};
    for (size_t i = 0; i < reference->count; i++)
        track.hits[i] = allocate(strlen(reference->sequences[i]) + 1, sizeof(uint64_t));
    return track;
}

static void track_free(track_t *track)
{
    for (size_t i = 0; i < MOST_SEQUENCES; i++)
        free(track->hits[i]);
}

static int keep_run(void *context, const lst_region_t *run, uint64_t count)
{
    track_t *track = context;
    bool follows = run->sequence == track->last.sequence;
    REQUIRE(count > 0 && run->start < run->end, "a run is empty");
    REQUIRE(follows ? run->start >= track->last.end : run->sequence > track->last.sequence,
            "the runs are out of order");
    uint64_t *hits = track->hits[run->sequence];
    REQUIRE(run->start == 0 || hits[run->start - 1] != count, "equal neighbours are apart");
    for (uint64_t at = run->start; at < run->end; at++)
        hits[at] = count;
    track->last = *run;
    return 0;
}

static bool has_kmer(const reference_t *reference, const char *text, size_t length)
{
    for (size_t i = 0; i < length; i++)
        if (!text[i] || !is_matchable(reference, text[i]))
            return false;
    return true;
}

static uint64_t naive_hits(const reference_t *reference, const char *kmer, size_t length,
                           unsigned allowed)
{
    uint64_t hits = 0;
    for (size_t sequence = 0; sequence < reference->count; sequence++) {
        for (const char *text = reference->sequences[sequence]; *text; text++) {
            unsigned mismatches = 0;
            for (size_t i = 0; i < length && text[i] && mismatches <= allowed; i++)
                mismatches += text[i] != kmer[i];
            hits += mismatches <= allowed && has_kmer(reference, text, length);
        }
    }
    return hits;
}

static bool is_asked(const lst_mappability_options_t *options, size_t sequence, size_t start)
{
    for (size_t i = 0; options->regions && i < options->region_count; i++) {
        const lst_region_t *region = &options->regions[i];
        if (region->sequence == sequence && region->start <= start && start < region->end)
            return true;
    }
    return !options->regions;
}

static uint64_t expected_at(const reference_t *reference, const work_t *work, size_t sequence,
                            size_t start)
{
    const char *kmer = reference->sequences[sequence] + start;
    if (!is_asked(&work->options, sequence, start) || !has_kmer(reference, kmer, work->length))
        return 0;
    uint64_t hits = naive_hits(reference, kmer, work->length, work->options.mismatches);
    if (searches(reference, work->options.strand, LST_STRAND_REVERSE)) {
        char *turned = reverse_complement(kmer, work->length);
        hits += naive_hits(reference, turned, work->length, work->options.mismatches);
        free(turned);
    }
    return hits;
}

/* Checks every `step`th position. Returns how many of those have several hits. */
static size_t check_work(const reference_t *reference, work_t *work, size_t step)
{
    track_t track = empty_track(reference);
    OK(lsti_run_mappability(work, keep_run, &track, &error));
    size_t repeated = 0;
    for (size_t sequence = 0; sequence < reference->count; sequence++) {
        for (size_t at = 0, end = strlen(reference->sequences[sequence]); at < end; at += step) {
            uint64_t expected = expected_at(reference, work, sequence, at);
            REQUIRE(track.hits[sequence][at] == expected,
                    "K %" PRIu64 ", E %u: %" PRIu64 " hits at %zu of sequence %zu, not %" PRIu64,
                    work->length, work->options.mismatches, track.hits[sequence][at], at, sequence,
                    expected);
            repeated += expected > 1;
        }
    }
    track_free(&track);
    return repeated;
}

/* Copies of a unit, with one symbol in `rarity` drawn anew; or none, if that is 0. */
static char *satellite(uint64_t *seed, const char *letters, size_t unit_length, size_t length,
                       uint64_t rarity)
{
    char *unit = random_text(seed, letters, unit_length), *text = periodic_text(unit, length);
    for (size_t i = 0; rarity > 0 && i < length; i++)
        if (random_below(seed, rarity) == 0)
            text[i] = letters[random_below(seed, strlen(letters))];
    free(unit);
    return text;
}

static reference_t hard_reference(uint64_t *seed, lst_alphabet_t alphabet)
{
    reference_t reference = random_reference(seed, alphabet, LONGEST / 2);
    const char *letters = alphabet == LST_ALPHABET_DNA ? "ACGT" : "ADKWY";
    if (reference.count < MOST_SEQUENCES)
        reference_add(&reference, satellite(seed, letters, 1 + random_below(seed, 6), LONGEST,
                                            4 + random_below(seed, 40)));
    return reference;
}

static size_t random_regions(uint64_t *seed, const reference_t *reference, lst_region_t *regions)
{
    size_t count = random_below(seed, MOST_REGIONS + 1);
    for (size_t i = 0; i < count; i++) {
        uint64_t sequence = random_below(seed, reference->count);
        uint64_t end = random_below(seed, strlen(reference->sequences[sequence]) + 1);
        regions[i] = (lst_region_t){sequence, random_below(seed, end + 1), end};
    }
    return count;
}

START_TEST(any_question_to_any_index_equals_brute_force)
{
    size_t repeated = 0;
    for (uint64_t round = 0, seed = 1; round < 240; round++) {
        lst_alphabet_t alphabet = round % 4 == 3 ? LST_ALPHABET_PROTEIN : LST_ALPHABET_DNA;
        reference_t reference = hard_reference(&seed, alphabet);
        lst_index_t *index =
            index_of(&reference, round % 3 == 0   ? random_shape(&seed, alphabet)
                                 : round % 6 == 4 ? random_collection_shape(&seed, alphabet)
                                 : round % 3 == 1 ? random_sparse_shape(&seed, alphabet)
                                                  : (shape_t){.sequences_only = true});
        lst_region_t regions[MOST_REGIONS];
        lst_mappability_options_t options = {
            .size = sizeof options,
            .mismatches = (uint32_t)(round % 5),
            .strand = random_below(&seed, 4) == 0 ? LST_STRAND_FORWARD : LST_STRAND_BOTH,
            .regions = random_below(&seed, 3) == 0 ? regions : NULL,
            .region_count = random_regions(&seed, &reference, regions),
            .threads = 1 + random_below(&seed, 3),
        };
        uint64_t length = 1 + random_below(&seed, random_below(&seed, 2) ? 20 : 120);
        work_t work;
        OK(lsti_start_mappability(&work, index, length, &options, &error));
        if (random_below(&seed, 4) > 0)
            work.tuning = (tuning_t){.bucket_kmers = 1 + random_below(&seed, 100),
                                     .pass_kmers = 1 + random_below(&seed, 1000),
                                     .split_cost = random_below(&seed, 2),
                                     .crowd_cost = random_below(&seed, 2),
                                     .search_cost = 32 * random_below(&seed, 2)};
        repeated += check_work(&reference, &work, 1);
        lst_index_close(index);
        reference_free(&reference);
    }
    ck_assert_uint_gt(repeated, 20000);
}
END_TEST

START_TEST(the_longest_kmers_fit)
{
    uint64_t seed = 2;
    for (lst_alphabet_t alphabet = LST_ALPHABET_DNA; alphabet <= LST_ALPHABET_PROTEIN; alphabet++) {
        reference_t reference = reference_of(satellite(&seed, "ACGT", 7, 2000, 400));
        reference.alphabet = alphabet;
        lst_index_t *index = index_of(&reference, (shape_t){.sequences_only = true});
        lst_mappability_options_t options = {.size = sizeof options, .mismatches = 4};
        work_t work;
        OK(lsti_start_mappability(&work, index, LST_MAX_MAPPABILITY_LENGTH, &options, &error));
        ck_assert_uint_gt(check_work(&reference, &work, 7), 0);
        lst_index_close(index);
        reference_free(&reference);
    }
}
END_TEST

/* It takes over the text, and checks a few of its positions. */
static uint64_t steps_for(char *text, uint64_t length, uint32_t mismatches, shape_t shape)
{
    reference_t reference = reference_of(text);
    lst_index_t *index = index_of(&reference, shape);
    lst_mappability_options_t options = {.size = sizeof options, .mismatches = mismatches};
    work_t work;
    OK(lsti_start_mappability(&work, index, length, &options, &error));
    work.tuning.search_cost = 0; /* with a trie, searches are tried first */
    check_work(&reference, &work, strlen(text) / 5 + 1);
    lst_index_close(index);
    reference_free(&reference);
    return work.steps;
}

/* Four times the text would take sixteen times the steps if pairs of copies were compared. */
START_TEST(repeats_take_steps_in_proportion_to_their_length)
{
    static const struct {
        size_t unit, rarity, length;
        uint32_t mismatches;
    } cases[] = {{1, 0, 50, 0},  {1, 0, 100, 4},  {171, 0, 100, 4}, {1, 12, 36, 1},
                 {5, 20, 36, 1}, {5, 40, 100, 2}, {5, 100, 100, 4}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        uint64_t steps[2];
        for (size_t larger = 0; larger < 2; larger++) {
            uint64_t seed = 3;
            char *text =
                satellite(&seed, "ACGT", cases[i].unit, larger ? 200000 : 50000, cases[i].rarity);
            steps[larger] = steps_for(text, cases[i].length, cases[i].mismatches,
                                      (shape_t){.sequences_only = true});
        }
        ck_assert_msg(steps[1] < 7 * steps[0], "case %zu: %" PRIu64 " steps and then %" PRIu64, i,
                      steps[0], steps[1]);
    }
}
END_TEST

START_TEST(searches_give_way_to_a_census_in_a_repeat)
{
    uint64_t steps[2];
    for (size_t larger = 0; larger < 2; larger++) {
        uint64_t seed = 4;
        steps[larger] = steps_for(satellite(&seed, "ACGT", 5, larger ? 20000 : 5000, 20), 36, 1,
                                  (shape_t){.sparse = 12});
    }
    ck_assert_uint_lt(steps[1], 7 * steps[0]);
}
END_TEST

static int cancel(void *context, lst_phase_t phase, uint64_t done, uint64_t total)
{
    (void)context, (void)phase, (void)total;
    return done > 0;
}

static int ignore_run(void *context, const lst_region_t *run, uint64_t count)
{
    (void)context, (void)run, (void)count;
    return 0;
}

START_TEST(bad_questions_are_refused_and_a_run_can_be_cancelled)
{
    reference_t reference = reference_of(strdup("GATTACAGATTACA"));
    lst_index_t *index = index_of(&reference, (shape_t){0});
    const size_t size = sizeof(lst_mappability_options_t);
    const struct {
        uint64_t length;
        lst_mappability_options_t options;
        lst_status_t status;
    } cases[] = {
        {0, {.size = size}, LST_ERR_ARGUMENT},
        {LST_MAX_MAPPABILITY_LENGTH + 1, {.size = size}, LST_ERR_ARGUMENT},
        {5, {size, .mismatches = 5}, LST_ERR_ARGUMENT},
        {5, {size, .strand = LST_STRAND_REVERSE}, LST_ERR_ARGUMENT},
        {5, {size, .regions = &(lst_region_t){0, 0, 15}, .region_count = 1}, LST_ERR_ARGUMENT},
        {5, {size, .regions = &(lst_region_t){1, 0, 1}, .region_count = 1}, LST_ERR_ARGUMENT},
        {5, {size, .progress = cancel, .threads = 2}, LST_ERR_CANCELLED},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        ck_assert_int_eq(
            lst_mappability(index, cases[i].length, &cases[i].options, ignore_run, NULL, NULL),
            cases[i].status);
    lst_index_close(index);
    reference_free(&reference);
}
END_TEST

static lst_status_t search_and_take_census(void *index, lst_error_t *error)
{
    lst_mappability_options_t options = {.size = sizeof options, .mismatches = 1};
    TRY(lst_mappability(index, 12, &options, ignore_run, NULL, error));
    options.regions = (lst_region_t[]){{0, 9, 11}, {0, 1, 3}};
    options.region_count = 2;
    return lst_mappability(index, 12, &options, ignore_run, NULL, error);
}

START_TEST(any_allocation_may_fail)
{
    uint64_t seed = 5;
    reference_t reference = reference_of(satellite(&seed, "ACGT", 1, 2000, 5));
    lst_index_t *index = index_of(&reference, (shape_t){0});
    ck_assert_uint_gt(fail_each_allocation(search_and_take_census, index), 20);
    lst_index_close(index);
    reference_free(&reference);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, any_question_to_any_index_equals_brute_force);
    tcase_add_test(tests, the_longest_kmers_fit);
    tcase_add_test(tests, repeats_take_steps_in_proportion_to_their_length);
    tcase_add_test(tests, searches_give_way_to_a_census_in_a_repeat);
    tcase_add_test(tests, bad_questions_are_refused_and_a_run_can_be_cancelled);
    tcase_add_test(tests, any_allocation_may_fail);
}
