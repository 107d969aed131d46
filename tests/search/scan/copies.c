/* Many patterns that share their keys, in a text that repeats them. The answers are those of brute
 * force, and ten times the patterns in ten times the text take at most 25 times the steps. */
#include "search/workspace.h"
#include "support/naive_search.h"

#include <inttypes.h>

enum { CROWD_SIZE = 48 };

typedef struct {
    hits_t hits[CROWD_SIZE];
    uint64_t totals[CROWD_SIZE];
} crowd_t;

static int receive_crowd(void *context, const lst_listing_t *listing)
{
    crowd_t *crowd = context;
    crowd->totals[listing->item] = listing->total;
    for (size_t i = 0; i < listing->count; i++)
        add_hit(&crowd->hits[listing->item], listing->hits[i]);
    return 0;
}

/* Tandem repeats of one unit, with a few slips and gaps. */
static reference_t repetitive_reference(uint64_t *seed, bool dna, const char *unit)
{
    reference_t reference = {.alphabet = dna ? LST_ALPHABET_DNA : LST_ALPHABET_PROTEIN};
    for (size_t count = 1 + random_below(seed, 4); count > 0; count--) {
        size_t length = 1 + random_below(seed, 250);
        char *text = periodic_text(unit, length);
        for (size_t slips = random_below(seed, 3); slips > 0; slips--)
            text[random_below(seed, length)] = (dna ? "ACGTN" : "ACGKX")[random_below(seed, 5)];
        reference_add(&reference, text);
    }
    return reference;
}

static void make_crowd(uint64_t *seed, const char *unit, lst_query_t *patterns)
{
    size_t length = 4 + random_below(seed, 60), phases = 1 + random_below(seed, 2);
    for (size_t i = 0; i < CROWD_SIZE; i++) {
        size_t own = length + random_below(seed, 3), phase = random_below(seed, phases);
        char *text = periodic_text(unit, own + phase);
        memmove(text, text + phase, own + 1);
        if (random_below(seed, 3) == 0)
            text[random_below(seed, own)] = 'G';
        patterns[i] = query_of(text);
    }
}

/* The first hits of an exact pattern are those that a full index lists. */
static hits_t expected_hits(const subject_t *full, lst_query_t pattern,
                            const lst_search_options_t *options, uint64_t *total)
{
    hits_t hits = naive_search(&full->reference, pattern.symbols, options);
    *total = hits.count;
    if (options->mismatches || options->flags || options->pam || options->enzyme) {
        keep_best(&hits, options->max_hits);
        return hits;
    }
    lst_match_t match;
    free(hits.at);
    OK(lst_find(full->workspace, pattern, options->strand, &match, &error));
    return listed_hits(full->workspace, &match, options->max_hits);
}

enum { FULL, SPARSE, SEQUENCES_ONLY, KINDS };

static shape_t shape_of(int kind)
{
    return (shape_t){.sparse = kind == SPARSE ? 19 : 0, .sequences_only = kind == SEQUENCES_ONLY};
}

START_TEST(a_crowd_of_patterns_equals_brute_force)
{
    uint64_t seed = 1 + (uint64_t)_i, grouped = 0;
    for (unsigned round = 0; round < 120; round++) {
        bool dna = round % 4 > 0;
        char *unit = random_text(&seed, dna ? "ACGT" : "AKPR", 1 + random_below(&seed, 7));
        reference_t plain = repetitive_reference(&seed, dna, unit);
        subject_t full = subject_of(soft_masked(&(uint64_t){round + 1}, &plain), (shape_t){0});
        subject_t subject = subject_of(soft_masked(&(uint64_t){round + 1}, &plain), shape_of(_i));
        subject.workspace->planner.forced = round % 3 ? ROUTE_SCAN : ROUTE_NONE;
        subject.workspace->collector.limit = round % 5 ? 0 : 200;
        lst_search_options_t options =
            round % 2 ? random_options(&seed, &plain, 2)
                      : (lst_search_options_t){sizeof options, .max_hits = random_below(&seed, 4)};
        lst_query_t patterns[CROWD_SIZE];
        uint64_t counts[CROWD_SIZE], total;
        crowd_t crowd = {0};
        make_crowd(&seed, unit, patterns);
        OK(lst_count_batch(subject.workspace, patterns, CROWD_SIZE, &options, counts, &error));
        OK(lst_search_batch(subject.workspace, patterns, CROWD_SIZE, &options, receive_crowd,
                            &crowd, &error));
        for (size_t i = 0; i < CROWD_SIZE; i++) {
            hits_t expected = expected_hits(&full, patterns[i], &options, &total);
            REQUIRE(counts[i] == total && crowd.totals[i] == total, "round %u: a total differs",
                    round);
            require_hits(&crowd.hits[i], &expected, patterns[i].symbols);
            free((void *)patterns[i].symbols);
        }
        grouped += subject.workspace->runs.copies.groups.capacity > 0;
        subject_free(&subject);
        subject_free(&full);
        reference_free(&plain);
        free(unit);
    }
    ck_assert_uint_gt(grouped, 10);
}
END_TEST

