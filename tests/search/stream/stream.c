/* Searching a file without an index, in parts of a few symbols, against brute force. */
#include "search/stream/stream.h"
#include "base/status.h"
#include "support/failing_alloc.h"
#include "support/naive_search.h"

#include <stdio.h>

enum { BATCH = 3, LONG_RECORD = 200000 };

static void write_fasta(const reference_t *reference, int width)
{
    FILE *file = fopen("target.fa", "w");
    REQUIRE(file, "cannot write");
    for (size_t i = 0; i < reference->count; i++) {
        fprintf(file, ">s%zu of a test\n", i);
        for (size_t done = 0, length = strlen(reference->sequences[i]); done < length;
             done += (size_t)width)
            fprintf(file, "%.*s\n", width, reference->sequences[i] + done);
    }
    fclose(file);
}

static lst_status_t open_target(lst_alphabet_t alphabet, unsigned threads, lst_stream_t **stream,
                                lst_error_t *error)
{
    lst_build_options_t options = {
        .size = sizeof options, .memory = 1 << 30, .threads = threads, .alphabet = alphabet};
    return lst_stream_open("target.fa", &options, stream, error);
}

typedef struct {
    received_t received;
    const reference_t *reference;
    size_t lengths[MOST_SEQUENCES];
} checker_t;

static int check_text(void *context, const lst_listing_t *listing)
{
    checker_t *checker = context;
    for (size_t i = 0; listing->matched && i < listing->count * listing->length; i++) {
        lst_hit_t hit = listing->hits[i / listing->length];
        const char *text = checker->reference->sequences[hit.sequence];
        bool reverse = hit.strand == LST_STRAND_REVERSE;
        size_t offset = reverse ? listing->length - 1 - i % listing->length : i % listing->length;
        char letter = text[(hit.start + offset) % checker->lengths[hit.sequence]];
        if (reverse)
            letter = "TGCAtgca"[strcspn("ACGTacgt", (char[]){letter, '\0'})];
        REQUIRE(listing->matched[i] == letter, "the text of a hit differs");
    }
    return receive_listing(&checker->received, listing);
}

static void check_names(const lst_index_t *names, const reference_t *reference)
{
    REQUIRE(lst_index_stats(names)->sequences == reference->count, "a sequence is missing");
    for (size_t i = 0; i < reference->count; i++) {
        lst_sequence_t sequence;
        OK(lst_index_sequence(names, i, &sequence, &error));
        REQUIRE(sequence.length == strlen(reference->sequences[i]) &&
                    sequence.name[1] == (char)('0' + i),
                "a sequence has another name or length");
    }
}

/* Returns the number of hits. */
static uint64_t check_search(uint64_t *seed, const reference_t *reference,
                             const lst_query_t *patterns, lst_search_options_t options)
{
    lst_keep_t keep = (lst_keep_t)random_below(seed, 3);
    if (keep == LST_KEEP_COUNTS ||
        !(options.mismatches || options.flags || options.pam || options.enzyme))
        options.max_hits = 0;
    lst_stream_t *stream;
    lst_index_t *names;
    OK(open_target(reference->alphabet, 1 + 2 * (random_below(seed, 4) == 0), &stream, &error));
    stream->part_size = 1 + random_below(seed, 300);
    stream->hits.most_held = 1 + random_below(seed, 2000);
    OK(lst_stream_search(stream, patterns, BATCH, &options, keep, &names, &error));
    check_names(names, reference);
    checker_t checker = {.reference = reference};
    for (size_t i = 0; i < reference->count; i++)
        checker.lengths[i] = strlen(reference->sequences[i]);
    if (keep != LST_KEEP_COUNTS)
        OK(lst_stream_list(stream, 0, BATCH, check_text, &checker, &error));
    uint64_t all = 0;
    for (size_t i = 0; i < BATCH; i++) {
        hits_t expected = naive_search(reference, patterns[i].symbols, &options);
        uint64_t counts[LST_MAX_MISMATCHES + 1], total = expected.count;
        all += total;
        if (options.max_hits == 0) {
            OK(lst_stream_count(stream, i, 1, counts, &error));
            require_counts(&expected, counts, options.mismatches, patterns[i].symbols);
        }
        keep_best(&expected, options.max_hits);
        expected.count *= keep != LST_KEEP_COUNTS;
        REQUIRE(keep == LST_KEEP_COUNTS || checker.received.totals[i] == total, "a total differs");
        require_hits(&checker.received.hits[i], &expected, patterns[i].symbols);
    }
    lst_index_close(names);
    lst_stream_close(stream);
    return all;
}

START_TEST(every_mix_of_options_equals_brute_force)
{
    uint64_t seed = 1, hits = 0;
    for (unsigned round = 0; round < 400; round++) {
        reference_t plain =
            random_reference(&seed, round % 3 ? LST_ALPHABET_DNA : LST_ALPHABET_PROTEIN, 200);
        reference_t masked = soft_masked(&seed, &plain);
        write_fasta(&masked, 60);
        lst_query_t patterns[BATCH];
        for (size_t i = 0; i < BATCH; i++)
            patterns[i] = query_of(random_pattern(&seed, &plain));
        hits += check_search(&seed, &masked, patterns, random_options(&seed, &plain, 3));
        for (size_t i = 0; i < BATCH; i++)
            free((void *)patterns[i].symbols);
        reference_free(&plain);
        reference_free(&masked);
    }
    ck_assert_uint_gt(hits, 10000);
}
END_TEST

