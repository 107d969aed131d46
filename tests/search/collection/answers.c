/* A collection gives the answers of a naive scan and of the sparse index, and numbers occurrences
 * by strand and position. */
#include "search/pairs.h"
#include "search/workspace.h"
#include "support/naive_search.h"

/* Many genomes in one sequence, with gaps between them. Each changes an earlier one a little. */
static char *relatives(uint64_t *seed, const reference_t *reference, size_t count, size_t length)
{
    char *text = allocate(count * (length + 1) + 1, 1),
         *first = random_query(seed, reference, length);
    bool is_dna = reference->alphabet == LST_ALPHABET_DNA, is_chain = random_below(seed, 2);
    for (size_t i = 0; i < count; i++) {
        char *genome = text + (count - 1 - i) * (length + 1);
        size_t back = is_chain ? 1 : 1 + random_below(seed, i + (i == 0));
        memcpy(genome, i == 0 ? first : genome + back * (length + 1), length);
        genome[length] = is_dna ? 'N' : 'X';
        for (size_t changes = random_below(seed, 3); changes > 0; changes--)
            genome[random_below(seed, length)] = "ACGT"[random_below(seed, 4)];
    }
    free(first);
    return text;
}

static pair_t random_pair(uint64_t *seed, unsigned round)
{
    lst_alphabet_t alphabet = round % 4 == 3 ? LST_ALPHABET_PROTEIN : LST_ALPHABET_DNA;
    reference_t reference = random_reference(seed, alphabet, round % 3 ? 1200 : 150);
    for (unsigned i = round % 5; i < 2; i++)
        reference_add(&reference, relatives(seed, &reference, 1 + random_below(seed, 60),
                                            50 + random_below(seed, 300)));
    unsigned length = random_sparse_shape(seed, alphabet).sparse;
    return pair_of(reference, (shape_t){.sparse = length}, (shape_t){.collection = length});
}

static int compare_strands_first(const void *first, const void *second)
{
    const lst_hit_t *a = first, *b = second;
    return a->strand != b->strand ? (int)a->strand - (int)b->strand : compare_hits(a, b);
}

static void sort_hits(hits_t *hits, int (*compare)(const void *, const void *))
{
    if (hits->count > 0)
        qsort(hits->at, hits->count, sizeof *hits->at, compare);
}

/* Keeps what a cap of `most` keeps, in the order of a listing. */
static void keep_first(hits_t *hits, uint64_t most)
{
    sort_hits(hits, compare_strands_first);
    hits->count = most ? min_u64(hits->count, most) : hits->count;
    sort_hits(hits, compare_hits);
}

static void require_same_match(uint64_t *seed, pair_t *pair, const lst_match_t *sparse,
                               const lst_match_t *found)
{
    require_same_interval(pair, sparse, found);
    if (found->count == 0 || random_below(seed, found->count) > 10)
        return;
    lst_slice_t slice = random_slice(seed, found);
    hits_t expected = located_hits(pair->trusted.index, sparse),
           sliced = slice_hits(pair->tested.index, found, slice);
    sort_hits(&expected, compare_strands_first);
    for (expected.count = 0; expected.count < slice.count; expected.count++)
        expected.at[expected.count] = expected.at[slice.first + expected.count * slice.step];
    require_hits(&sliced, &expected, "a slice");
}

static uint32_t random_kind(uint64_t *seed)
{
    static const uint32_t kinds[] = {LST_SEED_SMEM,
                                     LST_SEED_SMEM,
                                     LST_SEED_MEM,
                                     LST_SEED_MEM_UNIQUE_IN_REFERENCE,
                                     LST_SEED_MEM_UNIQUE_IN_BOTH,
                                     LST_SEED_KMER,
                                     LST_SEED_RESEED,
                                     LST_SEED_TILE};
    return kinds[random_below(seed, COUNT_OF(kinds))];
}

START_TEST(every_kind_of_seed_is_that_of_the_sparse_index)
{
    uint64_t seed = 1, totals[LST_SEED_TILE + 1] = {0};
    for (unsigned round = 0; round < (getenv("THOROUGH") ? 5000 : 200); round++) {
        pair_t pair = random_pair(&seed, round);
        for (unsigned trial = 0; trial < 16; trial++) {
            size_t length = 1 + random_below(&seed, trial == 0 ? 1500 : 250);
            char *query = random_query(&seed, &pair.trusted.reference, length);
            lst_reseed_t reseed;
            lst_seed_options_t options =
                random_seed_options(&seed, &pair, random_kind(&seed), &reseed, length);
            lst_seeds_t sparse, found;
            OK(lst_seed(pair.trusted.workspace, query_of(query), &options, &sparse, &error));
            OK(lst_seed(pair.tested.workspace, query_of(query), &options, &found, &error));
            REQUIRE(sparse.count == found.count, "round %u, kind %u: %zu seeds, and not %zu", round,
                    options.kind, found.count, sparse.count);
            for (size_t i = 0; i < found.count; i++)
                require_same_match(&seed, &pair, &sparse.seeds[i], &found.seeds[i]);
            totals[options.kind] += found.count;
            free(query);
        }
        pair_free(&pair);
    }
    for (unsigned kind = 0; kind <= LST_SEED_TILE; kind++)
        REQUIRE(kind == LST_SEED_LONGEST || totals[kind] > 30, "few seeds of kind %u", kind);
}
END_TEST

