/* Finding, counting and locating whole patterns and their prefixes, against a naive scan. */
#include "search/workspace.h"
#include "support/reference.h"

enum { PATTERNS = 300 }; /* more than one round of FastSearch takes */

static void check_match(subject_t *subject, const char *pattern, lst_strand_t strand,
                        const lst_match_t *match)
{
    hits_t expected = naive_scan(&subject->reference, pattern, match->end, strand);
    REQUIRE(match->start == 0 && match->count == expected.count, "%s: the count differs", pattern);
    hits_t listed = listed_hits(subject->workspace, match, 0);
    require_hits(&listed, &expected, pattern);
}

static void check_prefix(subject_t *subject, const char *pattern, lst_strand_t strand,
                         const lst_match_t *prefix)
{
    REQUIRE((prefix->count > 0) == (prefix->end > 0), "%s: the prefix does not occur", pattern);
    check_match(subject, pattern, strand, prefix);
    hits_t longer = naive_scan(&subject->reference, pattern, prefix->end + 1, strand);
    REQUIRE(longer.count == 0, "%s: a longer prefix occurs", pattern);
    free(longer.at);
}

static void check_patterns(uint64_t *seed, subject_t *subject, size_t count, size_t longest)
{
    lst_query_t patterns[PATTERNS] = {0};
    lst_match_t matches[PATTERNS], prefixes[PATTERNS];
    uint64_t totals[PATTERNS];
    for (size_t i = 0; i < count; i++)
        patterns[i] = query_of(
            random_query(seed, &subject->reference, random_below(seed, i % 2 ? 12 : longest)));
    lst_strand_t strand = random_strand(seed, &subject->reference);
    lst_search_options_t options = {.size = sizeof options, .strand = strand};
    OK(lst_find_batch(subject->workspace, patterns, count, strand, matches, &error));
    OK(lst_longest_prefix_batch(subject->workspace, patterns, count, strand, prefixes, &error));
    OK(lst_count_batch(subject->workspace, patterns, count, &options, totals, &error));
    for (size_t i = 0; i < count; i++) {
        lst_match_t alone;
        OK(lst_find(subject->workspace, patterns[i], strand, &alone, &error));
        REQUIRE(memcmp(&alone, &matches[i], sizeof alone) == 0 && totals[i] == alone.count &&
                    alone.end == patterns[i].length,
                "a batch differs from a single call");
        check_match(subject, patterns[i].symbols, strand, &matches[i]);
        check_prefix(subject, patterns[i].symbols, strand, &prefixes[i]);
        free((void *)patterns[i].symbols);
    }
}

START_TEST(patterns_and_their_prefixes_equal_a_naive_scan)
{
    uint64_t seed = 1;
    for (unsigned round = 0; round < 300; round++) {
        subject_t subject = random_subject(&seed, round % 4 ? 300 : 1500);
        if (round % 2)
            subject.workspace->collector.limit = 64; /* so that listings take several passes */
        check_patterns(&seed, &subject, round % 30 ? 30 : PATTERNS, round % 4 ? 80 : 700);
        subject_free(&subject);
    }
}
END_TEST

/* Each sequence is a copy of the one after it with a change, so fast links lead to fast links. */
START_TEST(nested_fast_links_are_followed)
{
    uint64_t seed = 2;
    enum { UNIT = 400, COPIES = 80 };
    char *text = random_text(&seed, "ACGT", (size_t)UNIT * COPIES);
    for (size_t copy = COPIES - 1; copy-- > 0;)
        memcpy(text + copy * UNIT + 1 + copy % 7, text + (copy + 1) * UNIT + copy % 7, UNIT - 10);
    subject_t subject = subject_of(reference_of(text), (shape_t){0});
    ck_assert_uint_lt(lst_index_stats(subject.index)->tape_symbols, UNIT * COPIES / 4);
    check_patterns(&seed, &subject, 100, 1500);
    subject_free(&subject);
}
END_TEST

/* The order that lst_locate promises: by strand, then by the text from the hit's start on. */
static const reference_t *sorted_reference;

static int compare_suffixes(const void *first, const void *second)
{
    const lst_hit_t *a = first, *b = second;
    const reference_t *reference = sorted_reference;
    if (a->strand != b->strand)
        return (int)a->strand - (int)b->strand;
    const char *x = reference->sequences[a->sequence] + a->start;
    const char *y = reference->sequences[b->sequence] + b->start;
    for (; is_matchable(reference, *x) && *x == *y; y++)
        x++;
    int order = is_matchable(reference, *x) * *x - is_matchable(reference, *y) * *y;
    return order != 0 ? order : compare_hits(a, b);
}

static void check_slices(uint64_t *seed, subject_t *subject, const char *pattern)
{
    lst_match_t match;
    OK(lst_find(subject->workspace, query_of(pattern), LST_STRAND_BOTH, &match, &error));
    hits_t all = naive_scan(&subject->reference, pattern, strlen(pattern), LST_STRAND_BOTH);
    if (all.count == 0)
        return;
    sorted_reference = &subject->reference;
    qsort(all.at, all.count, sizeof *all.at, compare_suffixes);

    lst_slice_t slice = {&match, random_below(seed, all.count), random_below(seed, 5), 0};
    hits_t sampled = {0}, found = {allocate(all.count, sizeof(lst_hit_t)), 0};
    for (uint64_t number = slice.first; number < all.count; number += slice.step + !slice.step)
        add_hit(&sampled, all.at[number]);
    slice.count = sampled.count + 1;
    ck_assert_int_eq(lst_locate(subject->index, &slice, found.at, NULL), LST_ERR_ARGUMENT);
    found.count = --slice.count;
    OK(lst_locate(subject->index, &slice, found.at, &error));
    require_hits(&found, &sampled, pattern);

    all.count = slice.first + 1;
    qsort(all.at, all.count, sizeof *all.at, compare_hits);
    hits_t capped = listed_hits(subject->workspace, &match, all.count);
    require_hits(&capped, &all, pattern);
}

