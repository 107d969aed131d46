/* PCR products, against every pair of sites that brute force finds. */
#include "base/vector.h"
#include "support/naive_search.h"

typedef VECTOR(lst_amplicon_t) products_t;

static int keep_product(void *context, const lst_amplicon_t *product)
{
    return !vector_push((products_t *)context, *product);
}

static int compare_products(const void *first, const void *second)
{
    const lst_amplicon_t *a = first, *b = second;
    const uint64_t keys[][2] = {{a->pair, b->pair},
                                {a->sequence, b->sequence},
                                {a->start, b->start},
                                {a->end, b->end},
                                {a->strand, b->strand},
                                {a->primers, b->primers},
                                {a->mismatches, b->mismatches}};
    for (size_t i = 0; i < COUNT_OF(keys); i++)
        if (keys[i][0] != keys[i][1])
            return keys[i][0] < keys[i][1] ? -1 : 1;
    return 0;
}

typedef struct {
    const reference_t *reference;
    lst_search_options_t options;
    uint64_t max_length;
    products_t products;
} oracle_t;

static const char *without_tail(const char *primer, uint64_t anneal)
{
    return anneal > 0 && anneal < strlen(primer) ? primer + strlen(primer) - anneal : primer;
}

/* `product` says what kind these primers make at these ends. */
static void add_products(oracle_t *oracle, const char *left, const char *right,
                         lst_amplicon_t product)
{
    lst_search_options_t options = oracle->options;
    if (!searches(oracle->reference, options.strand, product.strand))
        return;
    left = without_tail(left, options.anneal);
    right = without_tail(right, options.anneal);
    options.strand = LST_STRAND_FORWARD;
    hits_t lefts = naive_search(oracle->reference, left, &options);
    options.strand = LST_STRAND_REVERSE;
    hits_t rights = naive_search(oracle->reference, right, &options);
    for (size_t i = 0; i < lefts.count * rights.count; i++) {
        lst_hit_t first = lefts.at[i / rights.count], last = rights.at[i % rights.count];
        size_t size = strlen(oracle->reference->sequences[first.sequence]);
        last.start += last.start < first.start && options.flags & LST_SEARCH_CIRCULAR ? size : 0;
        product.sequence = first.sequence;
        product.start = first.start;
        product.end = last.start + naive_length(right, &options);
        product.mismatches = first.mismatches + last.mismatches;
        if (first.sequence == last.sequence &&
            first.start + naive_length(left, &options) <= last.start &&
            product.end - product.start <= oracle->max_length &&
            product.end - product.start <= size)
            REQUIRE(vector_push(&oracle->products, product), "out of memory");
    }
    free(lefts.at);
    free(rights.at);
}

enum { PAIRS = 2 };

static size_t check_pairs(uint64_t *seed, subject_t *subject, const reference_t *plain)
{
    oracle_t oracle = {&subject->reference, random_options(seed, plain, 2),
                       .max_length = random_below(seed, 150)};
    oracle.options.max_hits = 0;
    oracle.options.pam = NULL;
    oracle.options.anneal = random_below(seed, 3) == 0 ? 3 + random_below(seed, 5) : 0;
    oracle.options.flags &= ~(uint64_t)LST_SEARCH_PAM_BEFORE;
    lst_pair_t pairs[PAIRS];
    for (size_t i = 0; i < PAIRS; i++) {
        char *forward = random_query(seed, plain, random_below(seed, 9));
        char *reverse = random_query(seed, plain, 3 + random_below(seed, 9));
        pairs[i] = (lst_pair_t){query_of(forward), query_of(reverse)};
        add_products(&oracle, forward, reverse, (lst_amplicon_t){i, .strand = LST_STRAND_FORWARD});
        add_products(&oracle, reverse, forward, (lst_amplicon_t){i, .strand = LST_STRAND_REVERSE});
        add_products(
            &oracle, forward, forward,
            (lst_amplicon_t){i, .strand = LST_STRAND_FORWARD, .primers = LST_PRIMERS_FORWARD});
        add_products(
            &oracle, reverse, reverse,
            (lst_amplicon_t){i, .strand = LST_STRAND_FORWARD, .primers = LST_PRIMERS_REVERSE});
    }
    products_t found = {0};
    OK(lst_amplicons(subject->workspace, pairs, PAIRS, &oracle.options, oracle.max_length, NULL,
                     keep_product, &found, &error));
    size_t count = oracle.products.count;
    REQUIRE(found.count == count, "%zu products, not %zu", found.count, count);
    if (count > 0)
        qsort(oracle.products.at, count, sizeof *found.at, compare_products);
    for (size_t i = 0; i < count; i++)
        REQUIRE(compare_products(&found.at[i], &oracle.products.at[i]) == 0, "product %zu differs",
                i);
    for (size_t i = 0; i < PAIRS; i++) {
        free((void *)pairs[i].forward.symbols);
        free((void *)pairs[i].reverse.symbols);
    }
    vector_free(&found);
    vector_free(&oracle.products);
    return count;
}

START_TEST(products_equal_brute_force)
{
    uint64_t seed = 1, products = 0;
    for (unsigned round = 0; round < 300; round++) {
        reference_t plain = random_reference(&seed, LST_ALPHABET_DNA, 120);
        shape_t shape = (round % 3 ? random_shape : random_sparse_shape)(&seed, LST_ALPHABET_DNA);
        if (round % 6 == 3)
            shape = random_collection_shape(&seed, LST_ALPHABET_DNA);
        shape.sequences_only = round % 3 == 1;
        subject_t subject = subject_of(soft_masked(&seed, &plain), shape);
        products += check_pairs(&seed, &subject, &plain);
        subject_free(&subject);
        reference_free(&plain);
    }
    ck_assert_uint_gt(products, 10000);
}
END_TEST

/* Trying each pair of sites would outlast the test's time limit a hundred times. */
START_TEST(a_million_sites_are_not_paired_with_each_other)
{
    enum { HALF = 1000000 };
    char *text = periodic_text("A", 2 * (size_t)HALF);
    memset(text + HALF, 'G', HALF);
    subject_t subject = subject_of(reference_of(text), (shape_t){.sequences_only = true});
    products_t found = {0};
    uint64_t sites[2];
    OK(lst_amplicons(subject.workspace, &(lst_pair_t){query_of("AAAA"), query_of("CCCC")}, 1, NULL,
                     10, sites, keep_product, &found, &error));
    ck_assert(sites[0] == HALF - 3 && sites[1] == HALF - 3);
    ck_assert_uint_eq(found.count, 3 + 2 + 1);
    vector_free(&found);
    subject_free(&subject);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, products_equal_brute_force);
    tcase_add_test(tests, a_million_sites_are_not_paired_with_each_other);
}
