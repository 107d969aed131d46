/* Every kind of seed against brute force over all pairs of a query and a reference position. */
#include "seed/oracle.h"

static seeds_t expected_intervals(const oracle_t *oracle, const lst_reseed_t *reseed)
{
    const lst_seed_options_t *options = &oracle->options;
    uint64_t min_count = options->kind == LST_SEED_LONGEST ? 1 : options->min_count;
    uint64_t *ends = frequent_ends(oracle, reseed ? reseed->min_count : min_count);
    seeds_t seeds = {0};
    for (uint64_t start = 0; start < oracle->length; start++) {
        bool long_enough = ends[start] - start >= options->min_length;
        bool outermost = start == 0 || ends[start - 1] < ends[start];
        bool covers = !reseed || (start <= reseed->position && reseed->position < ends[start]);
        if (options->kind == LST_SEED_LONGEST ||
            (options->kind == LST_SEED_SMEM && long_enough && outermost && covers))
            add_seed(&seeds, (seed_t){.start = start, .end = ends[start]});
        if (options->kind == LST_SEED_KMER && long_enough && start % options->step == 0)
            add_seed(&seeds, (seed_t){.start = start, .end = start + options->min_length});
    }
    free(ends);
    return seeds;
}

static bool occurs_once(const reference_t *reference, const char *pattern, size_t length,
                        lst_strand_t strand)
{
    hits_t hits = naive_scan(reference, pattern, length, strand);
    free(hits.at);
    return hits.count == 1;
}

static seeds_t expected_mems(const oracle_t *oracle)
{
    reference_t query = {oracle->reference->alphabet, {(char *)oracle->query}, 1};
    uint32_t kind = oracle->options.kind;
    seeds_t seeds = {0};
    for (size_t i = 0; i < oracle->maximal.count; i++) {
        seed_t mem = oracle->maximal.at[i];
        const char *string = oracle->query + mem.start;
        size_t length = mem.end - mem.start;
        if (length >= oracle->options.min_length &&
            (kind == LST_SEED_MEM ||
             occurs_once(oracle->reference, string, length, mem.hit.strand)) &&
            (kind != LST_SEED_MEM_UNIQUE_IN_BOTH ||
             occurs_once(&query, string, length, LST_STRAND_FORWARD)))
            add_seed(&seeds, mem);
    }
    if (seeds.count > 0)
        qsort(seeds.at, seeds.count, sizeof *seeds.at, compare_seeds);
    return seeds;
}

static size_t check_seeds(subject_t *subject, const char *query, lst_seed_options_t options,
                          const lst_reseed_t *reseed, lst_seeds_t found)
{
    oracle_t oracle = oracle_of(&subject->reference, query, options);
    bool mems = options.kind >= LST_SEED_MEM && options.kind <= LST_SEED_MEM_UNIQUE_IN_BOTH;
    seeds_t expected = mems ? expected_mems(&oracle) : expected_intervals(&oracle, reseed);
    REQUIRE(found.count == expected.count, "%.300s: %zu seeds, not %zu", query, found.count,
            expected.count);
    for (size_t i = 0; i < expected.count; i++) {
        seed_t seed = expected.at[i];
        REQUIRE(found.seeds[i].start == seed.start && found.seeds[i].end == seed.end,
                "%.300s: seed %zu differs", query, i);
        hits_t hits = {0}, listed = listed_hits(subject->workspace, &found.seeds[i], 0);
        if (mems)
            add_hit(&hits, seed.hit);
        else
            hits = naive_scan(&subject->reference, query + seed.start, seed.end - seed.start,
                              options.strand);
        REQUIRE(found.seeds[i].count == hits.count, "%.300s: count %zu differs", query, i);
        require_hits(&listed, &hits, query);
    }
    vector_free(&expected);
    vector_free(&oracle.maximal);
    return found.count;
}

static const struct {
    lst_seed_kind_t kind;
    unsigned most_count;
    bool reseeds;
} kinds[] = {
    {LST_SEED_SMEM, 1, false},
    {LST_SEED_SMEM, 5, false},
    {LST_SEED_SMEM, 5, true},
    {LST_SEED_MEM, 1, false},
    {LST_SEED_MEM_UNIQUE_IN_REFERENCE, 1, false},
    {LST_SEED_MEM_UNIQUE_IN_BOTH, 1, false},
    {LST_SEED_KMER, 3, false},
    {LST_SEED_LONGEST, 1, false},
};

enum { MOST_QUERIES = 700 };

