/* A sparse index gives the answers of a naive scan, and those of the full index in their order. */
#include "index/sparse/wavelet.h"
#include "search/pairs.h"
#include "search/workspace.h"

/* Copies of one unit with a few changes each, in which thousands of leaves share a core and differ
 * in their contexts. */
static char *family_text(uint64_t *seed, lst_alphabet_t alphabet, size_t length)
{
    const char *letters = alphabet == LST_ALPHABET_DNA ? "ACGTACGTN" : "ACDEFGHIKLWYX";
    char *unit = random_text(seed, alphabet == LST_ALPHABET_DNA ? "ACGT" : "ACDEFGH",
                             1 + random_below(seed, 24));
    char *text = periodic_text(unit, length);
    for (size_t changes = length / (20 + random_below(seed, 200)); changes > 0; changes--)
        text[random_below(seed, length)] = letters[random_below(seed, strlen(letters))];
    free(unit);
    return text;
}

static pair_t random_pair(uint64_t *seed, unsigned round)
{
    lst_alphabet_t alphabet = round % 4 == 3 ? LST_ALPHABET_PROTEIN : LST_ALPHABET_DNA;
    reference_t reference = random_reference(seed, alphabet, round % 3 ? 1500 : 150);
    if (round % 5 == 0)
        reference.sequences[reference.count++] = family_text(seed, alphabet, 24000);
    return pair_of(reference, (shape_t){0}, random_sparse_shape(seed, alphabet));
}

static void require_same_match(uint64_t *seed, pair_t *pair, const lst_match_t *full,
                               const lst_match_t *sparse)
{
    require_same_interval(pair, full, sparse);
    if (full->count == 0)
        return;
    lst_slice_t slice = random_slice(seed, full);
    hits_t expected = slice_hits(pair->trusted.index, full, slice),
           found = slice_hits(pair->tested.index, sparse, slice);
    require_hits(&found, &expected, "a slice");
}

START_TEST(every_kind_of_seed_is_that_of_the_full_index)
{
    uint64_t seed = 1, total = 0, scattered = 0;
    for (unsigned round = 0; round < 200; round++) {
        pair_t pair = random_pair(&seed, round);
        for (unsigned trial = 0; trial < 12; trial++) {
            size_t length = 1 + random_below(&seed, trial == 0 ? 1500 : 250);
            char *query = random_query(&seed, &pair.trusted.reference, length);
            lst_reseed_t reseed;
            uint32_t kind =
                (uint32_t)(random_below(&seed, 2) * random_below(&seed, LST_SEED_LONGEST));
            lst_seed_options_t options = random_seed_options(&seed, &pair, kind, &reseed, length);
            lst_seeds_t full, sparse;
            OK(lst_seed(pair.trusted.workspace, query_of(query), &options, &full, &error));
            OK(lst_seed(pair.tested.workspace, query_of(query), &options, &sparse, &error));
            REQUIRE(full.count == sparse.count, "round %u, kind %u: %zu seeds, and not %zu", round,
                    options.kind, sparse.count, full.count);
            for (size_t i = 0; i < full.count; i++) {
                require_same_match(&seed, &pair, &full.seeds[i], &sparse.seeds[i]);
                scattered += sparse.seeds[i].count > CROWD &&
                             is_scattered(sparse.seeds[i].opaque[FIRST_FORWARD]);
            }
            total += full.count;
            free(query);
        }
        pair_free(&pair);
    }
    ck_assert_uint_gt(total, 10000);
    ck_assert_uint_gt(scattered, 20);
}
END_TEST

START_TEST(a_pattern_is_found_where_a_naive_scan_finds_it)
{
    uint64_t seed = 2, total = 0;
    for (unsigned round = 0; round < 150; round++) {
        pair_t pair = random_pair(&seed, round);
        for (unsigned trial = 0; trial < 20; trial++) {
            size_t length = pair.length + random_below(&seed, 2) * random_below(&seed, 30);
            char *query = random_query(&seed, &pair.trusted.reference, length);
            lst_strand_t strand = random_strand(&seed, &pair.trusted.reference);
            lst_match_t full, sparse;
            OK(lst_find(pair.tested.workspace, query_of(query), strand, &sparse, &error));
            hits_t expected = naive_scan(&pair.trusted.reference, query, length, strand),
                   found = listed_hits(pair.tested.workspace, &sparse, 0);
            total += expected.count;
            require_hits(&found, &expected, query);

            OK(lst_longest_prefix(pair.trusted.workspace, query_of(query), strand, &full, &error));
            lst_status_t status =
                lst_longest_prefix(pair.tested.workspace, query_of(query), strand, &sparse, NULL);
            bool answerable =
                full.end >= pair.length || !is_matchable(&pair.trusted.reference, *query);
            REQUIRE(status == (answerable ? LST_OK : LST_ERR_TOO_SHORT), "status %d for %s", status,
                    query);
            if (answerable)
                require_same_match(&seed, &pair, &full, &sparse);
            free(query);
        }
        pair_free(&pair);
    }
    ck_assert_uint_gt(total, 10000);
}
END_TEST