/* Only such a record is cut into pieces. So few letters put hits across every cut. */
START_TEST(hits_across_the_cuts_of_a_long_record_are_found_once)
{
    uint64_t seed = 2 + (uint64_t)_i;
    bool protein = _i % 2;
    reference_t reference = reference_of(random_text(&seed, protein ? "MK" : "AAAT", LONG_RECORD));
    reference.alphabet = protein ? LST_ALPHABET_PROTEIN : LST_ALPHABET_DNA;
    write_fasta(&reference, _i % 4 < 2 ? 70 : LONG_RECORD);
    lst_query_t patterns[BATCH] = {query_of(protein ? "X" : "W"),
                                   query_of(protein ? "XXM" : "WWWA"),
                                   query_of(protein ? "KXXXXX" : "WWWWWWW")};
    lst_search_options_t options = {.size = sizeof options, .enzyme = protein ? "trypsin" : NULL};
    options.flags = LST_SEARCH_DEGENERATE | (protein ? LST_SEARCH_ONE_CUT : LST_SEARCH_CIRCULAR);
    ck_assert_uint_gt(check_search(&seed, &reference, patterns, options), LONG_RECORD);
    reference_free(&reference);
}
END_TEST

START_TEST(a_stream_that_is_indexed_after_all_loses_nothing)
{
    uint64_t seed = 3;
    reference_t reference = reference_of(random_text(&seed, "ACGT", 100));
    reference.sequences[reference.count++] = random_text(&seed, "ACGTN", _i ? LONG_RECORD : 5);
    reference.sequences[reference.count++] = random_text(&seed, "acgt", 100);
    write_fasta(&reference, 60);
    lst_stream_t *stream;
    lst_index_t *index;
    OK(open_target(LST_ALPHABET_AUTO, 1, &stream, &error));
    OK(lst_stream_index(stream, false, &index, &error));
    check_names(index, &reference);
    char *text = allocate(LONG_RECORD + 1, 1);
    OK(lst_extract(index, &(lst_region_t){1, 0, strlen(reference.sequences[1])}, LST_STRAND_FORWARD,
                   LST_SPELL_AS_WRITTEN, text, &error));
    ck_assert(strcmp(text, reference.sequences[1]) == 0);
    lst_index_close(index);
    ck_assert_int_eq(lst_stream_index(stream, false, &index, NULL), LST_ERR_ARGUMENT);
    lst_stream_close(stream);
    free(text);
    reference_free(&reference);
}
END_TEST

static int ignore_hits(void *context, const lst_listing_t *listing)
{
    (void)context, (void)listing;
    return 0;
}

static lst_status_t stream_job(void *context, lst_error_t *error)
{
    (void)context;
    lst_query_t pattern = query_of("ACG");
    lst_search_options_t options = {
        .size = sizeof options, .mismatches = 1, .flags = LST_SEARCH_CIRCULAR};
    lst_stream_t *stream;
    lst_index_t *names = NULL;
    int prefers;
    TRY(open_target(LST_ALPHABET_AUTO, 1, &stream, error));
    stream->part_size = stream->hits.most_held = 100;
    lst_status_t status = lst_stream_prefers_scan(stream, &pattern, 1, &options, &prefers, error);
    if (status == LST_OK)
        status = lst_stream_search(stream, &pattern, 1, &options, LST_KEEP_TEXT, &names, error);
    if (status == LST_OK)
        status = lst_stream_list(stream, 0, 1, ignore_hits, NULL, error);
    lst_index_close(names);
    lst_stream_close(stream);
    return status;
}

START_TEST(a_stream_survives_each_failed_allocation)
{
    static const char text[] = ">a\nACGTACGTTTACGGACGTACGTTTACGGACGTACGTTTACGG\n>b\nCGTTACGA\n";
    write_file("target.fa", text, strlen(text));
    ck_assert_uint_gt(fail_each_allocation(stream_job, NULL), 20);
}
END_TEST

/* A program of a later release has a longer plan, of which this one must leave the rest alone. */
START_TEST(a_plan_starts_with_its_size)
{
    static const char text[] = ">a\nACGTACGTTTACGG\n";
    write_file("target.fa", text, strlen(text));
    lst_stream_t *stream;
    lst_index_t *index;
    OK(open_target(LST_ALPHABET_AUTO, 1, &stream, &error));
    OK(lst_index_load("target.fa", NULL, &index, &error));
    struct {
        lst_plan_t plan;
        uint64_t later;
    } longer = {.later = 7};
    ck_assert_int_eq(lst_stream_plan(stream, NULL, 0, NULL, &longer.plan, NULL), LST_ERR_ARGUMENT);
    ck_assert_int_eq(lst_index_plan(index, NULL, 0, 1, &longer.plan, NULL), LST_ERR_ARGUMENT);
    longer.plan.size = sizeof longer;
    OK(lst_stream_plan(stream, NULL, 0, NULL, &longer.plan, &error));
    OK(lst_index_plan(index, NULL, 0, 1, &longer.plan, &error));
    ck_assert_uint_gt(longer.plan.batch_queries, 0);
    ck_assert_uint_eq(longer.later, 7);
    lst_index_close(index);
    lst_stream_close(stream);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_plan_starts_with_its_size);
    tcase_add_test(tests, every_mix_of_options_equals_brute_force);
    tcase_add_loop_test(tests, hits_across_the_cuts_of_a_long_record_are_found_once, 0, 4);
    tcase_add_loop_test(tests, a_stream_that_is_indexed_after_all_loses_nothing, 0, 2);
    tcase_add_test(tests, a_stream_survives_each_failed_allocation);
}