/* Returns the number of seeds. */
static size_t check_batch(uint64_t *seed, subject_t *subject, int kind, size_t count, size_t length)
{
    lst_query_t queries[MOST_QUERIES] = {0};
    lst_reseed_t reseeds[MOST_QUERIES];
    lst_seeds_t found[MOST_QUERIES];
    lst_seed_options_t options = {.size = sizeof options, .kind = kinds[kind].kind};
    options.strand = random_strand(seed, &subject->reference);
    options.min_length =
        1 + length / 50 + random_below(seed, random_below(seed, 4) ? 22 : length / 3);
    options.min_count = 1 + random_below(seed, kinds[kind].most_count);
    options.step = options.kind == LST_SEED_KMER ? 1 + random_below(seed, 5) : 0;
    options.min_length *= options.kind != LST_SEED_LONGEST;
    options.reseeds = kinds[kind].reseeds ? reseeds : NULL;
    for (size_t i = 0; i < count; i++) {
        queries[i] = query_of(random_query(seed, &subject->reference, random_below(seed, length)));
        reseeds[i].position = random_below(seed, queries[i].length + 1);
        reseeds[i].min_count = 1 + random_below(seed, kinds[kind].most_count);
    }
    OK(lst_seed_batch(subject->workspace, queries, count, &options, found, &error));
    size_t total = 0;
    for (size_t i = 0; i < count; i++) {
        REQUIRE(found[i].seeds == found[0].seeds + total, "the lists do not follow one another");
        total += check_seeds(subject, queries[i].symbols, options,
                             options.reseeds ? &reseeds[i] : NULL, found[i]);
        free((void *)queries[i].symbols);
    }
    return total;
}

static void check_rounds(int kind, unsigned rounds, size_t reference_length, size_t queries,
                         size_t query_length)
{
    uint64_t seed = reference_length + (uint64_t)kind;
    size_t total = 0;
    while (rounds-- > 0) {
        subject_t subject = random_subject(&seed, reference_length);
        total += check_batch(&seed, &subject, kind, queries, query_length);
        subject_free(&subject);
    }
    ck_assert_uint_gt(total, 10);
}

START_TEST(seeds_of_reads_equal_brute_force)
{
    check_rounds(_i, 100, 200, 4, 120);
}
END_TEST

/* Long enough for pieces, shortcuts and witnesses to come into play. */
START_TEST(seeds_of_long_queries_equal_brute_force)
{
    check_rounds(_i, 25, 700, 1, 1400);
}
END_TEST

START_TEST(seeds_of_large_batches_equal_brute_force)
{
    check_rounds(_i, 3, 100, MOST_QUERIES, 40);
}
END_TEST

START_TEST(an_empty_batch_has_no_seeds)
{
    subject_t subject = subject_of(reference_of(strdup("NNNN")), (shape_t){0});
    lst_seed_options_t options = {.size = sizeof options, .kind = kinds[_i].kind};
    lst_seeds_t seeds = {NULL, 1};
    OK(lst_seed_batch(subject.workspace, NULL, 0, &options, NULL, &error));
    OK(lst_seed(subject.workspace, (lst_query_t){NULL, 0}, &options, &seeds, &error));
    ck_assert_uint_eq(seeds.count, 0);
    subject_free(&subject);
}
END_TEST

START_TEST(an_option_of_another_kind_is_refused)
{
    subject_t subject = subject_of(reference_of(strdup("ACGT")), (shape_t){0});
    lst_seed_options_t refused[] = {{.kind = LST_SEED_MEM, .min_count = 2},
                                    {.kind = LST_SEED_SMEM, .step = 2},
                                    {.kind = LST_SEED_LONGEST, .min_length = 1},
                                    {.kind = LST_SEED_KMER, .reseeds = &(lst_reseed_t){0}}};
    lst_seeds_t seeds;
    for (size_t i = 0; i < COUNT_OF(refused); i++) {
        refused[i].size = sizeof refused[i];
        ck_assert_int_eq(lst_seed(subject.workspace, query_of("ACGT"), &refused[i], &seeds, NULL),
                         LST_ERR_ARGUMENT);
    }
    subject_free(&subject);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, an_option_of_another_kind_is_refused);
    tcase_add_loop_test(tests, seeds_of_reads_equal_brute_force, 0, COUNT_OF(kinds));
    tcase_add_loop_test(tests, seeds_of_long_queries_equal_brute_force, 0, COUNT_OF(kinds));
    tcase_add_loop_test(tests, seeds_of_large_batches_equal_brute_force, 0, COUNT_OF(kinds));
    tcase_add_loop_test(tests, an_empty_batch_has_no_seeds, 0, COUNT_OF(kinds));
}