START_TEST(slices_and_capped_lists_follow_the_promised_order)
{
    uint64_t seed = 3;
    for (unsigned round = 0; round < 100; round++) {
        subject_t subject = random_subject(&seed, 200);
        for (size_t length = 1; length < 10; length++) {
            char *pattern = random_query(&seed, &subject.reference, length);
            check_slices(&seed, &subject, pattern);
            free(pattern);
        }
        subject_free(&subject);
    }
}
END_TEST

/* At every place of patterns that are packed by table and by vector instructions. */
START_TEST(each_byte_matches_the_base_that_it_stands_for_and_no_other)
{
    static const char *const spellings[] = {"Aa", "Cc\1", "Gg\2", "TtUu\3"};
    uint64_t seed = 4;
    subject_t subject = subject_of(reference_of(random_text(&seed, "ACGT", 45)), (shape_t){0});
    const char *text = subject.reference.sequences[0];
    for (size_t length = 13; length <= 45; length += 8)
        for (size_t trial = 0; trial < 256 * length; trial++) {
            char pattern[45], byte = (char)(trial % 256), base = text[trial / 256];
            memcpy(pattern, text, length);
            pattern[trial / 256] = byte;
            const char *own = spellings[strchr("ACGT", base) - "ACGT"];
            lst_match_t match;
            OK(lst_find(subject.workspace, (lst_query_t){pattern, length}, LST_STRAND_FORWARD,
                        &match, &error));
            REQUIRE(match.count == (byte ? strchr(own, byte) != NULL : base == 'A'),
                    "byte %d as %c", byte, base);
        }
    subject_free(&subject);
}
END_TEST

START_TEST(a_million_equal_bases_are_searched)
{
    enum { SIZE = 1000000 };
    subject_t subject = subject_of(reference_of(periodic_text("A", SIZE)), (shape_t){0});
    OK(lst_index_check(subject.index, &error));
    char *text = periodic_text("A", SIZE + 1);
    for (uint64_t length = 1; length <= SIZE + 1;
         length = length < SIZE ? 10 * length : length + 1) {
        lst_match_t match;
        OK(lst_find(subject.workspace, (lst_query_t){text, length}, LST_STRAND_BOTH, &match,
                    &error));
        hits_t hits = listed_hits(subject.workspace, &match, 0);
        ck_assert_uint_eq(hits.count, SIZE + 1 - length);
        for (size_t i = 0; i < hits.count; i++)
            REQUIRE(hits.at[i].start == i && hits.at[i].strand == LST_STRAND_FORWARD,
                    "a wrong hit");
        free(hits.at);
    }
    memset(text, 0, SIZE + 1);
    OK(lst_extract(subject.index, &(lst_region_t){0, 0, SIZE}, LST_STRAND_FORWARD,
                   LST_SPELL_AS_WRITTEN, text, &error));
    ck_assert_uint_eq(strspn(text, "A"), SIZE);
    free(text);
    subject_free(&subject);
}
END_TEST

/* The edges that these patterns end on are up to 200,000 symbols long. */
START_TEST(steps_follow_the_pattern_and_not_the_last_edge)
{
    enum { SIZE = 200000 };
    uint64_t seed = 5;
    reference_t reference = reference_of(random_text(&seed, "ACGT", SIZE));
    reference.sequences[reference.count++] = strdup(reference.sequences[0]);
    reference.sequences[reference.count++] = random_text(&seed, "ACGT", SIZE);
    reference.sequences[reference.count++] = fibonacci_text(SIZE);
    subject_t subject = subject_of(reference, (shape_t){0});
    for (unsigned round = 0; round < 2000; round++) {
        lst_query_t pattern = {reference.sequences[round % 4] + random_below(&seed, SIZE / 2),
                               10 + random_below(&seed, round % 5 ? 60 : 3000)};
        uint64_t before = lst_workspace_steps(subject.workspace);
        lst_match_t match;
        OK(lst_find(subject.workspace, pattern, LST_STRAND_FORWARD, &match, &error));
        uint64_t steps = lst_workspace_steps(subject.workspace) - before;
        REQUIRE(match.count > 0 && steps >= pattern.length / 32 && steps <= pattern.length + 4,
                "%d steps for %d symbols", (int)steps, (int)pattern.length);
    }
    subject_free(&subject);
}
END_TEST

static int cancel(void *calls, const lst_listing_t *listing)
{
    (void)listing;
    return ++*(int *)calls;
}

START_TEST(a_listing_can_be_cancelled)
{
    subject_t subject = subject_of(reference_of(periodic_text("AC", 5000)), (shape_t){0});
    int calls = 0;
    ck_assert_int_eq(lst_search(subject.workspace, query_of("A"), NULL, cancel, &calls, NULL),
                     LST_ERR_CANCELLED);
    ck_assert_int_eq(calls, 1);
    subject_free(&subject);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, patterns_and_their_prefixes_equal_a_naive_scan);
    tcase_add_test(tests, nested_fast_links_are_followed);
    tcase_add_test(tests, slices_and_capped_lists_follow_the_promised_order);
    tcase_add_test(tests, each_byte_matches_the_base_that_it_stands_for_and_no_other);
    tcase_add_test(tests, a_million_equal_bases_are_searched);
    tcase_add_test(tests, steps_follow_the_pattern_and_not_the_last_edge);
    tcase_add_test(tests, a_listing_can_be_cancelled);
}