START_TEST(a_pattern_is_found_where_a_naive_scan_finds_it)
{
    uint64_t seed = 2, total = 0;
    for (unsigned round = 0; round < 150; round++) {
        pair_t pair = random_pair(&seed, round);
        lst_workspace_t *workspace = pair.tested.workspace;
        for (unsigned trial = 0; trial < 20; trial++) {
            size_t length = pair.length + random_below(&seed, 2) * random_below(&seed, 60);
            char *query = random_query(&seed, &pair.trusted.reference, length);
            lst_strand_t strand = random_strand(&seed, &pair.trusted.reference);
            uint64_t most = random_below(&seed, 2) * random_below(&seed, 40);
            lst_match_t sparse, found;
            OK(lst_find(workspace, query_of(query), strand, &found, &error));
            hits_t expected = naive_scan(&pair.trusted.reference, query, length, strand),
                   listed = listed_hits(workspace, &found, most);
            REQUIRE(found.count == expected.count, "the count of %s", query);
            total += expected.count;
            keep_first(&expected, most);
            require_hits(&listed, &expected, query);

            lst_status_t status =
                lst_longest_prefix(pair.trusted.workspace, query_of(query), strand, &sparse, NULL);
            REQUIRE(status == lst_longest_prefix(workspace, query_of(query), strand, &found, NULL),
                    "the status for %s", query);
            if (status == LST_OK)
                require_same_match(&seed, &pair, &sparse, &found);
            free(query);
        }
        pair_free(&pair);
    }
    ck_assert_uint_gt(total, 10000);
}
END_TEST

static void compare_search(const pair_t *pair, const char *pattern,
                           const lst_search_options_t *options, uint64_t *total)
{
    received_t received = {0};
    uint64_t count;
    OK(lst_search(pair->tested.workspace, query_of(pattern), options, receive_listing, &received,
                  &error));
    OK(lst_count(pair->tested.workspace, query_of(pattern), options, &count, &error));
    hits_t expected = naive_search(&pair->trusted.reference, pattern, options);
    REQUIRE(count == expected.count && received.totals[0] == count, "the count of %s", pattern);
    *total += count;
    if (options->mismatches || options->flags || options->pam || options->enzyme)
        keep_best(&expected, options->max_hits);
    else
        keep_first(&expected, options->max_hits);
    require_hits(&received.hits[0], &expected, pattern);
}

START_TEST(patterns_of_any_length_are_listed_as_by_brute_force)
{
    uint64_t seed = 3, total = 0;
    for (unsigned round = 0; round < 150; round++) {
        pair_t pair = random_pair(&seed, round);
        pair.tested.workspace->collector.limit =
            random_below(&seed, 2) * (400 + random_below(&seed, 3000));
        for (unsigned trial = 0; trial < 6; trial++) {
            lst_search_options_t options = {.size = sizeof options};
            options.max_hits = random_below(&seed, 2) * random_below(&seed, 40);
            options.mismatches = (uint32_t)(trial % 2 * random_below(&seed, 3));
            size_t length = 1 + random_below(&seed, trial % 2 ? 4 * pair.length : pair.length + 3);
            char *pattern = random_query(&seed, &pair.trusted.reference, length);
            options.flags = trial == 5 ? LST_SEARCH_CIRCULAR : 0;
            compare_search(&pair, pattern, &options, &total);
            free(pattern);
        }
        pair_free(&pair);
    }
    ck_assert_uint_gt(total, 10000);
}
END_TEST

START_TEST(what_needs_shorter_matches_is_refused_with_the_length)
{
    require_refusal_of_shorter_matches((shape_t){.collection = 21}, "--collection");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, every_kind_of_seed_is_that_of_the_sparse_index);
    tcase_add_test(tests, a_pattern_is_found_where_a_naive_scan_finds_it);
    tcase_add_test(tests, patterns_of_any_length_are_listed_as_by_brute_force);
    tcase_add_test(tests, what_needs_shorter_matches_is_refused_with_the_length);
}