/* Each window of a text, with a gap at every place in turn and so at every distance from anchors.
 */
START_TEST(a_gap_beside_an_anchor_ends_its_matches)
{
    uint64_t seed = 3;
    const size_t length = (size_t[]){8, 13, 19, 31}[_i], size = 3 * length;
    char *text = random_text(&seed, "AACGT", size);
    for (size_t gap = 0; gap < size; gap++) {
        reference_t reference = reference_of(strdup(text));
        reference.sequences[0][gap] = 'N';
        reference_add(&reference, strdup(text + gap));
        reference_add(&reference, strndup(text, gap));
        subject_t subject = subject_of(reference, (shape_t){.sparse = (unsigned)length});
        for (size_t start = 0; start + length <= size; start++) {
            lst_match_t match;
            OK(lst_find(subject.workspace, (lst_query_t){text + start, length}, LST_STRAND_BOTH,
                        &match, &error));
            hits_t expected = naive_scan(&reference, text + start, length, LST_STRAND_BOTH),
                   found = listed_hits(subject.workspace, &match, 0);
            require_hits(&found, &expected, "a window");
        }
        subject_free(&subject);
    }
    free(text);
}
END_TEST

enum { PATTERNS = 10 };

typedef struct {
    hits_t hits[PATTERNS];
    uint64_t totals[PATTERNS];
} replies_t;

static int receive(void *context, const lst_listing_t *listing)
{
    replies_t *answers = context;
    answers->totals[listing->item] = listing->total;
    for (size_t i = 0; i < listing->count; i++)
        add_hit(&answers->hits[listing->item], listing->hits[i]);
    return 0;
}

static char *random_pattern(uint64_t *seed, const pair_t *pair)
{
    size_t length = random_below(seed, random_below(seed, 2) ? pair->length + 3 : 5 * pair->length);
    char *pattern = random_query(seed, &pair->trusted.reference, length);
    for (size_t codes = length > 0 ? random_below(seed, 3) * random_below(seed, 3) : 0; codes > 0;
         codes--)
        pattern[random_below(seed, length)] =
            (pair->trusted.reference.alphabet == LST_ALPHABET_DNA ? "NRYB"
                                                                  : "XJBI")[random_below(seed, 4)];
    return pattern;
}

START_TEST(patterns_of_any_length_are_listed_as_by_the_full_index)
{
    uint64_t seed = 4, total = 0;
    for (unsigned round = 0; round < 300; round++) {
        pair_t pair = random_pair(&seed, round);
        pair.tested.workspace->collector.limit =
            random_below(&seed, 2) * (400 + random_below(&seed, 3000));
        lst_search_options_t options = {.size = sizeof options,
                                        .strand = random_strand(&seed, &pair.trusted.reference)};
        options.max_hits = random_below(&seed, 2) * random_below(&seed, 40);
        if (random_below(&seed, 2)) {
            options.mismatches = (uint32_t)random_below(&seed, 4);
            options.flags =
                random_below(&seed, pair.trusted.reference.alphabet == LST_ALPHABET_DNA ? 4 : 8);
        }
        lst_query_t patterns[PATTERNS];
        for (size_t i = 0; i < PATTERNS; i++)
            patterns[i] = query_of(random_pattern(&seed, &pair));
        replies_t full = {0}, sparse = {0};
        uint64_t counts[PATTERNS];
        OK(lst_search_batch(pair.trusted.workspace, patterns, PATTERNS, &options, receive, &full,
                            &error));
        OK(lst_search_batch(pair.tested.workspace, patterns, PATTERNS, &options, receive, &sparse,
                            &error));
        OK(lst_count_batch(pair.tested.workspace, patterns, PATTERNS, &options, counts, &error));
        for (size_t i = 0; i < PATTERNS; i++) {
            REQUIRE(full.totals[i] == sparse.totals[i] && full.totals[i] == counts[i],
                    "round %u: the totals of %s differ", round, (const char *)patterns[i].symbols);
            total += full.hits[i].count;
            require_hits(&sparse.hits[i], &full.hits[i], patterns[i].symbols);
            free((void *)patterns[i].symbols);
        }
        pair_free(&pair);
    }
    ck_assert_uint_gt(total, 10000);
}
END_TEST

START_TEST(what_needs_shorter_matches_is_refused_with_the_length)
{
    require_refusal_of_shorter_matches((shape_t){.sparse = 21}, "--sparse");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, every_kind_of_seed_is_that_of_the_full_index);
    tcase_add_test(tests, a_pattern_is_found_where_a_naive_scan_finds_it);
    tcase_add_loop_test(tests, a_gap_beside_an_anchor_ends_its_matches, 0, 4);
    tcase_add_test(tests, patterns_of_any_length_are_listed_as_by_the_full_index);
    tcase_add_test(tests, what_needs_shorter_matches_is_refused_with_the_length);
}