static const struct {
    const char *unit;
    size_t length;
    char last; /* of each pattern, if it is changed */
    int kind;
    lst_search_options_t options;
} CLIFFS[] = {
    {"TTAGGG", 100, 0, SEQUENCES_ONLY, {0}},
    {"TTAGGG", 100, 'C', SEQUENCES_ONLY, {0}},
    {"TTAGGG", 100, 0, SEQUENCES_ONLY, {.max_hits = 1}},
    {"TTAGGG", 18, 0, SPARSE, {0}},
    {"TTAGGG", 18, 0, SPARSE, {.max_hits = 1}},
    {"TTAGGG", 100, 'C', SPARSE, {.mismatches = 1, .max_hits = 2}},
    {"C", 60, 'N', SPARSE, {.mismatches = 2}},
    {"C", 60, 'N', SPARSE, {.mismatches = 2, .exact_end = 1}},
    {"C", 60, 'N', FULL, {.mismatches = 2}},
    {"CA", 400, 'G', SPARSE, {.mismatches = 1, .flags = LST_SEARCH_CIRCULAR}},
};

static int ignore_hits(void *context, const lst_listing_t *listing)
{
    (void)context, (void)listing;
    return 0;
}

static uint64_t steps_of(lst_index_t *index, const lst_query_t *patterns, size_t count,
                         lst_search_options_t options)
{
    lst_workspace_t *workspace;
    uint64_t *totals = allocate(count, sizeof *totals);
    options.size = sizeof options;
    OK(lst_workspace_new(index, &workspace, &error));
    OK(options.max_hits
           ? lst_search_batch(workspace, patterns, count, &options, ignore_hits, NULL, &error)
           : lst_count_batch(workspace, patterns, count, &options, totals, &error));
    uint64_t steps = lst_workspace_steps(workspace);
    lst_workspace_free(workspace);
    lst_index_close(index);
    free(totals);
    return steps;
}

static uint64_t steps_in_repeat(int cliff, size_t count)
{
    size_t length = CLIFFS[cliff].length, period = strlen(CLIFFS[cliff].unit);
    reference_t reference = reference_of(periodic_text(CLIFFS[cliff].unit, 50 * count));
    lst_query_t *patterns = allocate(count, sizeof *patterns);
    char *letters = allocate(count, length);
    for (size_t i = 0; i < count; i++) {
        char *pattern = memcpy(letters + i * length, reference.sequences[0] + i % period, length);
        if (CLIFFS[cliff].last)
            pattern[length - 1] = CLIFFS[cliff].last;
        patterns[i] = (lst_query_t){pattern, length};
    }
    uint64_t steps = steps_of(index_of(&reference, shape_of(CLIFFS[cliff].kind)), patterns, count,
                              CLIFFS[cliff].options);
    reference_free(&reference);
    free(patterns);
    free(letters);
    return steps;
}

START_TEST(a_repeat_costs_its_length_plus_the_patterns)
{
    uint64_t small = steps_in_repeat(_i, 200), large = steps_in_repeat(_i, 2000);
    REQUIRE(large > 2 * small && large <= 25 * small, "from %" PRIu64 " steps to %" PRIu64, small,
            large);
}
END_TEST

static uint64_t steps_in_circles(int kind, size_t count)
{
    enum { RECORD = 60, PRIMER = 20 };
    uint64_t seed = 1;
    char *text = random_text(&seed, "ACGT", count * RECORD);
    lst_query_t *patterns = allocate(count, sizeof *patterns);
    lst_builder_t *builder = builder_for(LST_ALPHABET_DNA, shape_of(kind));
    lst_index_t *index;
    for (size_t i = 0; i < count; i++) {
        OK(lst_builder_add(builder, "plasmid", text + i * RECORD, RECORD, &error));
        patterns[i] = (lst_query_t){text + i * RECORD, PRIMER};
    }
    OK(lst_builder_finish(builder, &index, &error));
    lst_builder_free(builder);
    uint64_t steps =
        steps_of(index, patterns, count, (lst_search_options_t){.flags = LST_SEARCH_CIRCULAR});
    free(patterns);
    free(text);
    return steps;
}

START_TEST(circles_cost_their_number_plus_the_patterns)
{
    uint64_t small = steps_in_circles(_i, 300), large = steps_in_circles(_i, 3000);
    REQUIRE(large > 2 * small && large <= 25 * small, "from %" PRIu64 " steps to %" PRIu64, small,
            large);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_crowd_of_patterns_equals_brute_force, 0, KINDS);
    tcase_add_loop_test(tests, a_repeat_costs_its_length_plus_the_patterns, 0, COUNT_OF(CLIFFS));
    tcase_add_loop_test(tests, circles_cost_their_number_plus_the_patterns, 0, KINDS);
}
